//! Bare URLs and mail addresses, as GitHub links them.

use linkify::{LinkFinder, LinkKind};

use super::{Found, Meaning, Notation, ParseOptions, Prose};
use crate::text::is_unspaced;

pub struct BareLink;

fn sign(text: &str) -> Option<&'static str> {
    ["://", "www.", "@"].into_iter().find(|sign| text.contains(sign))
}

/// One pass with no early exit, so that it vectorises.
fn may_have_sign(text: &[u8]) -> bool {
    let is_sign = |a: u8, b: u8| (a == b'@') | (a == b':') & (b == b'/') | (a == b'w') & (b == b'w');
    text.iter().zip(text.get(1..).unwrap_or_default()).fold(false, |found, (&a, &b)| found | is_sign(a, b))
}

impl Notation for BareLink {
    fn searches_prose(&self) -> bool {
        true
    }

    fn search_prose(&self, prose: &Prose, _: &ParseOptions, found: &mut Vec<Found>) {
        if prose.in_link || !may_have_sign(prose.text.as_bytes()) {
            return;
        }
        // CJK text touches an address on both sides, with no space.
        let is_stop = |c| matches!(c, ' ' | '\u{3000}'..='\u{303f}' | '\u{ff01}'..='\u{ff20}');
        let mut end = 0;
        for word in prose.text.split_inclusive(is_stop) {
            end += word.len();
            let Some(sign) = sign(word) else { continue };
            let lead = word.split(sign).next().unwrap_or_default().trim_end_matches(|c| !is_unspaced(c)).len();
            let start = end - word.len() + lead;
            for link in
                LinkFinder::new().url_must_have_scheme(sign != "www.").links(word[lead..].trim_end_matches(is_stop))
            {
                let url = match link.as_str() {
                    address if *link.kind() == LinkKind::Email => format!("mailto:{address}"),
                    address if address.starts_with("www.") => format!("http://{address}"),
                    address if ["http://", "https://", "ftp://"].iter().any(|s| address.starts_with(s)) => {
                        address.into()
                    }
                    _ => continue,
                };
                found.push(Found::bare(start + link.start()..start + link.end(), Meaning::Link(url)));
            }
        }
    }
}
