//! MyST: directives such as `:::{warning}`, roles such as ``{ref}`text <target>` ``, `(label)=` anchors and `% comments`.

mod directive;
mod role;

use std::ops::Range;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, is_word, prefix_length};

pub struct Myst;

/// The name in the braces that `text` starts with, and what follows them.
fn braced_name(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('{').filter(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))?;
    let (name, rest) = rest.split_at(prefix_length(rest, |c| is_word(c) || "-:+".contains(c)));
    Some((name, rest.strip_prefix('}')?))
}

fn anchor(line: &str) -> Option<&str> {
    let label = line.strip_prefix('(')?.strip_suffix(")=")?;
    (label.starts_with(char::is_alphanumeric) && label.chars().all(|c| c.is_alphanumeric() || "-_:./ ".contains(c)))
        .then_some(label)
}

impl Notation for Myst {
    fn line_starts(&self) -> &'static [u8] {
        b":`~(%"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        match spot.line.as_bytes()[0] {
            b'{' => role::claim(spot),
            b'(' | b'%' if spot.in_paragraph => None,
            b'(' => anchor(spot.line).and(Claim::Block(spot.line.len()).unmistakable(Dialects::MYST)),
            // `%time` is a command of IPython's.
            b'%' if spot.line == "%" || spot.line.starts_with("% ") => {
                Claim::Block(spot.line.len()).ambiguous(Dialects::MYST)
            }
            b'%' => None,
            _ => directive::claim(spot),
        }
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        if reader.text[block.bytes.clone()].starts_with('%') {
            return reader.push_hidden(block.bytes);
        }
        let Some(label) = anchor(&reader.text[block.bytes.clone()]) else { return directive::read(block, reader) };
        reader.tree.add_target(label.into());
        reader.push_markup(block.bytes);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        role::read(bytes, reader).is_some()
    }
}
