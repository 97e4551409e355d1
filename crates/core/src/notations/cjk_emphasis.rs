//! Emphasis beside Chinese, Japanese and Korean text, by the CJK-friendly amendment to CommonMark.
//!
//! CommonMark ends `**注意：**水` nowhere, since it expects a space after punctuation. By the amendment, a run of
//! delimiters that touches a CJK character and has no space on either side can both open and close. CommonMark says the
//! same of a run between two punctuation marks, so the parser is shown one of those.

use super::{Claim, Graded, LONGEST_NAME, Notation, Spot};
use crate::parse::scan::run_length;
use crate::text::last_bytes;

pub struct CjkEmphasis;

/// East Asian Width W, F or H, or Hangul, and no emoji. Unassigned code points count with their neighbours.
fn is_cjk(c: char) -> bool {
    matches!(c,
        '\u{1100}'..='\u{11ff}' | '\u{20a9}' | '\u{2329}'..='\u{232a}' | '\u{2630}'..='\u{2637}' | '\u{268a}'..='\u{268f}'
        | '\u{2e80}'..='\u{303e}' | '\u{3041}'..='\u{3247}' | '\u{3250}'..='\u{a4c6}' | '\u{a960}'..='\u{a97c}'
        | '\u{ac00}'..='\u{d7fb}' | '\u{f900}'..='\u{faff}' | '\u{fe10}'..='\u{fe19}' | '\u{fe30}'..='\u{fe6b}'
        | '\u{ff01}'..='\u{ffee}' | '\u{16fe0}'..='\u{1b2fb}' | '\u{1d300}'..='\u{1d376}' | '\u{1f200}' | '\u{1f202}'
        | '\u{1f210}'..='\u{1f219}' | '\u{1f21b}'..='\u{1f22e}' | '\u{1f230}'..='\u{1f231}' | '\u{1f237}' | '\u{1f23b}'
        | '\u{1f240}'..='\u{1f248}' | '\u{1f260}'..='\u{1f265}' | '\u{20000}'..='\u{3fffd}')
}

/// The last character of `text`, and the variation selector after it. That for emoji counts as a character.
fn last_sequence(text: &str) -> Option<(char, Option<char>)> {
    let mut chars = text.chars().rev();
    match (chars.next()?, chars.next()) {
        (selector @ '\u{fe00}'..='\u{fe0e}', Some(base)) => Some((base, Some(selector))),
        (last, _) => Some((last, None)),
    }
}

/// A mask there would keep the reference from finding its definition.
fn is_in_footnote_label(before: &str) -> bool {
    let near = last_bytes(before, LONGEST_NAME);
    near.rfind(['[', ']']).is_some_and(|bracket| near[bracket..].starts_with("[^"))
}

impl Notation for CjkEmphasis {
    fn signs(&self) -> &'static [u8] {
        b"*_~"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (delimiter, (before, selector)) = (spot.line.chars().next()?, last_sequence(spot.before())?);
        if before == delimiter || before == '\\' || before.is_whitespace() {
            return None;
        }
        let length = run_length(spot.line);
        let after = spot.line[length..].chars().next().filter(|after| !after.is_whitespace())?;
        // One tilde between words is a range, as in `1~3個`.
        if delimiter == '~' && length != 2 || before.is_alphanumeric() && after.is_alphanumeric() {
            return None;
        }
        // `删除*.txt` names files.
        let is_wildcard = length == 1 && (before.is_ascii_punctuation() || after.is_ascii_punctuation());
        if is_wildcard || is_in_footnote_label(spot.before()) {
            return None;
        }
        let is_wide_quote = matches!((before, selector), ('‘' | '’' | '“' | '”', Some('\u{fe01}')));
        let touches_cjk =
            is_cjk(before) || is_cjk(after) || is_wide_quote || matches!(before, '\u{e0100}'..='\u{e01ef}');
        if touches_cjk && delimiter != '_' {
            return Claim::Punctuated { length, after: true }.in_place();
        }
        // The parser would take the selector of a punctuation mark for a letter.
        selector.filter(|_| !before.is_alphanumeric()).and(Claim::Punctuated { length, after: false }.in_place())
    }
}
