//! The source text and its lines.

use std::ops::Range;

use super::offsets::Offsets;

/// Valid UTF-8 in which every line ends in a newline, and no carriage return remains.
#[derive(Debug)]
pub struct Source {
    text: String,
    /// Where each of the editor's lines starts, then the length of the text.
    starts: Offsets<u32>,
    /// A lone carriage return ends a line for Markdown but not for the editor.
    has_lone_cr: bool,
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
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let has_cr = |text: &str| memchr::memchr(b'\r', text.as_bytes()).is_some();
        if has_cr(&text) {
            text = text.replace("\r\n", "\n");
        }
        let starts = line_starts(text.as_bytes());
        let has_lone_cr = has_cr(&text);
        if has_lone_cr {
            text = text.replace('\r', "\n");
        }
        Self { text, starts: starts.into(), has_lone_cr }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn has_lone_cr(&self) -> bool {
        self.has_lone_cr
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
            has_lone_cr: self.has_lone_cr,
        };
        self.text.replace_range(old.clone(), &other.text[new.clone()]);
        let added = rebased(other, taken, new.start, old.start);
        self.starts.splice(lines.start as usize..lines.end as usize, added, new.len(), old.len());
        self.has_lone_cr |= other.has_lone_cr;
        removed
    }
}

/// Lines are short, so a search for each newline would spend its time starting up.
fn line_starts(text: &[u8]) -> Vec<u32> {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let mut starts = Vec::with_capacity(memchr::memchr_iter(b'\n', text).count() + 1);
    starts.push(0);
    let (words, rest) = text.as_chunks();
    for (start, &word) in (0..).step_by(8).zip(words) {
        let others = u64::from_le_bytes(word) ^ u64::from_le_bytes([b'\n'; 8]);
        // The top bit of each byte that is a newline.
        let mut found = !(((others & LOW_BITS) + LOW_BITS) | others | LOW_BITS);
        while found != 0 {
            starts.push(start + found.trailing_zeros() / 8 + 1);
            found &= found - 1;
        }
    }
    starts.extend(memchr::memchr_iter(b'\n', rest).map(|end| (text.len() - rest.len() + end + 1) as u32));
    starts
}

/// The indentation and quote markers that start `line`.
pub fn quote_prefix_bytes(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t', '>']).len()
}
