//! Pandoc's tables that are drawn with `+---+`, `+===+` and `|`. A cell holds any blocks.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot};
use crate::limits;
use crate::parse::assemble::{Container, Owner};
use crate::parse::grid::{CellShape, Grid};
use crate::tree::{Align, Extent};

pub struct GridTable;

fn is_stroke(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| b"-=:".contains(&byte))
}

fn is_border(line: &str) -> bool {
    line.strip_prefix('+').and_then(|line| line.strip_suffix('+')).is_some_and(|inner| inner.split('+').all(is_stroke))
}

/// The offset and the screen column of each `|` and `+`.
fn bars(line: &str) -> impl Iterator<Item = (usize, usize)> {
    let mut column = 0;
    line.char_indices().filter_map(move |(offset, c)| {
        column += c.width().unwrap_or(0);
        matches!(c, '|' | '+').then(|| (offset, column - 1))
    })
}

/// For each edge of a column, the offset of the bar that the line has there.
fn crossings(line: &str, edges: &[usize]) -> Vec<(usize, usize)> {
    let found: Vec<_> =
        bars(line).filter_map(|(offset, column)| Some((edges.binary_search(&column).ok()?, offset))).collect();
    // Editors disagree on the width of some characters.
    let is_off = found.len() < edges.len() && line.matches('|').count() == edges.len();
    if is_off { line.match_indices('|').map(|(offset, _)| offset).enumerate().collect() } else { found }
}

fn alignments(border: &str) -> Vec<Option<Align>> {
    let align = |stroke: &str| {
        stroke.ends_with(':').then(|| if stroke.starts_with(':') { Align::Center } else { Align::Right })
    };
    border[1..].split('+').map(align).collect()
}

struct Drawing<'a> {
    text: &'a str,
    edges: Vec<usize>,
    aligns: Vec<Option<Align>>,
}

impl Drawing<'_> {
    /// The first and last edge of each cell of a row, and its share of each line.
    fn cells(&self, lines: &[Range<usize>]) -> Vec<(Range<usize>, Vec<Range<usize>>)> {
        let crossings: Vec<_> = lines.iter().map(|line| crossings(&self.text[line.clone()], &self.edges)).collect();
        let offset = |row: &Vec<(usize, usize)>, edge| {
            row.binary_search_by_key(&edge, |found| found.0).ok().map(|index| row[index].1)
        };
        let last = self.edges.len() - 1;
        let inner = crossings[0].iter().map(|found| found.0).filter(|&edge| edge > 0 && edge < last);
        let edges: Vec<_> = [0]
            .into_iter()
            .chain(inner.filter(|&edge| crossings.iter().all(|row| offset(row, edge).is_some())))
            .chain([last])
            .collect();
        let cell = |pair: &[usize]| {
            let shares = lines.iter().zip(&crossings).map(|(line, row)| {
                let end = line.start + offset(row, pair[1]).filter(|_| pair[1] < last).unwrap_or(line.len() - 1);
                (line.start + offset(row, pair[0]).unwrap_or(0) + 1).min(end)..end
            });
            (pair[0]..pair[1], self.unpadded(shares.collect()))
        };
        edges.windows(2).map(cell).collect()
    }

    /// Without the indentation that they share, and without the stroke of a border that ends only some cells.
    fn unpadded(&self, shares: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let texts = shares.iter().map(|share| {
            Some(self.text[share.clone()].trim_ascii_end()).filter(|text| !is_stroke(text)).unwrap_or_default()
        });
        let indents =
            texts.clone().filter(|text| !text.is_empty()).map(|text| text.len() - text.trim_ascii_start().len());
        let indent = indents.min().unwrap_or(0);
        shares
            .iter()
            .zip(texts)
            .map(|(share, text)| share.start + indent.min(text.len())..share.start + text.len())
            .collect()
    }

    fn read_row(&self, lines: &[Range<usize>], header: bool, reader: &mut Reader) {
        let (start, end) = (lines[0].start, lines[lines.len() - 1].end);
        reader.move_to(start);
        reader.tree.open(Container::Row, Owner::Markdown, Extent::bare(start..end));
        for (edges, shares) in self.cells(lines) {
            if reader.tree.is_full() {
                break;
            }
            let align = self.aligns.get(edges.start).copied().flatten();
            let shape =
                CellShape { header, align, extra_columns: (edges.len() - 1).min(limits::CELL_SPAN), extra_rows: 0 };
            reader.move_to(start);
            reader.tree.open(
                Container::Cell(shape),
                Owner::Markdown,
                Extent::bare(shares[0].start..shares[shares.len() - 1].end),
            );
            reader.read_blocks(&shares);
            reader.tree.close_markdown();
        }
        reader.tree.close_markdown();
    }
}

impl Notation for GridTable {
    fn line_starts(&self) -> &'static [u8] {
        b"+"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if spot.in_paragraph || !is_border(spot.line) {
            return None;
        }
        let length = spot.search("+-", |_| {
            let is_drawn = |text: &str| text.len() > 1 && text.starts_with(['|', '+']) && text.ends_with(['|', '+']);
            let (mut last_border, mut read, mut has_text) = (None, 0, false);
            for line in spot.later_lines().take_while(|line| is_drawn(line.text) && line.indent == 0) {
                read = line.end();
                has_text = has_text || line.text.starts_with('|');
                last_border = (has_text && is_border(line.text)).then_some(read).or(last_border);
            }
            last_border.ok_or(read)
        });
        Claim::Block(length?).unmistakable(Dialects::NONE)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let text = reader.text;
        let trimmed = |line: Range<usize>| {
            let written = text[line.clone()].trim_start_matches([' ', '\t', '>']);
            line.end - written.len()..line.end - written.len() + written.trim_ascii_end().len()
        };
        let lines: Vec<_> = reader.lines_in(bytes.clone(), bytes.start).into_iter().map(trimmed).collect();
        let borders = || lines.iter().map(|line| &text[line.clone()]).filter(|line| is_border(line));
        let mut edges: Vec<usize> = borders().flat_map(bars).map(|(_, column)| column).collect();
        edges.sort_unstable();
        edges.dedup();
        let header_border = borders().find(|line| line.contains('='));
        let drawing = Drawing { text, edges, aligns: alignments(header_border.unwrap_or(&text[lines[0].clone()])) };
        reader.tree.open(
            Container::Table(Grid::default()),
            Owner::Tag("grid"),
            Extent::opening(bytes.start..bytes.start),
        );
        // A line with a border under only some cells ends the row too.
        let ends_row = |line: &Range<usize>| {
            ["+--", "+==", "+:-", "+:="].iter().any(|stroke| text[line.clone()].contains(stroke))
                || is_border(&text[line.clone()])
        };
        let rows = lines
            .split_inclusive(ends_row)
            .map(|row| &row[..row.len() - usize::from(is_border(&text[row[row.len() - 1].clone()]))]);
        for (index, row) in rows.filter(|row| !row.is_empty()).enumerate() {
            if reader.tree.is_full() {
                break;
            }
            drawing.read_row(row, index == 0 && header_border.is_some(), reader);
        }
        reader.move_to(bytes.end - 1);
        reader.tree.close_tag(&["grid"], &[], bytes.end - 1..bytes.end);
    }
}
