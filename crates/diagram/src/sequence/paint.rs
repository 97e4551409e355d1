//! Draws a sequence, one step below the other.

use std::ops::Range;

use super::columns::{BLOCK_MARGIN, BOX_CELLS, Columns, Head, LOOP_CELLS};
use super::{NotePlace, Sequence, Step};
use crate::grid::{Border, Grid, Way};
use crate::marker::{Arrow, Marker, Stroke};
use crate::ruler::{Line, Paragraph, Ruler};

/// The names are repeated below a drawing with more rows than this.
const ROWS_IN_VIEW: usize = 30;
/// Text is not wrapped more narrowly, even if it then reaches over a lifeline.
const LEAST_LINE: usize = 16;

struct Painter<'a> {
    grid: Grid,
    columns: &'a Columns,
    ruler: Ruler,
    /// The first row of the next step.
    top: usize,
    open_blocks: usize,
    /// By participant, how often it has been activated.
    activations: Vec<usize>,
}

/// `None` if some word has no room.
pub fn paint(sequence: &Sequence, columns: &Columns, ruler: Ruler) -> Option<Grid> {
    let activations = vec![0; columns.lifelines.len()];
    let mut painter = Painter { grid: Grid::default(), columns, ruler, top: 0, open_blocks: 0, activations };
    painter.teams(sequence)?;
    painter.heads(Way::Down);
    for step in &sequence.steps {
        painter.step(step)?;
    }
    if painter.top > ROWS_IN_VIEW {
        painter.heads(Way::Up);
    } else {
        painter.finish_rows(1);
    }
    Some(painter.grid)
}

impl Painter<'_> {
    /// The columns inside the open blocks.
    fn inside(&self) -> Range<usize> {
        let margin = BLOCK_MARGIN * self.open_blocks;
        margin..self.columns.width - margin
    }

    /// Draws the lifelines and the sides of blocks wherever these rows are still blank.
    fn finish_rows(&mut self, count: usize) {
        let lifelines = self.columns.lifelines.iter().zip(&self.activations);
        let lifelines = lifelines.map(|(&x, &activations)| (x, if activations > 0 { '┃' } else { '│' }));
        let sides = (0..self.open_blocks).map(|depth| depth * BLOCK_MARGIN);
        let sides = sides.flat_map(|x| [(x, '║'), (self.columns.width - 1 - x, '║')]);
        for (x, glyph) in lifelines.chain(sides) {
            for y in self.top..self.top + count {
                if self.grid.is_blank(x, y) {
                    self.grid.glyph(x, y, glyph);
                }
            }
        }
        self.top += count;
    }

    fn teams(&mut self, sequence: &Sequence) -> Option<()> {
        let Columns { heads, lifelines, .. } = self.columns;
        for (members, name) in &sequence.teams {
            let left = lifelines[*members.start()] - heads[*members.start()].left();
            let right = lifelines[*members.end()] - heads[*members.end()].left() + heads[*members.end()].width;
            // A raised name can reach over its neighbour's, and then the bracket would too.
            if !self.grid.is_blank(left, 0) {
                return None;
            }
            let name = self.ruler.wrap(name, right - left);
            let fits_in_bracket = name.height() == 1 && name.width + BOX_CELLS <= right - left;
            self.rule(left..right, ['╔', '═', '╗']);
            match fits_in_bracket {
                true => self.grid.padded_text(left + 2, 0, &name.lines[0]),
                false if name.width <= right - left => self.grid.centred(left.midpoint(right), 1, &name),
                false => return None,
            }
        }
        self.top = self.grid.height();
        Some(())
    }

    /// The boxes with the names. Their lifelines leave them `towards` the steps.
    fn heads(&mut self, towards: Way) {
        let Columns { heads, lifelines, .. } = self.columns;
        let tallest = |is_raised| heads.iter().filter(|head| head.is_raised == is_raised).map(Head::height).max();
        let near_rows = tallest(false).unwrap_or(0);
        let rows = near_rows + tallest(true).unwrap_or(0);
        for (head, &x) in heads.iter().zip(lifelines) {
            let distance = if head.is_raised { near_rows } else { 0 };
            let (top, joint, joint_row, lifeline) = match towards {
                Way::Down => {
                    let end = self.top + rows - distance;
                    (end - head.height(), '┬', end - 1, end..end + distance)
                }
                _ => (self.top + distance, '┴', self.top + distance, self.top..self.top + distance),
            };
            let left = x - head.left();
            self.grid.rectangle((left, top), (head.width, head.height()), Border::SQUARE);
            for (index, line) in head.name.lines.iter().enumerate() {
                self.grid.text(left + (head.width - line.width) / 2, top + 1 + index, line);
            }
            self.grid.glyph(x, joint_row, joint);
            lifeline.for_each(|y| self.grid.glyph(x, y, '│'));
        }
        self.top += rows;
    }

    fn step(&mut self, step: &Step) -> Option<()> {
        match step {
            Step::Message { from, to, text, arrow } if from == to => self.message_to_self(*from, text, *arrow)?,
            Step::Message { from, to, text, arrow } => self.message(*from, *to, text, *arrow)?,
            Step::Note(place, text) => self.note(*place, text)?,
            Step::Open(title) => self.open_part(title, ['╔', '═', '╗'])?,
            Step::Divide(title) => {
                self.open_blocks = self.open_blocks.checked_sub(1)?;
                self.open_part(title, ['╠', '═', '╣'])?;
            }
            Step::Close => {
                self.open_blocks = self.open_blocks.checked_sub(1)?;
                self.rule(self.inside(), ['╚', '═', '╝']);
                self.finish_rows(1);
            }
            Step::Activate(participant) => self.activations[*participant] += 1,
            Step::Deactivate(participant) => {
                self.activations[*participant] = self.activations[*participant].saturating_sub(1);
            }
        }
        Some(())
    }

    fn rule(&mut self, cols: Range<usize>, [first, middle, last]: [char; 3]) {
        cols.clone().for_each(|x| self.grid.glyph(x, self.top, middle));
        self.grid.glyph(cols.start, self.top, first);
        self.grid.glyph(cols.end - 1, self.top, last);
    }

    /// Each line of a long title has a rule, so that none is taken for a message.
    fn open_part(&mut self, title: &str, rule: [char; 3]) -> Option<()> {
        let inside = self.inside();
        let title = self.wrapped(title, inside.len().checked_sub(BOX_CELLS)?, BOX_CELLS)?;
        for (index, line) in title.lines.iter().enumerate() {
            self.rule(inside.clone(), if index == 0 { rule } else { ['║', '═', '║'] });
            self.grid.padded_text(inside.start + 2, self.top, line);
            self.finish_rows(1);
        }
        self.open_blocks += 1;
        Some(())
    }

    /// Wraps text to about `room`. With `overhead` it must still fit inside the open blocks.
    fn wrapped(&self, text: &str, room: usize, overhead: usize) -> Option<Paragraph> {
        let most = self.inside().len().checked_sub(overhead)?;
        let paragraph = self.ruler.wrap_evenly(text, room.max(LEAST_LINE).min(most));
        (paragraph.width <= most).then_some(paragraph)
    }

    /// The start nearest to `wanted` at which something of this width is inside the open blocks.
    fn kept_inside(&self, wanted: usize, width: usize) -> usize {
        wanted.min(self.inside().end - width).max(self.inside().start)
    }

    /// A lifeline that would touch the words is left out on that row.
    fn words(&mut self, x: usize, y: usize, line: &Line) {
        self.grid.text(x, y, line);
        for beside in [x.wrapping_sub(1), x + line.width] {
            if self.columns.lifelines.contains(&beside) {
                self.grid.glyph(beside, y, ' ');
            }
        }
    }

    fn words_around(&mut self, middle: usize, paragraph: &Paragraph) {
        for line in &paragraph.lines {
            self.words(self.kept_inside(middle.saturating_sub(line.width / 2), line.width), self.top, line);
            self.finish_rows(1);
        }
    }

    fn message(&mut self, from: usize, to: usize, text: &str, arrow: Arrow) -> Option<()> {
        let left = self.columns.lifelines[from.min(to)];
        let right = self.columns.lifelines[from.max(to)];
        self.words_around((left + right).div_ceil(2), &self.wrapped(text, right - left - 3, 0)?);
        (left + 1..right).for_each(|x| self.grid.glyph(x, self.top, line_of(arrow)));
        let (left_marker, right_marker) = if from < to { (arrow.start, arrow.end) } else { (arrow.end, arrow.start) };
        self.end_of_line(from.min(to), Way::Left, left_marker, self.top);
        self.end_of_line(from.max(to), Way::Right, right_marker, self.top);
        self.finish_rows(1);
        Some(())
    }

    /// Ends a line that has come `towards` a participant's lifeline.
    fn end_of_line(&mut self, participant: usize, towards: Way, marker: Marker, y: usize) {
        let x = self.columns.lifelines[participant];
        let is_active = self.activations[participant] > 0;
        match (marker.pointing(towards), towards) {
            (Some(glyph), Way::Left) => self.grid.glyph(x + 1, y, glyph),
            (Some(glyph), _) => self.grid.glyph(x - 1, y, glyph),
            (None, Way::Left) => self.grid.glyph(x, y, if is_active { '┠' } else { '├' }),
            (None, _) => self.grid.glyph(x, y, if is_active { '┨' } else { '┤' }),
        }
    }

    /// The words stand beside the loop, or above it if they have no room there.
    fn message_to_self(&mut self, participant: usize, text: &str, arrow: Arrow) -> Option<()> {
        let x = self.columns.lifelines[participant];
        let left = x + LOOP_CELLS;
        let most = self.inside().end.saturating_sub(left);
        let gap = self.gap_after(participant).end.saturating_sub(left);
        let mut beside = self.ruler.wrap_evenly(text, gap.max(LEAST_LINE).min(most).max(1));
        if beside.width > most {
            self.words_around(x, &self.wrapped(text, 2 * LEAST_LINE, 0)?);
            beside = Paragraph::default();
        }
        // The loop is as tall as its words, since what is below an arrow belongs to the next message.
        let rows = beside.height().max(2);
        let bottom = self.top + rows - 1;
        for (y, corner, marker) in [(self.top, '╮', arrow.start), (bottom, '╯', arrow.end)] {
            self.grid.glyph(x + 1, y, line_of(arrow));
            self.grid.glyph(x + 2, y, corner);
            self.end_of_line(participant, Way::Left, marker, y);
        }
        (self.top + 1..bottom).for_each(|y| self.grid.glyph(x + 2, y, '│'));
        beside.lines.iter().enumerate().for_each(|(index, line)| self.words(left, self.top + index, line));
        // Words on its last row would run on into those of the next step.
        self.finish_rows(rows + usize::from(beside.height() > 1));
        Some(())
    }

    /// The blank columns between a lifeline and the next, without those that touch either.
    fn gap_after(&self, participant: usize) -> Range<usize> {
        let next = self.columns.lifelines.get(participant + 1);
        self.columns.lifelines[participant] + 2..next.map_or(self.inside().end, |x| x - 1)
    }

    fn gap_before(&self, participant: usize) -> Range<usize> {
        match participant.checked_sub(1) {
            Some(previous) => self.gap_after(previous),
            None => self.inside().start..self.columns.lifelines[0] - 1,
        }
    }

    /// A box that is joined to the lifelines it is about. Any other passes behind it.
    fn note(&mut self, place: NotePlace, text: &str) -> Option<()> {
        let lifelines = &self.columns.lifelines;
        let room = match place {
            NotePlace::LeftOf(at) => self.gap_before(at),
            NotePlace::RightOf(at) => self.gap_after(at),
            NotePlace::Over(first, last) => self.gap_before(first).start..self.gap_after(last).end,
        };
        let text = self.wrapped(text, room.len().saturating_sub(BOX_CELLS), BOX_CELLS)?;
        let mut width = text.width + BOX_CELLS;
        let (wanted, about) = match place {
            NotePlace::LeftOf(at) => (room.end.saturating_sub(width), at..=at),
            NotePlace::RightOf(at) => (room.start, at..=at),
            NotePlace::Over(first, last) => {
                width = width.max(lifelines[last] - lifelines[first] + 3);
                let mut start = (lifelines[first] + lifelines[last] + 1).saturating_sub(width) / 2;
                // If it can keep clear of the other lifelines, that matters more than being centred.
                if width <= room.len() {
                    start = start.min(room.end - width).max(room.start);
                }
                (start, first..=last)
            }
        };
        let left = self.kept_inside(wanted, width);
        let height = text.height().max(1) + 2;
        for y in self.top + 1..self.top + height - 1 {
            (left..left + width).for_each(|x| self.grid.glyph(x, y, ' '));
        }
        self.grid.rectangle((left, self.top), (width, height), Border::ROUND);
        for (index, line) in text.lines.iter().enumerate() {
            self.grid.text(left + (width - line.width) / 2, self.top + 1 + index, line);
        }
        for &x in lifelines[about].iter().filter(|&&x| x > left && x + 1 < left + width) {
            self.grid.glyph(x, self.top, '┴');
            self.grid.glyph(x, self.top + height - 1, '┬');
        }
        self.finish_rows(height);
        Some(())
    }
}

fn line_of(arrow: Arrow) -> char {
    if arrow.stroke == Stroke::Dotted { '┄' } else { '─' }
}
