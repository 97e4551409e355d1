//! One line of the source as its marks show it, with the way back from what is shown to the source.

use std::ops::Range;

use super::marks::{Mark, Paint, Segment};
use crate::style::Style;
use crate::text::{Ruler, printable, wrap_keeping};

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
    pub fn is_blank(&self) -> bool {
        self.text.trim_ascii().is_empty()
    }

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

/// The byte columns at which a mark or a control character starts or ends, in order.
fn edges(source: &str, marks: &[Mark]) -> Vec<usize> {
    let controls = source.match_indices(char::is_control).flat_map(|(at, control)| [at, at + control.len()]);
    let ends = marks.iter().flat_map(|mark| [mark.byte_cols.start, mark.byte_cols.end]);
    let mut edges: Vec<usize> = ends.chain(controls).chain([0, source.len()]).collect();
    edges.retain(|&edge| source.is_char_boundary(edge));
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// Whether an inserted text belongs to what follows it, as an icon or a label does. Padding starts with its space.
fn is_icon(text: &str) -> bool {
    text.ends_with(' ') && !text.starts_with(' ')
}

pub struct ShownLine<'a> {
    /// With a newline for each `Paint::Break`.
    pub text: String,
    /// Each with the byte of `text` that it starts at.
    snippets: Vec<(usize, Snippet)>,
    /// The bytes of `text` that only move it to the right.
    indent: usize,
    /// The bytes of `text` that each icon takes, with the space after it.
    icons: Vec<Range<usize>>,
    /// Each with the byte column that it starts at.
    fills: Vec<(usize, Style)>,
    ruler: &'a Ruler,
    /// The cells still to be left out, because an overlay stands on them.
    covered: usize,
}

impl<'a> ShownLine<'a> {
    pub fn new(source: &str, marks: &[Mark], ruler: &'a Ruler, tab_stop: usize) -> Self {
        let fill =
            |mark: &Mark| if let Paint::Fill(style) = mark.paint { Some((mark.byte_cols.start, style)) } else { None };
        let fills = marks.iter().filter_map(fill).collect();
        let mut line =
            Self { text: String::new(), snippets: Vec::new(), indent: 0, icons: Vec::new(), fills, ruler, covered: 0 };
        let mut waiting: Vec<(usize, &Mark)> = marks.iter().enumerate().collect();
        waiting.sort_by_key(|(_, mark)| mark.byte_cols.start);
        // Those on the current byte, in the order of `marks`, in which they are drawn.
        let (mut waiting, mut active) = (&waiting[..], Vec::new());
        let edges = edges(source, marks);
        for (index, &start) in edges.iter().enumerate() {
            let starting;
            (starting, waiting) = waiting.split_at(waiting.partition_point(|(_, mark)| mark.byte_cols.start <= start));
            active.extend(starting);
            active.retain(|(_, mark): &(usize, &Mark)| mark.byte_cols.end > start);
            active.sort_by_key(|(order, _)| *order);
            let styles = line.styles_under(&active, start);
            let paints: Vec<&Paint> = starting.iter().map(|(_, mark)| &mark.paint).collect();
            line.add_virtual_text(&paints, &styles, start);
            if active.iter().any(|(_, mark)| mark.paint == Paint::Hide) {
                continue;
            }
            let written = &source[start..edges.get(index + 1).copied().unwrap_or(start)];
            let shown = match written {
                "\t" => " ".repeat(tab_stop - ruler.width(&line.text) % tab_stop).into(),
                _ => printable(written),
            };
            let is_copied = shown == written;
            line.push_uncovered(Snippet { text: shown.into(), styles, byte_col: start, is_copied });
        }
        line
    }

    fn styles_under(&self, active: &[(usize, &Mark)], byte_col: usize) -> Vec<Style> {
        let paints = || active.iter().map(|(_, mark)| &mark.paint);
        let grounds = paints().filter_map(|paint| if let Paint::Ground(style) = paint { Some(*style) } else { None });
        let styles = paints().filter_map(|paint| if let Paint::Style(style) = paint { Some(*style) } else { None });
        self.fills_at(byte_col).chain(grounds).chain(styles).collect()
    }

    /// `paints` start at `byte_col`, where the text has the styles `beneath`.
    fn add_virtual_text(&mut self, paints: &[&Paint], beneath: &[Style], byte_col: usize) {
        let made_up = |text: &str, styles| Snippet { text: text.into(), styles, byte_col, is_copied: false };
        if paints.contains(&&Paint::Break) {
            return self.push(made_up("\n", Vec::new()));
        }
        for paint in paints {
            match paint {
                Paint::Pad(segments) => {
                    segments.iter().for_each(|(text, own)| self.push(made_up(text, own.clone())));
                    if byte_col == 0 {
                        self.indent = self.text.len();
                    }
                }
                Paint::Insert(segments) => {
                    for (text, own) in segments {
                        // An icon stands before the style that starts with it, such as the underline of its link.
                        let is_around = |style: &&Style| own.is_empty() || !paints.contains(&&Paint::Style(**style));
                        let styles = beneath.iter().filter(is_around).chain(own).copied().collect();
                        let start = self.text.len();
                        self.push_uncovered(made_up(text, styles));
                        if is_icon(text) {
                            let touching = self.icons.pop_if(|icon| icon.end == start);
                            self.icons.push(touching.map_or(start, |icon| icon.start)..self.text.len());
                        }
                    }
                }
                _ => {}
            }
        }
        for paint in paints {
            let segments = match paint {
                Paint::Overlay(segments) | Paint::Row(segments) => &segments[..],
                Paint::Bar(segment) | Paint::Tail(segment) => std::slice::from_ref(segment),
                _ => continue,
            };
            for (text, own) in segments {
                self.covered += self.ruler.width(text);
                self.push(made_up(text, [beneath, own].concat()));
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
        self.fills.iter().filter(move |(start, _)| *start <= byte_col).map(|(_, style)| *style)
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

    /// The start of the icon that a row ending at `offset` would part from its text.
    pub fn icon_parted_at(&self, offset: usize) -> Option<usize> {
        let icon = self.icons.get(self.icons.partition_point(|icon| icon.end < offset))?;
        (icon.start < offset && icon.end < self.text.len()).then_some(icon.start)
    }

    /// The bytes of `text` for each row of at most `width` cells.
    pub fn wrap(&self, bytes: Range<usize>, width: usize) -> Vec<Range<usize>> {
        let rows = wrap_keeping(&self.text, bytes, width, self.ruler, |end| self.icon_parted_at(end));
        rows.into_iter().map(|row| row.bytes).collect()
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
