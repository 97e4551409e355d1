//! One line of the source as its marks show it, with the way back from what is shown to the source.

use std::ops::Range;

use super::marks::{Mark, Paint, Segment};
use crate::style::Style;
use crate::text::{Ruler, printable};

/// Shown text that has one look and one origin.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub text: String,
    pub styles: Vec<Style>,
    /// The byte column that it starts at, or stands for.
    pub byte_col: usize,
    /// Its bytes are those of the source.
    pub is_copied: bool,
}

impl Snippet {
    fn cut(&self, bytes: Range<usize>) -> Self {
        let byte_col = self.byte_col + if self.is_copied { bytes.start } else { 0 };
        Self { text: self.text[bytes].into(), styles: self.styles.clone(), byte_col, is_copied: self.is_copied }
    }
}

pub fn cells_of(snippets: &[Snippet], ruler: &Ruler) -> usize {
    snippets.iter().map(|snippet| ruler.width(&snippet.text)).sum()
}

/// The `cells` of a row. Half of a wide character is a space.
pub fn cut_to_cells(row: &[Snippet], cells: Range<usize>, ruler: &Ruler) -> Vec<Snippet> {
    let (mut kept, mut start) = (Vec::new(), 0);
    for snippet in row {
        let width = ruler.width(&snippet.text);
        let (left, right) = (cells.start.saturating_sub(start), cells.end.saturating_sub(start));
        start += width;
        if left >= width || right == 0 {
            continue;
        }
        let (mut first, skipped) = ruler.fit(&snippet.text, left);
        if skipped < left {
            first += ruler.fit_some(&snippet.text[first..], 1).0;
            kept.push(Snippet { text: " ".into(), is_copied: false, ..snippet.clone() });
        }
        kept.push(snippet.cut(first..ruler.fit(&snippet.text, right).0.max(first)));
    }
    kept
}

/// Neighbours of one look become one segment, since each costs the editor time.
pub fn segments_of(snippets: &[Snippet]) -> Vec<Segment> {
    let join = |alike: &[Snippet]| (alike.iter().map(|snippet| &*snippet.text).collect(), alike[0].styles.clone());
    snippets.chunk_by(|one, other| one.styles == other.styles).map(join).collect()
}

pub struct ShownLine<'a> {
    /// With a newline for each `Paint::Break`.
    pub text: String,
    /// Each with the byte of `text` that it starts at.
    snippets: Vec<(usize, Snippet)>,
    /// The bytes of `text` that only move it to the right.
    indent: usize,
    marks: &'a [Mark],
    ruler: &'a Ruler,
    /// The cells still to be left out, because an overlay stands on them.
    covered: usize,
}

impl<'a> ShownLine<'a> {
    pub fn new(source: &str, marks: &'a [Mark], ruler: &'a Ruler, tab_stop: usize) -> Self {
        let mut line = Self { text: String::new(), snippets: Vec::new(), indent: 0, marks, ruler, covered: 0 };
        let controls = source.match_indices(char::is_control).flat_map(|(at, control)| [at, at + control.len()]);
        let ends = marks.iter().flat_map(|mark| [mark.byte_cols.start, mark.byte_cols.end]);
        let mut edges: Vec<usize> = ends.chain(controls).chain([0, source.len()]).collect();
        edges.retain(|&edge| source.is_char_boundary(edge));
        edges.sort_unstable();
        edges.dedup();
        for (index, &start) in edges.iter().enumerate() {
            line.add_marks_at(start);
            let written = &source[start..edges.get(index + 1).copied().unwrap_or(start)];
            if marks.iter().any(|mark| mark.paint == Paint::Hide && mark.byte_cols.contains(&start)) {
                continue;
            }
            let shown = match written {
                "\t" => " ".repeat(tab_stop - ruler.width(&line.text) % tab_stop).into(),
                _ => printable(written),
            };
            let is_copied = shown == written;
            line.push_uncovered(Snippet {
                text: shown.into(),
                styles: line.styles_at(start),
                byte_col: start,
                is_copied,
            });
        }
        line
    }

    fn add_marks_at(&mut self, byte_col: usize) {
        let marks = self.marks;
        let starting = || marks.iter().filter(|mark| mark.byte_cols.start == byte_col).map(|mark| &mark.paint);
        if starting().any(|paint| *paint == Paint::Break) {
            return self.push(self.made_up("\n", &[], byte_col));
        }
        for paint in starting() {
            match paint {
                Paint::Pad(segments) => {
                    for (text, styles) in segments {
                        self.push(Snippet { text: text.clone(), styles: styles.clone(), byte_col, is_copied: false });
                    }
                    if byte_col == 0 {
                        self.indent = self.text.len();
                    }
                }
                Paint::Insert(segments) => {
                    for (text, styles) in segments {
                        // An icon stands before the style that starts with it, such as the underline of its link.
                        let starts_here = |style: &Style| starting().any(|paint| *paint == Paint::Style(*style));
                        let mut inserted = self.made_up(text, &[], byte_col);
                        inserted.styles.retain(|style| styles.is_empty() || !starts_here(style));
                        inserted.styles.extend(styles);
                        self.push_uncovered(inserted);
                    }
                }
                _ => {}
            }
        }
        for paint in starting() {
            let segments = match paint {
                Paint::Overlay(segments) | Paint::Row(segments) => &segments[..],
                Paint::Bar(segment) | Paint::Tail(segment) => std::slice::from_ref(segment),
                _ => continue,
            };
            for (text, styles) in segments {
                self.covered += self.ruler.width(text);
                self.push(self.made_up(text, styles, byte_col));
            }
        }
    }

    fn push(&mut self, snippet: Snippet) {
        if !snippet.text.is_empty() {
            let start = self.text.len();
            self.text += &snippet.text;
            self.snippets.push((start, snippet));
        }
    }

    fn push_uncovered(&mut self, snippet: Snippet) {
        if self.covered == 0 {
            return self.push(snippet);
        }
        let covered = self.covered;
        self.covered = covered.saturating_sub(self.ruler.width(&snippet.text));
        cut_to_cells(&[snippet], covered..usize::MAX, self.ruler).into_iter().for_each(|rest| self.push(rest));
    }

    fn fills_at(&self, byte_col: usize) -> impl Iterator<Item = Style> {
        self.marks.iter().filter_map(move |mark| match mark.paint {
            Paint::Fill(style) if mark.byte_cols.start <= byte_col => Some(style),
            _ => None,
        })
    }

    fn styles_at(&self, byte_col: usize) -> Vec<Style> {
        let over = || self.marks.iter().filter(|mark| mark.byte_cols.contains(&byte_col)).map(|mark| &mark.paint);
        let grounds = over().filter_map(|paint| if let Paint::Ground(style) = paint { Some(*style) } else { None });
        let styles = over().filter_map(|paint| if let Paint::Style(style) = paint { Some(*style) } else { None });
        self.fills_at(byte_col).chain(grounds).chain(styles).collect()
    }

    /// Text that the source does not have, in its own styles over those at `byte_col`.
    pub fn made_up(&self, text: &str, own: &[Style], byte_col: usize) -> Snippet {
        Snippet { text: text.into(), styles: [&self.styles_at(byte_col), own].concat(), byte_col, is_copied: false }
    }

    /// Spaces with nothing but the background at `byte_col`.
    pub fn blank(&self, cells: usize, byte_col: usize) -> Snippet {
        Snippet { text: " ".repeat(cells), styles: self.fills_at(byte_col).collect(), byte_col, is_copied: false }
    }

    /// Where in `text` the source from `byte_col` on is shown.
    pub fn offset_of(&self, byte_col: usize) -> usize {
        for (start, snippet) in &self.snippets {
            if snippet.byte_col >= byte_col {
                return self.indent.max(*start);
            } else if snippet.is_copied && byte_col < snippet.byte_col + snippet.text.len() {
                return start + byte_col - snippet.byte_col;
            }
        }
        self.text.len()
    }

    /// The snippets for `bytes` of `text`.
    pub fn slice(&self, bytes: Range<usize>) -> Vec<Snippet> {
        let first = self.snippets.partition_point(|(start, snippet)| start + snippet.text.len() <= bytes.start);
        let inside = self.snippets[first..].iter().take_while(|(start, _)| *start < bytes.end);
        inside
            .map(|(start, snippet)| {
                snippet.cut(bytes.start.saturating_sub(*start)..snippet.text.len().min(bytes.end - start))
            })
            .collect()
    }
}
