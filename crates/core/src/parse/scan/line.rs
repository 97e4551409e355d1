//! A place on a line, with its column as the parser will count it once indentation has been dropped.

use std::ops::Range;

const TAB_STOP: usize = 4;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    text: &'a str,
    pub at: usize,
    /// Where its newline is.
    pub end: usize,
    column: usize,
    /// The columns that containers have taken. Part of a tab can be left over.
    taken: usize,
}

/// The column after `byte`.
pub fn advance(column: usize, byte: u8) -> usize {
    if byte == b'\t' { column + TAB_STOP - column % TAB_STOP } else { column + 1 }
}

pub fn end_of_line(text: &str, at: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length)
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, at: usize, end: usize) -> Self {
        Self { text, at, end, column: 0, taken: 0 }
    }

    fn blanks(&self) -> impl Iterator<Item = u8> + use<'a> {
        self.text.as_bytes()[self.at..self.end].iter().copied().take_while(|&byte| byte == b' ' || byte == b'\t')
    }

    pub fn indent(&self) -> usize {
        self.blanks().fold(self.column, advance) - self.taken
    }

    pub fn content_start(&self) -> usize {
        self.at + self.blanks().count()
    }

    pub fn content(&self) -> &'a str {
        self.text[self.content_start()..self.end].trim_ascii_end()
    }

    /// Moves past as many of `columns` as the indentation has.
    pub fn take(&mut self, columns: usize) {
        let (goal, mut blanks) = (self.taken + columns, self.blanks());
        while let Some(byte) = blanks.next().filter(|_| self.column < goal) {
            self.at += 1;
            self.column = advance(self.column, byte);
        }
        self.taken = goal.min(self.column);
    }

    /// Moves past the indentation and a marker of `length` bytes.
    pub fn take_marker(&mut self, length: usize) {
        self.take(self.indent());
        (self.at, self.column, self.taken) = (self.at + length, self.column + length, self.column + length);
    }

    /// Drops indentation of up to `most` columns. Returns its bytes and its columns.
    pub fn drop_indent(&mut self, most: usize) -> (Range<usize>, usize) {
        let (start, mut columns, mut blanks) = (self.at, 0, self.blanks());
        while let Some(byte) = blanks.next().filter(|_| columns < most) {
            self.at += 1;
            columns = advance(columns, byte);
        }
        (start..self.at, columns)
    }
}
