//! To TeX a `%` starts a comment, so `20% \times 50` would be 20. Few who write Markdown mean that.

use std::borrow::Cow;

use crate::limits;

/// Whether one of the first two things in `text` is a word, and not a symbol of one letter.
fn starts_with_words(text: &str) -> bool {
    let is_word = |token: &str| token.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    let tokens = text.split_ascii_whitespace().take(2);
    tokens.take_while(|token| token.starts_with(char::is_alphabetic)).any(is_word)
}

/// `before` is the text of its line up to the sign, and `after` the rest.
fn starts_comment(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    !before.ends_with(is_digit) && (!before.trim_end_matches(' ').ends_with(is_digit) || starts_with_words(after))
}

/// With a backslash before each `%` that is meant to be seen. Only a formula of several lines has comments.
pub fn with_percent_signs(tex: &str) -> Cow<'_, str> {
    if !tex.contains('%') || tex.len() > limits::MATH_BYTES {
        return tex.into();
    }
    let has_comments = tex.trim_ascii().contains('\n');
    let mut result = String::new();
    for line in tex.split_inclusive('\n') {
        let mut done = 0;
        for (at, _) in line.match_indices('%').filter(|&(at, _)| !line[..at].ends_with('\\')) {
            let before = &line[..at];
            let after = &line[at + 1..];
            if has_comments && starts_comment(before, after) {
                break;
            }
            result.push_str(&line[done..at]);
            done = at + 1;
            // A remark or a remainder keeps its spaces.
            let is_words = after.chars().all(|c| c.is_alphanumeric() || " ,.\n".contains(c));
            if is_words && after.starts_with(' ') && starts_with_words(after) {
                let gap = if before.ends_with(' ') { " " } else { "" };
                result.extend(["\\text{", gap, "\\%", after.trim_ascii_end(), "}"]);
                done += after.trim_ascii_end().len();
            } else {
                result.push_str("\\%");
            }
        }
        result.push_str(&line[done..]);
    }
    result.into()
}
