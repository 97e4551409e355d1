//! PyMdown's blocks, from `/// tip | Title` to `///`.

use super::shared::lower::{Shape, is_callout_kind, option};
use super::shared::pairs::is_true;
use super::{Claim, Claimed, Ending, Graded, Notation, Reader, Spot, split_name};
use crate::parse::scan::{closes_fence, run_length};

pub struct PyMdown;

/// The slashes, the name and what follows the bar.
fn head(line: &str) -> Option<(&str, &str, &str)> {
    let (slashes, rest) = line.split_at(run_length(line));
    let (name, rest) = split_name(rest.trim_ascii_start());
    let argument = if rest.trim_ascii().is_empty() { "" } else { rest.trim_ascii_start().strip_prefix('|')? };
    (slashes.len() >= 3 && name.starts_with(|c: char| c.is_ascii_alphabetic())).then_some((slashes, name, argument))
}

impl Notation for PyMdown {
    fn line_starts(&self) -> &'static [u8] {
        b"/"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (slashes, ..) = head(spot.line)?;
        let mut lines = spot.later_lines().peekable();
        let has_options = lines.peek().is_some_and(|line| option(line.text).is_some());
        let options = lines.take_while(|line| has_options && line.indent >= 4 && !line.text.is_empty());
        let length = options.last().map_or(spot.line.len(), |line| line.end());
        spot.has_later_line(slashes, |line| closes_fence(line, slashes))
            .then_some(Claim::Opens(length, Ending::Fence(slashes)))?
            .in_place()
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let mut lines = reader.text[bytes.clone()].lines();
        let Some((_, name, title)) = lines.next().and_then(head) else { return };
        let options = lines.filter_map(|line| option(line.trim_start_matches([' ', '\t', '>'])));
        let value = |key| options.clone().find(|option| option.0 == key).map(|option| option.1);
        let (is_open, kind) =
            (value("open").is_some_and(is_true), value("type").filter(|kind| split_name(kind).1.is_empty()));
        let (shape, title) = match (name, kind) {
            ("tab", _) => (Shape::TAB, Some(title)),
            ("details", None) => (Shape::Fold { open: is_open }, Some(title)),
            ("details", Some(kind)) => (Shape::Callout { kind, collapsed: Some(!is_open) }, Some(title)),
            ("admonition", _) => (Shape::callout(kind.unwrap_or("note")), Some(title)),
            ("caption" | "figure-caption" | "table-caption", _) => (Shape::Caption, None),
            ("html" | "define", _) => (Shape::PLAIN, None),
            _ if is_callout_kind(name) || !title.trim_ascii().is_empty() => (Shape::callout(name), Some(title)),
            _ => (Shape::Labelled(name), None),
        };
        reader.open_body(shape, bytes, title);
    }
}
