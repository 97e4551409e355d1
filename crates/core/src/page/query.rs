//! Questions to a page: what a row holds, and where a source line is. Rows, lines and columns count from 0.

use std::ops::Range;
use std::rc::Rc;

use super::Page;
use super::slot::Slot;
use crate::highlight::Portion;
use crate::layout::sheet::{PictureRegion, Region, RegionKind, RowKind, RowView, Sheet};
use crate::layout::{LayoutOptions, Switch, Toggle};
use crate::style::{Span, Style};
use crate::text::Ruler;
use crate::tree::{Code, Link, Task};

/// What is at a row and column. Lines are those of the document.
#[derive(Debug, Default)]
pub struct Place {
    pub row_kind: RowKind,
    pub link: Option<Link>,
    /// The fold or section whose header this is.
    pub fold: Option<Toggle>,
    pub cut: Option<Toggle>,
    pub task: Option<Task>,
    pub code: Option<Rc<Code>>,
}

/// A reading position that outlives a change of width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub line: u32,
    /// How far down the line's rows, from 0 to 1.
    pub fraction: f64,
}

#[derive(Clone, Copy)]
pub enum Stop {
    Heading,
    Link,
}

impl Page {
    pub fn options(&self) -> &LayoutOptions {
        &self.options
    }

    pub fn ruler(&self) -> &Ruler {
        &self.host.ruler
    }

    fn view<'a>(&self, slot: &'a Slot, index: usize) -> RowView<'a> {
        let view = self.sheet(slot).view(index, slot.line);
        let is_gap = index == 0 && slot.group_place.has_gap();
        if is_gap { RowView { lines: slot.line.saturating_sub(1)..slot.line.max(1), ..view } } else { view }
    }

    /// The slots on `rows`, each with its share of them in its own terms.
    fn slots_on(&self, rows: Range<usize>) -> impl DoubleEndedIterator<Item = (&Slot, Range<usize>)> {
        let (start, end) = (rows.start.saturating_add(1), rows.end.saturating_add(1));
        let first = self.slots.partition_point(|slot| slot.end() <= start);
        let slots = self.slots[first..self.slots.partition_point(|slot| slot.start < end).max(first)].iter();
        let share = move |slot: &Slot| start.saturating_sub(slot.start)..(end - slot.start).min(slot.rows());
        slots.map(move |slot| (slot, share(slot))).filter(|(_, rows)| !rows.is_empty())
    }

    pub(super) fn locate(&self, row: usize) -> Option<(&Slot, usize)> {
        self.slots_on(row..row.saturating_add(1)).next().map(|(slot, rows)| (slot, rows.start))
    }

    pub fn texts(&self, rows: Range<usize>) -> impl Iterator<Item = &str> {
        let only_row = (self.is_empty() && rows.contains(&0)).then_some("");
        self.slots_on(rows).flat_map(|(slot, rows)| rows.map(|row| self.sheet(slot).text_of(row))).chain(only_row)
    }

    /// The rows as one text, each ending in a newline. It keeps few of the sheets that it has to lay out.
    pub fn text(&self, rows: Range<usize>) -> String {
        let (mut text, mut scratch) =
            (String::from(if self.is_empty() && rows.contains(&0) { "\n" } else { "" }), Sheet::default());
        text.reserve(
            self.slots_on(rows.clone()).filter_map(|(slot, _)| slot.sheet.get()).map(|sheet| sheet.text.len()).sum(),
        );
        for (slot, rows) in self.slots_on(rows) {
            // One that is read in parts is kept, or a huge one would be laid out again for each.
            let is_passing = slot.sheet.get().is_none() && rows.len() + 1 >= slot.rows();
            if is_passing {
                self.lay_out_again(slot, &mut scratch);
            }
            text.push_str(if is_passing { &scratch } else { self.sheet(slot) }.text_of_rows(rows));
        }
        text
    }

    /// How many rows to keep of a page that is cut after `rows`. A paragraph or table is finished, and a gap is dropped.
    pub fn cut_after(&self, rows: usize) -> usize {
        let shapes = |rows| self.slots_on(rows).flat_map(|(slot, rows)| &self.sheet(slot).rows[rows]);
        match shapes(rows.saturating_sub(1)..rows).next() {
            None => 0,
            Some(last) if last.row_kind == RowKind::Blank => rows - 1,
            Some(_) => rows + shapes(rows..usize::MAX).take_while(|row| row.continues).count(),
        }
    }

    pub fn widest_cells(&self) -> usize {
        self.widest_cells as usize
    }

    /// The least width that the text needs as it is now wrapped. Rules and backgrounds take whatever width there is.
    pub fn text_cells(&self) -> usize {
        // Each background keeps a cell after the text.
        let backgrounds = |sheet: &Sheet, index: usize| {
            sheet.spans_of(index).iter().filter(|span| span.bytes().end > sheet.text_of(index).len()).count()
        };
        let cells_of = |(sheet, index): (&Sheet, usize)| match sheet.rows[index] {
            row if row.is_filler || row.row_kind == RowKind::Rule => 0,
            row if row.row_kind == RowKind::Math => self.ruler().width(sheet.text_of(index).trim_start()),
            row => row.cells as usize + backgrounds(sheet, index),
        };
        let rows = self.slots_on(0..usize::MAX).flat_map(|(slot, rows)| rows.map(|row| (self.sheet(slot), row)));
        rows.map(cells_of).max().unwrap_or(0)
    }

    pub fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = RowView<'_>> {
        self.slots_on(rows).flat_map(|(slot, rows)| rows.map(|row| self.view(slot, row)))
    }

    /// Empty past the end of the page.
    pub fn row(&self, row: usize) -> RowView<'_> {
        self.locate(row).map_or(RowView { lines: 0..1, ..RowView::default() }, |(slot, row)| self.view(slot, row))
    }

    /// The regions that touch `rows`, with the page's rows and the source line that their own lines count from.
    pub fn regions(&self, rows: Range<usize>) -> impl Iterator<Item = (Range<usize>, u32, &RegionKind)> {
        self.regions_on(rows).map(|(slot, _, region)| {
            let line = if matches!(region.kind, RegionKind::CutTable { .. }) { slot.group_line } else { slot.line };
            (slot.page_row(region.rows.start)..slot.page_row(region.rows.end), line, &region.kind)
        })
    }

    /// The pictures that touch `rows`, with the page's rows.
    pub fn pictures(&self, rows: Range<usize>) -> impl Iterator<Item = (Range<usize>, &PictureRegion)> {
        let slots = self.slots_on(rows).filter(|(slot, _)| slot.summary.has_pictures);
        let regions = slots.flat_map(|(slot, rows)| self.regions(slot.page_row(rows.start)..slot.page_row(rows.end)));
        regions.filter_map(
            |(rows, _, kind)| if let RegionKind::Picture(found) = kind { Some((rows, &**found)) } else { None },
        )
    }

    fn regions_on(&self, rows: Range<usize>) -> impl Iterator<Item = (&Slot, Range<usize>, &Region)> {
        self.slots_on(rows).flat_map(|(slot, rows)| {
            let shared = move |region: &Region| rows.start.max(region.rows.start)..rows.end.min(region.rows.end);
            self.sheet(slot)
                .regions
                .iter()
                .map(move |region| (slot, shared(region), region))
                .filter(|(_, rows, _)| !rows.is_empty())
        })
    }

    /// The syntax colours that have been stored for the code on `row`.
    pub fn syntax_spans(&self, row: usize) -> Vec<Span> {
        let mut spans = Vec::new();
        for (code, shown) in self.regions_on(row..row + 1).filter_map(|(_, rows, region)| region.code_on(rows.start)) {
            let col = |byte: u32| shown.byte_col + byte.clamp(shown.bytes.start, shown.bytes.end) - shown.bytes.start;
            let stored = self.colours.of_line(code, shown.line as usize).unwrap_or_default();
            spans.extend(stored.iter().map(|span| Span { start: col(span.start), end: col(span.end), ..*span }));
        }
        spans.retain(|span| span.start < span.end);
        spans
    }

    /// The rows among `rows` that may be drawn large, each with the level of its heading.
    pub fn large_rows(&self, rows: Range<usize>) -> impl Iterator<Item = (usize, u8)> {
        let slots = self.slots_on(rows).filter(|(slot, _)| slot.summary.has_heading);
        slots
            .flat_map(|(slot, rows)| rows.map(|row| (slot.page_row(row), self.sheet(slot).rows[row].large)))
            .filter(|found| found.1 > 0)
    }

    /// The byte column and text of each line number that is drawn on the blank cells of `row`.
    pub fn line_numbers(&self, row: usize) -> impl Iterator<Item = (usize, String)> {
        self.row(row).spans.iter().filter(|span| span.style == Style::LINE_NUMBER).filter_map(move |span| {
            let mut codes = self.regions_on(row..row + 1).filter_map(|(_, rows, region)| region.code_on(rows.start));
            let (code, shown) = codes.find(|(_, shown)| shown.byte_col == span.end)?;
            Some((span.start as usize, format!("{:1$}", code.first_number? + shown.line, span.bytes().len() - 2)))
        })
    }

    /// The padded text of `row` with its line numbers written in, for where nothing can be drawn over it.
    pub fn printed(&self, row: usize) -> String {
        let mut text = String::new();
        self.print_row(row, &self.row(row), &mut text);
        text
    }

    /// As `printed`, into the memory of `text`.
    pub fn print_row(&self, row: usize, view: &RowView, text: &mut String) {
        text.clear();
        view.push_padded(text);
        if view.spans.iter().any(|span| span.style == Style::LINE_NUMBER) {
            for (byte_col, number) in self.line_numbers(row) {
                let bytes = byte_col..byte_col + number.len();
                if text.get(bytes.clone()).is_some() {
                    text.replace_range(bytes, &number);
                }
            }
        }
    }

    /// The code on `rows` that waits for syntax colours.
    pub fn uncoloured(&self, rows: Range<usize>) -> Vec<Portion> {
        let lines = self.regions_on(rows).filter_map(|(_, rows, region)| {
            let (code, last) = region.code_on(rows.end - 1)?;
            Some((code, region.code_on(rows.start).map_or(0, |(_, first)| first.line as usize)..last.line as usize + 1))
        });
        lines.flat_map(|(code, lines)| self.colours.missing(code, lines)).collect()
    }

    pub fn place(&self, row: usize, byte_col: usize) -> Place {
        let Some((slot, local)) = self.locate(row) else { return Place::default() };
        let link = self.sheet(slot).links_of(local).iter().rfind(|link| link.bytes.contains(&byte_col)).cloned();
        let mut place = Place { row_kind: self.sheet(slot).rows[local].row_kind, link, ..Place::default() };
        for (_, _, region) in self.regions_on(row..row + 1) {
            match &region.kind {
                RegionKind::Toggle(toggle) => {
                    let field = if toggle.switch == Switch::Cut { &mut place.cut } else { &mut place.fold };
                    field.get_or_insert(Toggle { line: slot.line + toggle.line, ..*toggle });
                }
                &RegionKind::CutTable { open } => {
                    _ = place.cut.get_or_insert(Toggle { switch: Switch::Cut, line: slot.group_line, open })
                }
                RegionKind::Heading if region.rows.start == 1 && slot.chunk.section_level().is_some() => {
                    place.fold =
                        Some(Toggle { switch: Switch::Section, line: slot.line, open: !self.is_folded(slot.line) });
                }
                RegionKind::Task(task) => _ = place.task.get_or_insert(Task { line: slot.line + task.line, ..*task }),
                RegionKind::Code(code, _) => _ = place.code.get_or_insert_with(|| code.clone()),
                _ => {}
            }
        }
        place
    }

    /// The row and byte column of the nearest heading or link after, or before, a position.
    pub fn next_stop(&self, stop: Stop, from: (usize, usize), forward: bool) -> Option<(usize, usize)> {
        let rows = if forward { from.0..usize::MAX } else { 0..from.0 + 1 };
        let has_any = |(slot, _): &(&Slot, _)| {
            if matches!(stop, Stop::Heading) { slot.summary.has_heading } else { slot.summary.has_links }
        };
        let mut slots = self.slots_on(rows).filter(has_any).map(|(slot, _)| self.stops(stop, slot, from.1));
        if forward {
            slots.find_map(|stops| stops.into_iter().find(|&at| at > from))
        } else {
            slots.rev().find_map(|stops| stops.into_iter().rfind(|&at| at < from))
        }
    }

    /// The cursor keeps `byte_col` on a heading.
    fn stops(&self, stop: Stop, slot: &Slot, byte_col: usize) -> Vec<(usize, usize)> {
        let sheet = self.sheet(slot);
        let links_on = |row: usize| {
            // The rows of a wrapped link share its URL's allocation.
            let carried = row.checked_sub(1).map_or(&[][..], |above| sheet.links_of(above));
            let starts_here = move |link: &&Link| !carried.iter().any(|above| Rc::ptr_eq(&above.url, &link.url));
            sheet.links_of(row).iter().filter(starts_here).map(move |link| (slot.page_row(row), link.bytes.start))
        };
        match stop {
            Stop::Heading => {
                let headings = sheet.regions.iter().filter(|region| region.kind == RegionKind::Heading);
                headings.map(|region| (slot.page_row(region.rows.start), byte_col)).collect()
            }
            Stop::Link => (0..slot.rows()).flat_map(links_on).collect(),
        }
    }

    /// The first link to `url` on the rows of source `line`.
    pub fn find_link(&self, url: &str, line: u32) -> Option<(usize, usize)> {
        self.rows_of(line)
            .find_map(|row| Some((row, self.row(row).links.iter().find(|link| &*link.url == url)?.bytes.start)))
    }

    /// The rows that show source `line`. A line that shows nothing gets the row before it, or the gap it stands in.
    pub fn rows_of(&self, line: u32) -> Range<usize> {
        let (chunks, footnotes) = self.slots.split_at(self.chunk_count);
        let before = &chunks[..chunks.partition_point(|slot| slot.line <= line)];
        let mut started = footnotes[..footnotes.partition_point(|slot| slot.line <= line)]
            .iter()
            .rev()
            .take_while(|slot| slot.line + 1 > before.last().map_or(0, |last| last.line));
        let footnote = started.find(|slot| {
            slot.contains(line) && slot.line + slot.chunk.blocks[0].line <= line && !slot.chunk.blocks[0].is_aside()
        });
        let Some(slot) = footnote.or_else(|| before.iter().rfind(|slot| slot.rows() > 0)) else { return 0..1 };
        let gap = usize::from(slot.group_place.has_gap());
        let (rows, line) = (&self.sheet(slot).rows[gap..], line - slot.line);
        let first = rows.partition_point(|row| row.last_line < line);
        let mut found = first..first + rows[first..].partition_point(|row| row.first_line <= line);
        let is_content = |row: &usize| !rows[*row].is_filler;
        if let (Some(first), Some(last)) = (found.clone().find(is_content), found.clone().rfind(is_content)) {
            found = first..last + 1;
        } else if found.is_empty() {
            let is_between_blocks = first == rows.len()
                && line > slot.chunk.last_line
                && before.last().is_some_and(|last| last.start == slot.start);
            let row = if is_between_blocks { first } else { first.saturating_sub(1) };
            found = row..row + 1;
        }
        let last_row = self.row_count() - 1;
        slot.page_row(found.start + gap).min(last_row)..slot.page_row(found.end + gap).min(last_row + 1)
    }

    pub fn position_of(&self, row: usize) -> Position {
        let line = self.row(row).lines.end - 1;
        let line = Some(self.row(row).lines.start).filter(|&first| self.rows_of(first).start == row).unwrap_or(line);
        let rows = self.rows_of(line);
        Position { line, fraction: (row.saturating_sub(rows.start) as f64 / rows.len() as f64).min(1.0) }
    }

    pub fn row_at(&self, position: Position) -> usize {
        let rows = self.rows_of(position.line);
        (rows.start + (position.fraction * rows.len() as f64 + 1e-6) as usize).min(rows.end - 1)
    }
}
