//! Text with its highlights and links, as callers hold it. They may change it and hand it back.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::style::{Span, Style};
use crate::text::{printable_char, safe_url};
use crate::tree::{Image, Link, Pieces, RichText};

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Styled {
    pub text: String,
    pub highlights: Vec<Highlight>,
    pub links: Vec<LinkSpan>,
    #[serde(rename = "_images", skip_serializing_if = "Vec::is_empty")]
    images: Vec<LinkSpan>,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Highlight {
    col: i64,
    /// -1 is the end of the text.
    end_col: i64,
    hl: String,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct LinkSpan {
    col_start: i64,
    col_end: i64,
    url: String,
}

impl Styled {
    pub fn push(&mut self, text: &str, style: Option<Style>) {
        let start = self.text.len();
        self.text.push_str(text);
        style.into_iter().for_each(|style| self.highlight(start..self.text.len(), style));
    }

    pub fn highlight(&mut self, bytes: Range<usize>, style: Style) {
        self.highlights.push(Highlight {
            col: bytes.start as i64,
            end_col: bytes.end as i64,
            hl: style.api_group().into(),
        });
    }

    /// On one line: a forced break becomes a space.
    pub fn push_text(&mut self, inline: &RichText) {
        let by = self.text.len();
        let span = |bytes: &Range<usize>, url: &str| LinkSpan {
            col_start: (bytes.start + by) as i64,
            col_end: (bytes.end + by) as i64,
            url: url.into(),
        };
        self.text.push_str(&inline.text.replace('\n', " "));
        inline.spans.iter().for_each(|span| self.highlight(span.bytes().start + by..span.bytes().end + by, span.style));
        self.links.extend(inline.links.iter().map(|link| span(&link.bytes, &link.url)));
        self.images.extend(inline.images.iter().map(|image| span(&image.bytes, &image.url)));
    }

    /// Offsets are moved to the nearest characters, and control characters are blanked without moving any.
    pub fn to_text(&self, line: u32) -> RichText {
        let blanked = |c: char| if printable_char(c) == c { c.to_string() } else { " ".repeat(c.len_utf8()) };
        let text: String = self.text.chars().map(blanked).collect();
        let bytes = |start: i64, end: i64| {
            let end = text.ceil_char_boundary(usize::try_from(end).unwrap_or(usize::MAX));
            text.floor_char_boundary(start.max(0) as usize).min(end)..end
        };
        let mut spans: Vec<_> = self
            .highlights
            .iter()
            .map(|span| Span::new(bytes(span.col, span.end_col), Style::named(&span.hl)))
            .collect();
        spans.sort_by_key(|span| span.start);
        let mut links: Vec<_> = self
            .links
            .iter()
            .map(|link| Link { bytes: bytes(link.col_start, link.col_end), url: safe_url(&link.url).into() })
            .collect();
        links.sort_by_key(|link| link.bytes.start);
        let image = |image: &LinkSpan| Image {
            bytes: bytes(image.col_start, image.col_end),
            url: image.url.as_str().into(),
            ..Image::default()
        };
        let images = self.images.iter().map(image).collect();
        RichText {
            spans: spans.into(),
            links: links.into(),
            images,
            pieces: Pieces::on_line(line),
            text,
            ..RichText::default()
        }
    }
}
