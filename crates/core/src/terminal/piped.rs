//! Text that a program has written to a pipe as if to a terminal. Colours are dropped, and what it has erased is gone:
//! ollama writes the start of a word, moves back over it and erases it, and writes the word on the next line.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

const INTRODUCER: &str = "\x1b[";

/// The text so far, parted at the cursor.
#[derive(Default)]
struct Written {
    behind: String,
    /// The rest of the cursor's line, in reverse order.
    ahead: Vec<char>,
}

impl Written {
    fn write(&mut self, text: &str) {
        let mut rest = text.chars();
        while !self.ahead.is_empty()
            && let Some(c) = rest.next()
        {
            if c == '\n' || c == '\r' {
                self.move_to_end();
            }
            self.ahead.pop();
            self.behind.push(c);
        }
        self.behind.push_str(rest.as_str());
    }

    fn move_back(&mut self, mut cells: usize) {
        while cells > 0
            && let Some(last) = self.behind.chars().next_back().filter(|&last| last != '\n')
        {
            cells = cells.saturating_sub(last.width().unwrap_or(1));
            self.behind.pop();
            self.ahead.push(last);
        }
    }

    fn move_to_end(&mut self) {
        self.behind.extend(self.ahead.drain(..).rev());
    }
}

/// Any other sequence stays, and is shown by its symbols. One that the text ends in the middle of is left out.
pub fn as_shown(text: &str) -> Cow<'_, str> {
    if !text.contains('\x1b') {
        return text.into();
    }
    let mut written = Written::default();
    let mut parts = text.strip_suffix('\x1b').unwrap_or(text).split(INTRODUCER).peekable();
    written.write(parts.next().unwrap_or_default());
    while let Some(part) = parts.next() {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == ':');
        let parameters = &part[..part.len() - rest.len()];
        match (parameters, rest.bytes().next()) {
            (_, Some(b'm')) => {}
            ("" | "0", Some(b'K')) => written.ahead.clear(),
            // No terminal is wider, and the bound keeps a line of moves linear.
            (cells, Some(b'D')) => written.move_back(cells.parse().unwrap_or(1).clamp(1, crate::limits::PAGE_CELLS)),
            (_, None) if parts.peek().is_none() => break,
            _ => {
                written.write(INTRODUCER);
                written.write(part);
                continue;
            }
        }
        written.write(&rest[1..]);
    }
    written.move_to_end();
    written.behind.into()
}
