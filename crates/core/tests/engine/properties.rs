//! What holds for every document at every width.

use mdrender_core::document::Document;
use mdrender_core::layout::{LayoutOptions, Overflow, RegionKind, Switch, Toggle};
use mdrender_core::page::Page;
use mdrender_core::parse::ParseOptions;
use mdrender_core::text::Ruler;
use mdrender_core::theme::{Host, Theme};
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use crate::support::{markdown, page, parse_all, rows, seeded};

fn assert_well_formed(page: &Page, width: usize, source_lines: u32) {
    for row in 0..page.row_count() {
        let text = &page.row(row).padded_text();
        assert!(page.ruler().width(text) <= width, "row {row} is too wide: {text:?}");
        assert!(!text.contains(char::is_control), "row {row} holds a control character: {text:?}");
        for bytes in page
            .row(row)
            .spans
            .iter()
            .map(|span| span.bytes())
            .chain(page.row(row).links.iter().map(|link| link.bytes.clone()))
        {
            assert!(text.get(bytes.clone()).is_some_and(|part| !part.is_empty()), "{bytes:?} does not fit {text:?}");
        }
        assert!(page.row(row).links.iter().all(|link| !link.url.contains(char::is_control)));
        assert!(page.row(row).lines.end <= source_lines.max(1), "row {row} maps past the source");
    }
    for line in 0..source_lines {
        let rows = page.rows_of(line);
        assert!(!rows.is_empty() && rows.end <= page.row_count(), "line {line} maps to {rows:?}");
    }
}

pub fn open_everything(page: &mut Page, document: &Document) {
    let toggles = page.regions(0..page.row_count()).filter_map(|(_, base, kind)| match kind {
        RegionKind::Toggle(toggle) => Some(Toggle { line: base + toggle.line, open: true, ..*toggle }),
        RegionKind::CutTable { .. } => Some(Toggle { switch: Switch::Cut, line: base, open: true }),
        _ => None,
    });
    toggles.collect::<Vec<_>>().into_iter().for_each(|toggle| page.set(toggle));
    page.update(document);
}

/// Words in the containers and styles that must keep them all.
fn worded() -> impl Strategy<Value = (String, Vec<String>)> {
    const WRAPPERS: &[(&str, &str)] = &[
        ("", ""),
        ("## ", ""),
        ("> > - **", "**"),
        ("1. [", "](url)"),
        ("- [x] `", "`"),
        ("> [!tip]\n> ==", "=="),
        ("> - | . | . | . |\n>   |-|-|-|\n>   | . | ", " | . |"),
        ("| ", " | . |\n|-|-|\n| | . |"),
        ("<p align=center><b>", "</b></p>"),
    ];
    let words = prop::collection::vec("[a-z]{1,30}|[あ-ん一-十]{1,20}", 1..12);
    prop::collection::vec((prop::sample::select(WRAPPERS), words), 1..5).prop_map(|blocks| {
        let text =
            blocks.iter().map(|((before, after), words)| format!("{before}{}{after}\n\n", words.join(" "))).collect();
        (text, blocks.into_iter().flat_map(|(_, words)| words).collect())
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn rows_fit_and_spans_lie_on_characters(text in markdown(14), width in 8..70_usize, variant in 0..8) {
        let document = parse_all(&text);
        let options = LayoutOptions {
            width,
            table_overflow: if variant & 1 == 0 { Overflow::Wrap } else { Overflow::Truncate },
            theme: Theme { nerd_font: variant & 2 == 0, ..Theme::default() },
            ..LayoutOptions::default()
        };
        let ruler = if variant & 4 == 0 { Ruler::default() } else { Ruler::with_oracle(|text| Some(text.width_cjk()), false) };
        let mut page = Page::new(&document, options, Host { ruler, ..Host::default() });
        assert_well_formed(&page, width, document.source().line_count());
        open_everything(&mut page, &document);
        assert_well_formed(&page, width, document.source().line_count());
    }

    #[test]
    fn any_bytes_are_a_document(bytes in prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(&b"\r\n>-`<|$ "[..])], 0..200)) {
        let document = Document::parse(&bytes[..], ParseOptions::default()).unwrap();
        assert_well_formed(&Page::new(&document, LayoutOptions::default(), Host::default()), 80, document.source().line_count());
    }

    #[test]
    fn no_word_is_lost((text, words) in worded(), width in 8..60_usize) {
        let shown = rows(&page(&text, width)).concat().replace("Tip", "");
        let letters: String = shown.chars().filter(|c| c.is_alphabetic()).collect();
        prop_assert_eq!(letters, words.concat());
    }
}
