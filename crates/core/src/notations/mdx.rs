//! What MDX has for its compiler alone: `import` and `export` statements, and `{/* comments */}`.

use std::ops::Range;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, is_word, prefix_length};
use crate::limits;
use crate::tree::{Extent, RunKind};

pub struct Mdx;

/// The length of `a, { b as c } from "module";`, or of `"module"` alone, if it ends a line.
fn import_length(text: &str) -> Option<usize> {
    let names = &text[..prefix_length(text, |c| is_word(c) || c.is_ascii_whitespace() || "{},*$".contains(c))];
    let has_strict_names = || {
        let outside =
            names.split_once('{').map_or(names, |(before, _)| before).trim_ascii_end().trim_end_matches("from");
        let words = outside.split_ascii_whitespace().filter(|word| !matches!(*word, "type" | "*" | "as"));
        names.trim_ascii_end().ends_with("from")
            && !names.contains("\n\n")
            && words.count() <= 1 + outside.matches(',').count()
    };
    let line = text[names.len()..].lines().next().filter(|_| names.is_empty() || has_strict_names())?;
    let (_, rest) = line.strip_prefix(['"', '\''])?.split_once(&line[..1])?;
    let rest = rest.trim_start_matches([' ', ';']);
    (rest.is_empty() || ["with {", "assert {", "//"].iter().any(|more| rest.starts_with(more)))
        .then(|| names.len() + line.trim_ascii_end().len())
}

fn is_declaration(text: &str) -> bool {
    let (keyword, rest) = text.split_once(' ').unwrap_or_default();
    let after_name = rest[prefix_length(rest, |c| is_word(c) || c == '$')..].trim_start_matches(' ');
    match keyword {
        "const" | "let" | "var" => after_name.starts_with(['=', '{', '[']),
        "function" | "function*" => after_name.starts_with('('),
        "class" => after_name.starts_with('{') || after_name.starts_with("extends "),
        "async" => rest.starts_with("function ") && rest.contains('('),
        "default" => {
            after_name.starts_with(['(', '{', '[', ';'])
                || after_name.starts_with("=>")
                || rest.starts_with("function ")
                || rest.starts_with("async function ")
        }
        _ => false,
    }
}

/// Up to the end of a line where all brackets are closed and no more of the statement follows.
fn declaration_length(text: &str) -> Result<usize, usize> {
    let mut depth = 0_isize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'\n' if depth <= 0 => {
                let (line, next) = (text[..at].trim_ascii_end(), &text[at + 1..]);
                let is_unfinished = line.ends_with(['=', '+', ',', '?', ':', '&', '|']) || line.ends_with("=>");
                if next.is_empty() || next.starts_with('\n') || !is_unfinished && !next.starts_with([' ', '\t']) {
                    return Ok(at);
                }
            }
            // A bracket in a string has misled the count, for this is the next paragraph.
            b'\n' if text[at + 1..].strip_prefix('\n').is_some_and(|next| next.starts_with(char::is_alphabetic)) => {
                return Err(at + 3);
            }
            _ => {}
        }
    }
    Err(text.len())
}

fn bounded(text: &str) -> &str {
    &text[..text.floor_char_boundary(limits::TAG_BYTES)]
}

fn statement_length<'a>(spot: &Spot<'a, '_>) -> Option<usize> {
    const KEYWORD: usize = "import ".len();
    let rest = spot.line.strip_prefix("import ").or_else(|| spot.line.strip_prefix("export "))?;
    if spot.line.starts_with("export") && !rest.starts_with(['{', '*']) {
        return is_declaration(rest).then(|| spot.search("export", |text| declaration_length(bounded(text))))?;
    }
    spot.search("import", |text| {
        let text = &bounded(text)[KEYWORD..];
        // Only a list of names in braces goes on over several lines.
        let list = if rest.contains('{') { text.find('}').unwrap_or(text.len()) } else { 0 };
        let read = text[list..].find('\n').map_or(text.len(), |end| list + end);
        import_length(&text[..read]).map(|length| KEYWORD + length).ok_or(KEYWORD + read)
    })
}

impl Notation for Mdx {
    fn line_starts(&self) -> &'static [u8] {
        b"ie{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if !spot.line.starts_with("{/*") {
            return (spot.starts_line && !spot.in_paragraph && spot.before().is_empty())
                .then(|| statement_length(spot))?
                .map(Claim::Block)?
                .ambiguous(Dialects::MDX);
        }
        let length = spot.search("*/}", |text| text[3..].find("*/}").map(|end| end + 6).ok_or(text.len()))?;
        let is_block =
            spot.starts_line && (spot.ends_line(length) && !spot.in_paragraph || spot.text(length).contains('\n'));
        let claim = if is_block { Claim::Block(length) } else { Claim::Text(length) };
        // In a heading it gives the id.
        if spot.ends_line(length) && (spot.is_first_on_line() || spot.is_in_heading()) {
            claim.in_place()
        } else {
            claim.ambiguous(Dialects::MDX)
        }
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        reader.push_hidden(block.bytes);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        // Docusaurus gives a heading its id this way.
        let id = reader.text[bytes.start + 3..bytes.end - 3].trim_ascii().strip_prefix('#');
        id.filter(|id| !id.contains(' ')).into_iter().for_each(|id| reader.tree.add_target(id.into()));
        reader.tree.text.add_run(Extent::bare(bytes), RunKind::Hidden);
        true
    }
}
