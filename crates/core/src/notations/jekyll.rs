//! The Liquid of Jekyll's pages: `{% tags %}`, and `{{ site.variables }}`.

use std::ops::Range;

use super::fence_options::apply_options;
use super::shared::lower::Shape;
use super::shared::pairs::words;
use super::shared::template::{RAW, ended_tag_name, in_html, is_in_address, label, tag_inner, tag_length, tag_name};
use super::{
    Claim, Claimed, Dialects, Ending, Found, Graded, Notation, ParseOptions, Prose, Reader, Spot, split_name, unquoted,
};
use crate::tree::{Code, Extent};

const SCOPES: [&str; 6] = ["site.", "page.", "include.", "layout.", "paginator.", "jekyll."];

pub struct Jekyll;

/// `{{ name }}` is also how many other things are written about.
fn is_variable(inner: &str) -> bool {
    SCOPES.iter().any(|scope| inner.starts_with(scope)) || inner.ends_with("_url") && inner.contains('|')
}

/// The path that a tag in an address stands for.
fn path_of(tag: &str) -> Option<String> {
    let (name, rest) = split_name(tag_inner(tag));
    match name {
        "link" => Some(format!("/{}", rest.trim_ascii().trim_start_matches('/'))),
        "post_url" => Some(format!("/_posts/{}", rest.trim_ascii())),
        "site" if matches!(rest, ".url" | ".baseurl" | ".github.url") => Some(String::new()),
        _ => unquoted(tag_inner(tag).split('|').next()?.trim_ascii()).map(Into::into),
    }
}

impl Notation for Jekyll {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let closer = [("{%", "%}"), ("{{", "}}")].into_iter().find(|ends| spot.line.starts_with(ends.0))?.1;
        let length = (!spot.before().ends_with(['{', '$'])).then(|| tag_length(spot, closer))??;
        let name = tag_name(spot.line);
        let is_alone = spot.starts_line && spot.ends_line(length);
        let in_sentence = |claim: Claim<'a>| {
            if is_in_address(spot) {
                claim.unmistakable(Dialects::JEKYLL)
            } else {
                claim.ambiguous(Dialects::JEKYLL | Dialects::GITBOOK)
            }
        };
        if spot.is_open(RAW) {
            return (name == "endraw").then_some(Claim::Closes(length, RAW))?.in_place();
        } else if closer == "}}" {
            return in_sentence(is_variable(tag_inner(spot.text(length))).then_some(Claim::Text(length))?);
        }
        let end = || spot.end_tag("{%", name, ended_tag_name).filter(|&end| end >= length);
        match name {
            "" if ended_tag_name(spot.line).is_none_or(str::is_empty) => None,
            RAW if is_alone && end().is_some() => {
                Claim::Opens(length, Ending::PlainTag(RAW)).unmistakable(Dialects::JEKYLL)
            }
            RAW if !is_alone => in_sentence(Claim::OpensText(length, RAW)),
            "highlight" | "comment"
                if spot.starts_line
                    && let Some(end) = end() =>
            {
                Claim::Block(end + spot.length_from(end, "%}")).unmistakable(Dialects::JEKYLL)
            }
            _ if is_alone => Claim::Block(length).unmistakable(Dialects::JEKYLL),
            _ => in_sentence(Claim::Text(length)),
        }
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        if has_body {
            return reader.open_body(Shape::PLAIN, bytes, None);
        }
        let written = &reader.text[bytes.clone()];
        let head = written.find("%}").map_or(written, |end| &written[..end + 2]);
        match (tag_name(written), written.rfind("{%").filter(|&end| end >= head.len())) {
            ("comment", Some(_)) => reader.push_hidden(bytes),
            ("highlight", Some(end)) => {
                let mut code =
                    Code { language: words(tag_inner(head)).nth(1).unwrap_or_default().into(), ..Code::default() };
                apply_options(split_name(tag_inner(head)).1, &mut code);
                reader.push_code(Extent::new(bytes.clone(), bytes.start + head.len()..bytes.start + end), code);
            }
            _ => _ = self.claimed_text(bytes, reader),
        }
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let written = &reader.text[bytes.clone()];
        let is_end_tag = written.starts_with("{%") && ended_tag_name(written).is_some();
        match tag_inner(written) {
            inner if inner == RAW || is_end_tag && !inner.contains(' ') => reader.push_markup(bytes),
            inner => reader.tree.text.push_label(&label(inner), None, bytes),
        }
        true
    }

    fn triggers(&self) -> &'static [u8] {
        b"{"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let variable =
            || in_html(prose, at, "{{", "}}").filter(|found| found.label.as_deref().is_some_and(is_variable));
        in_html(prose, at, "{%", "%}").or_else(variable)
    }

    fn address(&self, mut written: &str) -> Option<String> {
        let mut address = String::new();
        while let Some(start) = written.find('{') {
            let end = start + written[start..].find(if written[start..].starts_with("{%") { "%}" } else { "}}" })? + 2;
            address.extend([&written[..start], &path_of(&written[start..end])?]);
            written = &written[end..];
        }
        Some((address + written).replacen("//_", "/_", 1))
    }
}
