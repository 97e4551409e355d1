//! Makes a document's text safe to print: no control character gets past here.

use std::borrow::Cow;
use std::ops::Range;

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::Ruler;

const TAB_STOP: usize = 4;

/// What the C1 controls stand for in a Windows file that was read as Latin-1. Browsers show them so too.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

/// Format characters that a browser hides and Neovim would spell out as `<200b>`.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
}

/// A control character's visible stand-in; any other character as it is.
pub fn printable_char(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{1}'..='\u{1f}' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\u{7f}' => '␡',
        '\u{80}'..='\u{9f}' => WINDOWS_1252.chars().nth(c as usize - 0x80).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\0' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn has_controls(text: &str) -> bool {
    // No early exit, so that it vectorises. 0xC2 leads the C1 controls.
    let suspect = text.bytes().fold(false, |found, byte| found | (byte < 0x20) | (byte == 0x7f) | (byte == 0xc2));
    suspect && text.contains(char::is_control)
}

/// `text` on one line, with stand-ins for control characters.
pub fn printable(text: &str) -> Cow<'_, str> {
    if has_controls(text) { text.chars().map(printable_char).collect() } else { text.into() }
}

/// A line of code as it is shown, with tabs expanded.
pub fn code_line<'a>(line: &'a str, ruler: &Ruler) -> Cow<'a, str> {
    if has_controls(line) {
        code_pieces(line, ruler).map(|(_, shown)| shown).collect::<String>().into()
    } else {
        line.into()
    }
}

/// The control characters of a line of code and the text between them, each with what is shown for it.
pub fn code_pieces<'a>(line: &'a str, ruler: &Ruler) -> impl Iterator<Item = (Range<usize>, Cow<'a, str>)> {
    let (mut start, mut cells) = (0, 0);
    std::iter::from_fn(move || {
        let rest = &line[start..];
        let first = rest.chars().next()?;
        let length =
            if first.is_control() { first.len_utf8() } else { rest.find(char::is_control).unwrap_or(rest.len()) };
        let shown = if first == '\t' { "    "[cells % TAB_STOP..].into() } else { printable(&rest[..length]) };
        start += length;
        cells += ruler.width(&shown);
        Some((start - length..start, shown))
    })
}

/// A link target that cannot end the escape sequence it is sent in.
pub fn safe_url(url: &str) -> Cow<'_, str> {
    if has_controls(url) { utf8_percent_encode(url, CONTROLS).into() } else { url.into() }
}
