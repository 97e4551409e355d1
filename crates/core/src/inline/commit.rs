//! The lines that git adds to a commit message, which are no Markdown: its comments, and the diff below the scissors.

use super::marks::Element;
use super::repaint::Form;
use crate::tree::Source;

const SCISSORS: &str = " ------------------------ >8 ------------------------";

pub struct GitLines<'a> {
    source: &'a Source,
    comment_leader: &'a str,
    scissors_line: u32,
}

impl<'a> GitLines<'a> {
    pub fn of(source: &'a Source, comment_leader: &'a str) -> Self {
        let scissors = [comment_leader, SCISSORS].concat();
        let scissors_line = memchr::memmem::find_iter(source.text().as_bytes(), &scissors)
            .map(|byte| source.line_of(byte))
            .find(|&line| source.line(line) == scissors);
        Self { source, comment_leader, scissors_line: scissors_line.unwrap_or(u32::MAX) }
    }

    pub(super) fn leave_bare(&self, forms: &mut Vec<(u32, Form)>, elements: &mut [Element]) {
        forms.retain(|(line, _)| !self.contains(*line));
        for element in elements {
            element.marks.retain(|mark| !self.contains(mark.line));
            element.open_marks.retain(|mark| !self.contains(mark.line));
            if self.contains(element.end.0) {
                element.picture = None;
            }
        }
    }

    fn contains(&self, line: u32) -> bool {
        line >= self.scissors_line || self.source.line(line).starts_with(self.comment_leader)
    }
}
