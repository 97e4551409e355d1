//! A page as lines for a terminal or a pipe. A page's text has no control characters, so none but ours are written.

use std::fmt::Write;
use std::ops::Range;

use super::Look;
use crate::layout::RowView;
use crate::link::is_for_terminal;
use crate::page::Page;
use crate::style::Style;

const NOT_IN_ADDRESSES: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b' ');

pub fn plain(page: &Page, rows: Range<usize>) -> String {
    rows.fold(String::new(), |all, row| all + page.printed(row).trim_end_matches(' ') + "\n")
}

/// Every line ends with its styles and links closed, so that a pager can start anywhere.
pub fn coloured(page: &Page, rows: Range<usize>, mut look_of: impl FnMut(&[Style]) -> Look) -> String {
    let mut bytes = String::new();
    for row in rows {
        let (view, text) = (page.row(row), page.printed(row));
        let spans: Vec<_> = view.spans.iter().copied().chain(page.syntax_spans(row)).collect();
        let (mut look, mut url) = (Look::default(), "");
        for (range, styles) in (RowView { spans: &spans, ..view }).segment_bytes(0) {
            let link = page.row(row).links.iter().find(|link| link.bytes.contains(&range.start));
            let next_url = link.map(|link| &*link.url).filter(|url| is_for_terminal(url)).unwrap_or_default();
            if std::mem::replace(&mut url, next_url) != next_url {
                hyperlink(&mut bytes, url);
            }
            let next_look = look_of(&styles);
            if std::mem::replace(&mut look, next_look) != next_look {
                bytes += &look.sequence();
            }
            bytes += text.get(range).unwrap_or_default();
        }
        if !url.is_empty() {
            hyperlink(&mut bytes, "");
        }
        bytes += if look == Look::default() { "\n" } else { "\x1b[0m\n" };
    }
    bytes
}

/// An empty address ends a link. The sequence ends in BEL, as yazi takes no other end.
fn hyperlink(bytes: &mut String, url: &str) {
    _ = write!(bytes, "\x1b]8;;{}\x07", percent_encoding::utf8_percent_encode(url, NOT_IN_ADDRESSES));
}
