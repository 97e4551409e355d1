//! `[^label]` for a footnote that a caller of the API says is defined outside the text.

use super::{Found, Meaning, Notation, ParseOptions, Prose, bracketed};

pub struct OutsideFootnote;

impl Notation for OutsideFootnote {
    fn triggers(&self) -> &'static [u8] {
        b"["
    }

    fn in_prose(&self, prose: &Prose, at: usize, options: &ParseOptions) -> Option<Found> {
        let label = bracketed(prose.text[at..].strip_prefix("[^").filter(|_| !prose.in_link)?, "]")?;
        let number = *options.footnote_map.get(label)?;
        Some(Found::bare(at..at + label.len() + 3, Meaning::Footnote { label: label.to_owned(), number }))
    }
}
