//! The blocks of GitBook and Markdoc: `{% hint style="tip" %}` to `{% endhint %}`, or `{% callout %}` to `{% /callout %}`.

use super::shared::lower::Shape;
use super::shared::pairs::{pairs, value_of};
use super::shared::remarks::remarks;
use super::shared::template::{RAW, ended_tag_name, shape_of, tag_inner, tag_length, tag_name};
use super::{Claim, Claimed, Dialects, Ending, Graded, Notation, Reader, Spot};

/// They only arrange their content, or give it a title.
const WRAPPERS: [&str; 9] =
    ["stepper", "step", "column", "code", "content-ref", "updates", "update", "card", "cardgrid"];
/// They stand for something at an address, and may have a caption for a body.
const EMBEDS: [&str; 2] = ["embed", "file"];

pub struct GitBook;

impl Notation for GitBook {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if !spot.line.starts_with("{%") || spot.is_open(RAW) {
            return None;
        }
        let length = tag_length(spot, "%}")?;
        if let Some(name) = ended_tag_name(spot.line).filter(|name| spot.is_open(name)) {
            return Claim::Closes(length, name).in_place();
        }
        let name = tag_name(spot.line);
        let is_known = WRAPPERS.contains(&name) || EMBEDS.contains(&name) || shape_of(name, "").is_some();
        if !is_known || !spot.starts_line {
            return None;
        }
        // Most embeds have no end tag, so one that is far away is another's.
        let is_own =
            |&end: &usize| end >= length && !(EMBEDS.contains(&name) && spot.text(end)[length..].contains("{%"));
        match spot.end_tag("{%", name, ended_tag_name).filter(is_own) {
            Some(_) => Claim::Opens(length, Ending::Tag(name)).unmistakable(Dialects::GITBOOK),
            None if EMBEDS.contains(&name) && spot.ends_line(length) => Claim::Block(length).in_place(),
            None => None,
        }
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        let written = &reader.text[bytes.clone()];
        let name = tag_name(written);
        let arguments = tag_inner(written).get(name.len()..).unwrap_or_default().trim_end_matches('/');
        let title = if EMBEDS.contains(&name) {
            let address = value_of(arguments, &["url", "src"]);
            reader.tree.text.push_label(address.unwrap_or(name), address, bytes.clone());
            if has_body {
                reader.open_body(Shape::PLAIN, bytes.end..bytes.end, None);
            }
            None
        } else {
            let (shape, title) = shape_of(name, arguments).unwrap_or((Shape::PLAIN, None));
            reader.open_body(shape, bytes.clone(), title);
            title
        };
        reader.push_remarks(&remarks(pairs(arguments), &[title]), &bytes);
    }
}
