//! The addresses of links, written out for where a link cannot be followed.

use std::borrow::Cow;

use serde::Deserialize;

use super::canvas::Setting;
use crate::link::{Destination, destination, is_for_terminal};
use crate::style::Style;
use crate::text::printable;
use crate::tree::{Link, RichText};

/// The links that have their address after their text.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Addresses {
    #[default]
    None,
    /// Those that a terminal is not given as hyperlinks.
    Unlinked,
    All,
}

fn needs_address(link: &Link, text: &str, addresses: Addresses) -> bool {
    let is_own_text = ["", "mailto:", "http://"].iter().any(|lead| link.url.strip_prefix(lead) == Some(text));
    let leads_outside = !matches!(destination(&link.url), Destination::Anchor { .. } | Destination::Note { .. });
    leads_outside
        && !is_own_text
        && !link.url.is_empty()
        && (addresses == Addresses::All || !is_for_terminal(&link.url))
}

impl Setting<'_> {
    /// `text` as it is shown: with its icons, and the addresses that are asked for.
    pub fn dressed<'t>(&self, text: &'t RichText) -> Cow<'t, RichText> {
        let (text, addresses) = (self.options.theme.with_icons(text), self.options.addresses);
        if addresses == Addresses::None || text.links.is_empty() {
            return text;
        }
        let links = text.links.iter().filter(|link| needs_address(link, &text.text[link.bytes.clone()], addresses));
        let mut remarks: Vec<_> = links.map(|link| (link.bytes.end, format!(" ({})", printable(&link.url)))).collect();
        remarks.sort_by_key(|(offset, _)| *offset);
        Cow::Owned(text.with_remarks(&remarks, Style::MUTED))
    }
}
