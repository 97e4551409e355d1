//! Rates the places where a line could break: UAX #14, kinsoku and phrases.

use std::cell::OnceCell;

use super::phrases::Phrases;
use super::script::{is_hangul, is_unspaced};

/// JIS X 4051: closing brackets, stops, small kana, iteration and prolonged sound marks.
const NEVER_FIRST: &str = ")]},.:;!?’”）］｝〕〉》」』】〙〗〟｠»、。，．：；！？‼⁇⁈⁉・‐゠–〜～ヽヾゝゞ々〻ー…‥\
                           ァィゥェォッャュョヮヵヶぁぃぅぇぉっゃゅょゎゕゖ｡｣､･ｰｧｨｩｪｫｬｭｮｯ";
/// JIS X 4051: opening brackets.
const NEVER_LAST: &str = "([{‘“（［｛〔〈《「『【〘〖〝｟«｢";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    Never,
    /// Inside a word or phrase, for when it is too long for a line.
    Reluctant,
    Good,
}

/// The breaks of one line of source. The Unicode rules and the phrase model run only if a break needs them.
pub struct Breaks<'a> {
    text: &'a str,
    allowed: OnceCell<Vec<usize>>,
    phrases: Phrases,
}

impl<'a> Breaks<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, allowed: OnceCell::new(), phrases: Phrases::default() }
    }

    pub fn at(&self, offset: usize) -> Break {
        let Some((before, after)) = self.neighbours(offset) else { return Break::Never };
        if after == ' ' {
            return if is_icon(before) { Break::Reluctant } else { Break::Good };
        }
        if before.is_ascii() && after.is_ascii() || before == ' ' {
            return self.inside_word(offset, before, after);
        }
        let allowed =
            self.allowed.get_or_init(|| unicode_linebreak::linebreaks(self.text).map(|found| found.0).collect());
        if allowed.binary_search(&offset).is_err() || self.breaks_kinsoku(offset) {
            return Break::Never;
        }
        let in_phrase = || !matches!(before, '、' | '。' | '，') && !self.phrases.start_at(self.text, offset);
        if is_hangul(after) || (is_unspaced(before) || is_unspaced(after)) && in_phrase() {
            Break::Reluctant
        } else {
            Break::Good
        }
    }

    pub fn breaks_kinsoku(&self, offset: usize) -> bool {
        self.neighbours(offset)
            .is_some_and(|(before, after)| NEVER_LAST.contains(before) || NEVER_FIRST.contains(after))
    }

    fn neighbours(&self, offset: usize) -> Option<(char, char)> {
        let (head, tail) = self.text.split_at_checked(offset)?;
        head.chars().next_back().zip(tail.chars().next())
    }

    fn inside_word(&self, offset: usize, before: char, after: char) -> Break {
        let follows_letters = || matches!(self.text.as_bytes()[..offset], [.., a, b, _] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic());
        match before {
            '-' if after.is_ascii_alphabetic() && follows_letters() => Break::Good,
            '-' | '/' | '?' | '&' | '_' | '.' | ',' | '=' if after.is_ascii_alphanumeric() => Break::Reluctant,
            _ => Break::Never,
        }
    }
}

/// Icons stay on the row of the label they introduce.
fn is_icon(c: char) -> bool {
    matches!(c, '▣' | '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}
