//! Lines that are painted over, row by row.
//!
//! Neovim counts hidden text when it wraps a line, so marks cannot keep a sentence with links together, nor wrap the
//! cells of a table. Such a line gets no marks on its text. Each window paints over the rows that the bare line takes
//! there, and hangs any surplus below it. So the line keeps its number, its signs and its place for the cursor.
//!
//! A line that does have marks is painted in the same way, in a window for which those are wrong.

mod choice;
mod flow;
mod grid;
mod marked;
mod others;
mod overlays;
mod remarks;

use std::rc::Rc;

pub(super) use choice::take_over;
pub(super) use grid::{Grid, GridRow};
use marked::Marked;
pub use others::Others;
use remarks::Frame;
use serde::Deserialize;

use super::InlineOptions;
use super::marks::{Mark, Segment};
use super::shown_line::{ShownLine, Snippet, cells_of, cut_to_cells, segments_of};
use crate::fingerprint::fingerprint;
use crate::limits;
use crate::text::Ruler;

type Row = Vec<Snippet>;

#[derive(Debug, Hash)]
pub(super) enum Form {
    /// Its rows hang under this byte column.
    Prose(usize),
    Table(Rc<Grid>, GridRow),
    Marked(Marked),
}

/// A line that is painted over, with all that it takes to do so in any window.
#[derive(Debug)]
pub struct Repaint {
    text: String,
    /// Those that it would have had.
    pub marks: Vec<Mark>,
    form: Form,
}

/// How one window shows the line.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pane {
    pub width: usize,
    /// The cells that are scrolled out of sight.
    pub left: usize,
    pub wraps: bool,
    /// As Neovim's options of these names.
    pub linebreak: bool,
    pub showbreak: String,
    /// The rows that the bare line takes.
    pub taken: usize,
    /// The line is to be left bare. Its surplus stays, so that nothing jumps.
    pub shows_source: bool,
    /// The line's marks have been taken away for the sake of another window.
    pub lacks_marks: bool,
}

/// What a form makes of a line.
struct Rows {
    text: Vec<Row>,
    /// For each row that is left over.
    filler: Row,
    frame: Option<Frame>,
    /// It comes last of all.
    rule: Option<Row>,
}

pub struct Painting {
    /// At least as many as the line takes. The others are its surplus.
    rows: Vec<Row>,
    /// Only the surplus is to be drawn.
    pub shows_source: bool,
    /// The last row is a table's rule, and belongs below the virtual lines of other plugins.
    pub ends_below_others: bool,
}

impl Painting {
    pub fn rows(&self) -> impl Iterator<Item = Vec<Segment>> {
        self.rows.iter().map(|row| segments_of(row))
    }

    /// The byte column of what is shown in a cell. Where nothing is, that of the text before.
    pub fn byte_col_at(&self, row: usize, mut cell: usize, ruler: &Ruler) -> Option<usize> {
        let row = self.rows.get(row)?;
        for snippet in row {
            let (bytes, cells) = ruler.fit(&snippet.text, cell);
            if bytes < snippet.text.len() {
                return Some(snippet.byte_col + if snippet.is_copied { bytes } else { 0 });
            }
            cell -= cells;
        }
        row.last().map(|snippet| snippet.byte_col)
    }
}

impl Repaint {
    /// Equal for lines that are painted alike.
    pub fn fingerprint(&self) -> u64 {
        let marks: Vec<_> = self.marks.iter().map(|mark| (&mark.byte_cols, &mark.paint)).collect();
        fingerprint((&self.text, marks, &self.form))
    }

    /// `None` for a line whose marks show it well enough in this window.
    pub fn paint(&self, pane: &Pane, others: &Others, options: &InlineOptions, ruler: &Ruler) -> Option<Painting> {
        let width = pane.width.clamp(1, limits::PAGE_CELLS);
        let flowing = match self.form {
            Form::Prose(text_start) => text_start + 1..self.text.len(),
            Form::Table(..) | Form::Marked(_) => 0..0,
        };
        let covers_others = others.can_be_covered(flowing, width, ruler);
        let mut marks = [self.marks.clone(), others.marks(&self.text, &self.marks)].concat();
        if covers_others {
            marks.extend(others.inserts(&self.text));
        }
        let line =
            Line { shown: ShownLine::new(&self.text, &marks, ruler, options.tab_stop()), source: &self.text, ruler };
        let mut laid_out = match &self.form {
            Form::Prose(text_start) => flow::rows(&line, *text_start, pane, options.keep_heights),
            Form::Table(grid, row) => grid.rows(&line, row),
            Form::Marked(marked) => marked.rows(&line, pane, others)?,
        };
        // A line that shows its source keeps the room for its remarks too.
        others.add_remarks(&mut laid_out, &line, pane, &self.form);
        let Rows { text: mut rows, filler, rule, .. } = laid_out;
        let mut shows_source = pane.shows_source || !covers_others || !others.has_matches_in(&rows, &self.text);
        if shows_source {
            rows.fill(filler.clone());
        } else {
            overlays::lay_over(&mut rows, &others.texts, &line, pane.left + width);
        }
        let ends_below_others = rule.is_some() && others.has_lines_below;
        let rule_rows = usize::from(rule.is_some() && !ends_below_others);
        rows.resize(rows.len().max(pane.taken.saturating_sub(rule_rows)), filler);
        rows.extend(rule);
        if options.keep_heights && rows.len() > pane.taken {
            shows_source = true;
            rows.truncate(pane.taken);
        }
        for (index, row) in rows.iter_mut().enumerate() {
            let end = row.last().map_or(0, |last| last.byte_col + last_character(last));
            let padding = line.shown.blank((pane.left + width).saturating_sub(cells_of(row, ruler)), self.text.len());
            row.push(Snippet { byte_col: end, ..padding });
            // Neovim scrolls the surplus sideways by itself.
            if pane.left > 0 && index < pane.taken {
                *row = cut_to_cells(row, pane.left..pane.left + width, ruler);
            }
        }
        Some(Painting { rows, shows_source, ends_below_others })
    }
}

/// How far its last character is from its byte column.
fn last_character(snippet: &Snippet) -> usize {
    snippet.text.char_indices().next_back().filter(|_| snippet.is_copied).map_or(0, |(at, _)| at)
}

/// The line that is being painted.
struct Line<'a> {
    shown: ShownLine<'a>,
    source: &'a str,
    ruler: &'a Ruler,
}

impl Line<'_> {
    /// What is shown before `byte_col`: bars, bullets and indents.
    fn lead(&self, byte_col: usize) -> Row {
        self.shown.slice(0..self.shown.offset_of(byte_col))
    }

    /// The lead as later rows have it: only the bars of quotes stay.
    fn margin(&self, byte_col: usize) -> Row {
        let blank_unless_bar = |snippet: Snippet| {
            let is_bar = !snippet.is_copied && self.source[snippet.byte_col..].starts_with('>');
            if is_bar || snippet.is_blank() {
                snippet
            } else {
                self.shown.blank(self.ruler.width(&snippet.text), snippet.byte_col)
            }
        };
        self.lead(byte_col).into_iter().map(blank_unless_bar).collect()
    }
}
