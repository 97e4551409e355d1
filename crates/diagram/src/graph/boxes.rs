//! A node's box and the text in it.

use super::fit::Attempt;
use super::{Node, Shape};
use crate::grid::{Border, Grid};
use crate::ruler::{Line, Paragraph};

/// A border and a blank cell, on each side.
const PADDING: usize = 2;
/// The further lines of a field start so far in, and so are not taken for fields of their own.
const HANGING: usize = 2;

pub struct BoxText {
    border: Border,
    label: Paragraph,
    /// Each line with its indent.
    sections: Vec<Vec<(usize, Line)>>,
}

impl BoxText {
    pub fn new(node: &Node, attempt: Attempt) -> Self {
        let border = match node.shape {
            Shape::Round => Border::ROUND,
            Shape::Decision => Border::POINTED,
            Shape::Square | Shape::Group => Border::SQUARE,
        };
        let lines_of = |field: &String| {
            let lines = attempt.ruler.wrap(field, attempt.label_width * 3 / 2).lines.into_iter().enumerate();
            lines.map(|(index, line)| (if index == 0 { 0 } else { HANGING }, line))
        };
        let sections = node.sections.iter().filter(|fields| !fields.is_empty());
        let sections = sections.map(|fields| fields.iter().flat_map(lines_of).collect()).collect();
        Self { border, label: attempt.ruler.wrap_evenly(&node.label, attempt.label_width), sections }
    }

    pub fn width(&self) -> usize {
        let fields = self.sections.iter().flatten().map(|(indent, line)| indent + line.width);
        fields.fold(self.label.width, usize::max) + 2 * PADDING
    }

    pub fn height(&self) -> usize {
        self.label.height().max(1) + self.sections.iter().map(|lines| lines.len() + 1).sum::<usize>() + 2
    }

    /// It may be larger than the text needs.
    pub fn painted(&self, (width, height): (usize, usize)) -> Grid {
        let mut grid = Grid::default();
        grid.rectangle((0, 0), (width, height), self.border);
        let mut y = 1 + (height - self.height()) / 2;
        for line in &self.label.lines {
            grid.text((width - line.width) / 2, y, line);
            y += 1;
        }
        for lines in &self.sections {
            // It does not touch the border, where it would look like an edge.
            (PADDING..width - PADDING).for_each(|x| grid.glyph(x, y, '─'));
            y += 1;
            for (indent, line) in lines {
                grid.text(PADDING + indent, y, line);
                y += 1;
            }
        }
        grid
    }
}
