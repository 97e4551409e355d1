//! The source text and its lines.

use std::ops::Range;

use super::offsets::Offsets;

/// Valid UTF-8 in which every line ends in a newline, and no carriage return remains.
#[derive(Debug)]
pub struct Source {
    text: String,
    /// Where each of the editor's lines starts, then the length of the text.
    starts: Offsets<u32>,
    /// A lone carriage return ends a line for Markdown but not for the editor. The text has a newline for each.
    lone_cr_count: usize,
}

impl Default for Source {
    fn default() -> Self {
        Self::new("")
    }
}

impl Source {
    /// Reads bytes whose lines are ended by newlines; the last need not be.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        let mut text = String::from_utf8(bytes.into())
            .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned());
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        if memchr::memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\n", "\n");
        }
        let ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let starts: Vec<u32> = std::iter::once(0).chain(ends.map(|end| end as u32 + 1)).collect();
        let lone_cr_count = memchr::memchr_iter(b'\r', text.as_bytes()).count();
        if lone_cr_count > 0 {
            text = text.replace('\r', "\n");
        }
        Self { text, starts: starts.into(), lone_cr_count }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn has_lone_cr(&self) -> bool {
        self.lone_cr_count > 0
    }

    fn lone_crs_in(&self, lines: Range<u32>) -> usize {
        memchr::memchr_iter(b'\n', self.text[self.bytes_of(lines.clone())].as_bytes()).count() - lines.len()
    }

    pub fn line_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The first byte of `line`, or the end of the text for a line past it.
    pub fn start_of(&self, line: u32) -> usize {
        self.starts.get(line as usize).map_or(self.text.len(), |start| start as usize)
    }

    pub fn bytes_of(&self, lines: Range<u32>) -> Range<usize> {
        self.start_of(lines.start)..self.start_of(lines.end)
    }

    /// Without its newline.
    pub fn line(&self, line: u32) -> &str {
        let text = &self.text[self.bytes_of(line..line.saturating_add(1))];
        text.strip_suffix('\n').unwrap_or(text)
    }

    pub fn line_of(&self, byte: usize) -> u32 {
        (self.starts.count_before(byte.saturating_add(1)) as u32 - 1).min(self.line_count().saturating_sub(1))
    }

    /// The line and byte column.
    pub fn position(&self, byte: usize) -> (u32, usize) {
        let line = self.line_of(byte);
        (line, (byte - self.start_of(line)).min(self.line(line).len()))
    }

    /// As `line_of`, and quicker when the byte is on the line `near` or soon after.
    pub fn line_near(&self, byte: usize, near: u32) -> u32 {
        let mut near_lines = (near..near.saturating_add(8)).take_while(|_| self.start_of(near) <= byte);
        near_lines.find(|line| byte < self.start_of(line + 1)).unwrap_or_else(|| self.line_of(byte))
    }

    /// The first byte of `line` after its indentation and quote markers.
    pub fn content_start(&self, line: u32) -> usize {
        self.start_of(line) + quote_prefix_bytes(self.line(line))
    }

    /// The bytes of the markers that `line` has for the quotes around it, outermost first. A lazy line lacks some.
    pub fn quote_markers(&self, line: u32) -> impl Iterator<Item = usize> {
        let start = self.start_of(line);
        self.text[start..self.content_start(line)].match_indices('>').map(move |(at, _)| start + at)
    }

    /// Replaces `lines` with the lines `taken` of `other`, and returns what was there.
    pub fn splice(&mut self, lines: Range<u32>, other: &Self, taken: Range<u32>) -> Self {
        let (old, new) = (self.bytes_of(lines.clone()), other.bytes_of(taken.clone()));
        let rebased = |of: &Self, lines: Range<u32>, from: usize, to: usize| -> Vec<u32> {
            lines.map(|line| (of.start_of(line) - from + to) as u32).collect()
        };
        let removed = Self {
            text: self.text[old.clone()].to_owned(),
            starts: rebased(self, lines.start..lines.end + 1, old.start, 0).into(),
            lone_cr_count: self.lone_crs_in(lines.clone()),
        };
        self.text.replace_range(old.clone(), &other.text[new.clone()]);
        self.lone_cr_count = self.lone_cr_count - removed.lone_cr_count + other.lone_crs_in(taken.clone());
        let added = rebased(other, taken, new.start, old.start);
        self.starts.splice(lines.start as usize..lines.end as usize, added, new.len(), old.len());
        removed
    }
}

/// The indentation and quote markers that start `line`.
pub fn quote_prefix_bytes(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t', '>']).len()
}
