//! Hides from the TeX parser the characters that it reads otherwise than TeX does.
//!
//! It takes `a/(b+c)` for a fraction and drops the parentheses, finds an integral in the word `point`, and drops
//! quotation marks. So it is given a private-use character for each of those, which it passes on as a plain symbol.

use std::borrow::Cow;

/// The stand-in for an ASCII character is this far above it.
const OFFSET: u32 = 0xf_0000;

/// Their arguments are settings, which the parser must be able to read.
const WITH_SETTINGS: [&str; 6] = ["begin", "end", "kern", "mkern", "mskip", "hskip"];

/// People who write these without a backslash mean the function.
#[rustfmt::skip]
const FUNCTIONS: [&str; 18] =
    ["sqrt", "lim", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "log", "ln", "exp", "min", "max", "det"];

fn stand_in(c: char) -> char {
    char::from_u32(OFFSET + c as u32).unwrap_or(c)
}

fn original(c: char) -> char {
    let ascii = (c as u32).checked_sub(OFFSET).and_then(char::from_u32);
    ascii.filter(char::is_ascii_graphic).unwrap_or(c)
}

/// `text` with the characters that its stand-ins are for.
pub fn revealed(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| original(c) == c) { text.into() } else { text.chars().map(original).collect() }
}

fn leading_letters(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

/// The length of the settings that `rest` starts with, after the command `name`.
fn settings_length(name: &str, rest: &str) -> usize {
    let group_end = |from: usize| rest[from..].find('}').map_or(from, |end| from + end + 1);
    if !WITH_SETTINGS.contains(&name) {
        0
    } else if name == "begin" && rest[..group_end(0)].ends_with("array}") {
        // The second group names the columns.
        group_end(group_end(0))
    } else if name == "begin" || name == "end" {
        group_end(0)
    } else {
        let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || " .+-".contains(c));
        rest.len() - unit.len() + leading_letters(unit).len().min(2)
    }
}

/// The length of the command that `tex` starts with, and of its settings.
fn command_length(tex: &str) -> usize {
    let name = leading_letters(&tex[1..]);
    if name.is_empty() {
        let spacing = tex.strip_prefix("\\\\[").and_then(|_| tex.find(']'));
        return spacing.unwrap_or_else(|| tex.ceil_char_boundary(2));
    }
    let length = 1 + name.len();
    length + settings_length(name, &tex[length..])
}

pub fn disguised(tex: &str) -> String {
    let mut result = String::with_capacity(tex.len());
    // It takes the sign of a script with no base for text, as in `m$^2$`.
    if tex.trim_ascii_start().starts_with(['^', '_']) {
        result.push_str("{}");
    }
    let mut rest = tex;
    while let Some(first) = rest.chars().next() {
        let word = leading_letters(rest);
        let (length, is_hidden) = match first {
            // Inside `\text`, the parser would keep the backslash.
            '\\' if rest[1..].starts_with(['%', '$', '_', '#', '&']) => {
                rest = &rest[1..];
                (1, true)
            }
            '\\' => (command_length(rest), false),
            '+' if rest.starts_with("+/-") => (3, false),
            '/' | '"' => (1, true),
            _ if word.len() > 1 => (word.len(), !FUNCTIONS.contains(&word)),
            _ => (first.len_utf8(), false),
        };
        let (taken, after) = rest.split_at(length);
        if is_hidden {
            result.extend(taken.chars().map(stand_in));
        } else {
            result.push_str(taken);
        }
        rest = after;
    }
    result
}
