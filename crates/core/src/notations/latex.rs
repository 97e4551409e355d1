//! Math as LaTeX and chat models write it: `\(…\)`, `\[…\]`, and a bare `\begin{align}` block.

use std::ops::Range;

use super::math::{is_function, push_block, push_in_text};
use super::{Claim, Claimed, Graded, Notation, Reader, Spot, is_word};
use crate::tree::Extent;

const ENVIRONMENTS: [&str; 15] = [
    "equation", "align", "aligned", "alignat", "flalign", "gather", "gathered", "multline", "eqnarray", "split",
    "cases", "array", "matrix", "pmatrix", "bmatrix",
];

pub struct Latex;

/// Tells a formula from words in escaped brackets, such as `\[2\]` and `\(see my\_file\)`.
fn is_mathematical(tex: &str, is_display: bool) -> bool {
    let after_backslashes = tex.split('\\').skip(1);
    if after_backslashes.clone().any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic())) {
        return !tex.contains(":\\");
    }
    let is_padded = tex.starts_with(char::is_whitespace) && tex.ends_with(char::is_whitespace);
    let has = |signs: &str| tex.match_indices(|c| signs.contains(c)).any(|(at, _)| !tex[..at].ends_with('\\'));
    let words = tex.split(|c: char| !c.is_alphabetic()).filter(|word| !is_function(word));
    let longest =
        words.map(|word| if word.is_ascii() { word.len() } else { word.chars().count() + 1 }).max().unwrap_or(0);
    match longest {
        _ if !tex.contains(char::is_alphanumeric) || tex.contains("://") => false,
        _ if is_padded && (has("=^_") || longest <= 2) || tex.contains("_{") || tex.contains("^{") => true,
        4.. => false,
        // `\[0, n+1\]` is a range, and `\[^a-z\]` a class of characters.
        _ if is_display => has("=^_") && !tex.starts_with(['^', '_']) && !tex.ends_with(['^', '_']),
        _ if has("=^_<>+") => true,
        1 => !tex.contains('.'),
        2 => has("(/*|"),
        _ => false,
    }
}

/// The length up to `closer`, which must come before the paragraph ends, code starts or another pair opens.
fn pair_length(text: &str, closer: u8) -> Result<usize, usize> {
    let (bytes, mut at) = (text.as_bytes(), 2);
    loop {
        at += memchr::memchr3(b'\\', b'\n', b'`', bytes.get(at..).unwrap_or_default()).ok_or(text.len())?;
        match bytes[at..] {
            [b'\\', next, ..] if next == closer => return Ok(at + 2),
            [b'\\', next, ..] if next != bytes[1] => at += if next == b'\n' { 1 } else { 2 },
            [b'\n', ..] if !text[at + 1..].trim_start_matches([' ', '\t', '>']).starts_with('\n') => at += 1,
            _ => return Err(at),
        }
    }
}

fn environment_length<'a>(spot: &Spot<'a, '_>) -> Option<usize> {
    let (name, _) = spot.line.strip_prefix("\\begin{")?.split_once('}')?;
    let closer = ENVIRONMENTS.contains(&name.trim_end_matches('*')).then(|| format!("\\end{{{name}}}"))?;
    let end_in = |line: &str| line.ends_with(&closer).then_some(line.len());
    end_in(spot.line).or_else(|| spot.through(name, false, end_in))
}

impl Notation for Latex {
    fn line_starts(&self) -> &'static [u8] {
        b"\\"
    }

    fn signs(&self) -> &'static [u8] {
        b"\\"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (opener, closer) = match spot.line.as_bytes().get(1)? {
            b'(' => ("\\(", b')'),
            b'[' => ("\\[", b']'),
            _ => return spot.starts_line.then(|| environment_length(spot))?.map(Claim::Block)?.in_place(),
        };
        let length = spot.search(opener, |text| pair_length(text, closer))?;
        let (tex, is_display) = (&spot.text(length)[2..length - 2], closer == b']');
        let has_own_lines = is_display && spot.line == opener && !tex.trim().is_empty();
        // `file\(s\)` and `list\[i+1\]`
        let touches_word = spot.before().ends_with(is_word) && !tex.contains('\\');
        if !has_own_lines && (touches_word || !is_mathematical(tex, is_display)) {
            return None;
        }
        let is_block = is_display && spot.takes_blocks && (spot.starts_line || has_own_lines) && spot.ends_line(length);
        (if is_block { Claim::Block(length) } else { Claim::Text(length) }).in_place()
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let delimiter = if reader.text[bytes.clone()].starts_with("\\[") { 2 } else { 0 };
        let extent = Extent::enclosed(bytes, delimiter);
        push_block(&reader.text_in(extent.content(), extent.bytes().start), extent, reader);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        push_in_text(&reader.text_in(bytes.start + 2..bytes.end - 2, bytes.start), bytes, reader);
        true
    }
}
