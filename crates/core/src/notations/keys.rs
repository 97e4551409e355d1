//! PyMdown's `++ctrl+t++`.

use super::{Found, Meaning, Notation, ParseOptions, Prose, is_word, prefix_length};
use crate::style::Style;

const MARKER: &str = "++";
const LONGEST: usize = 60;

pub struct Keys;

impl Notation for Keys {
    fn triggers(&self) -> &'static [u8] {
        b"+"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let rest = prose.text[at..].strip_prefix(MARKER)?;
        let rest = &rest[..rest.floor_char_boundary(LONGEST)];
        let word = &rest[..prefix_length(rest, |c| is_word(c) || "+-\"".contains(c))];
        // `C++` and `++i++` are code, and `{++new++}` is a change.
        let keys = word.strip_suffix(MARKER).filter(|keys| keys.len() > 1 && !keys.split('+').any(str::is_empty))?;
        if prose.follows_word(at) || matches!(prose.char_before(at), Some('+' | '{')) {
            return None;
        }
        let content = at + MARKER.len()..at + MARKER.len() + keys.len();
        Some(Found {
            offsets: at..content.end + MARKER.len(),
            content,
            label: None,
            meaning: Meaning::Styled(Style::KEY),
        })
    }
}
