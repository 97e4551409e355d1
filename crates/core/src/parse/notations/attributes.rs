//! `{#id .class key=value}` and kramdown's `{: .class}`, after a heading, link, picture, `[span]` or paragraph.

use std::ops::Range;

use super::shared::pairs::{Pair, pairs, value_length, value_of, words};
use super::{Claim, Claimed, Notation, Reader, Spot, split_name};
use crate::parse::assemble::Container;
use crate::parse::rich_text::Length;

const LONGEST: usize = 2000;

pub struct Attributes;

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric) && text.chars().all(|c| c.is_alphanumeric() || "-_:./".contains(c))
}

/// What is between the braces, if all of it is attributes.
fn list(written: &str) -> Option<&str> {
    let inner = &written[1..written.len() - 1];
    let (inner, is_kramdown) = inner.strip_prefix(':').map_or((inner, false), |inner| (inner, true));
    let is_attribute = |Pair { key, value, is_quoted }| match key {
        // `{.5, .25}` is a set of numbers.
        "" if !is_quoted => match value.split_at_checked(1) {
            Some((".", class)) => is_name(class) && !class.starts_with(|c: char| c.is_ascii_digit()),
            Some(("#" | "=", name)) => is_name(name.trim_start_matches('\\')),
            _ => value == "-" || is_kramdown && split_name(value).1.is_empty(),
        },
        _ => key.starts_with(|c: char| c.is_ascii_alphabetic()) && is_name(key) && (is_quoted || !value.is_empty()),
    };
    let has_comma = || inner.matches(',').count() > pairs(inner).map(|pair| pair.value.matches(',').count()).sum();
    (!inner.trim_ascii().is_empty() && !inner.contains("\n\n") && pairs(inner).all(is_attribute) && !has_comma())
        .then_some(inner)
}

/// `{x=1}` could be prose, and counts only where it touches something.
fn is_unmistakable(written: &str) -> bool {
    written[1..].trim_ascii_start().starts_with([':', '#', '.']) || written.contains("=\"")
}

fn add_ids(list: &str, reader: &mut Reader) {
    let ids = words(list).filter_map(|word| word.strip_prefix('#')).chain(value_of(list, &["id"]));
    ids.for_each(|id| reader.tree.add_target(id.into()));
}

impl Notation for Attributes {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Claim<'a>> {
        let first = spot.line[1..].trim_ascii_start();
        let is_likely = first.is_empty() && !spot.starts_line
            || first.starts_with([':', '#', '.', '=', '-'])
            || split_name(first).1.starts_with('=');
        (is_likely && !spot.before().ends_with(['$', '{', '\\'])).then_some(())?;
        let length = spot.search("}", |text| {
            let text = &text[..text.floor_char_boundary(LONGEST)];
            value_length(text).ok_or(text.len())
        })?;
        let written = Some(spot.text(length)).filter(|written| list(written).is_some())?;
        if spot.starts_line {
            return (spot.ends_line(length) && is_unmistakable(written) && !spot.in_paragraph)
                .then_some(Claim::Block(length));
        }
        let touches = spot.before().ends_with([')', ']', '`', '*', '_', ':', '>', '~', '$']);
        (touches || written.starts_with("{:") || spot.ends_line(length)).then_some(Claim::Text(length))
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        add_ids(list(&reader.text[bytes.clone()]).unwrap_or_default(), reader);
        reader.push_markup(bytes);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let (written, before) = (&reader.text[bytes.clone()], &reader.text[..bytes.start]);
        let is_in_heading = matches!(reader.tree.containers().next(), Some(Container::Heading(_)));
        let (list, text) = (list(written).unwrap_or_default(), &mut reader.tree.text);
        let is_attached =
            text.follows_run(before.trim_end_matches(' ').len()) || before.ends_with(']') && text.drop_brackets();
        if !(is_attached || is_unmistakable(written) || is_in_heading && before.ends_with(' ')) {
            return false;
        }
        if let Some(image) = text.image_before() {
            let length = |key| value_of(list, &[key]).and_then(Length::parse);
            (image.width, image.height) = (length("width").or(image.width), length("height").or(image.height));
        }
        add_ids(list, reader);
        reader.push_markup(bytes);
        true
    }
}
