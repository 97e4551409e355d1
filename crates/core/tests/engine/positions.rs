//! From the page to the source, and back.

use mdrender_core::document::Document;
use mdrender_core::excerpt;
use mdrender_core::page::Page;
use mdrender_core::theme::Host;
use proptest::prelude::*;

use crate::support::{markdown, options, parse, seeded};

/// The row and byte column of `text` on the page.
fn find(page: &Page, text: &str) -> (usize, usize) {
    (0..page.row_count()).find_map(|row| Some((row, page.row(row).text.find(text)?))).unwrap()
}

fn check_round_trips(page: &Page, document: &Document) {
    for row in 0..page.row_count() {
        let text = page.row(row).text;
        for (byte_col, shown) in text.char_indices().filter(|(_, c)| *c != ' ') {
            let Some(bytes) = page.bytes_at(document, row, byte_col) else { continue };
            let (written, (line, col)) = (&document.source().text()[bytes], page.source_at(document, row, byte_col));
            let cell = page.cell_at(document, line, col);
            let there = page.row(cell.0).text[cell.1..].chars().next();
            // A bullet leads to the text beside it, and the `y` of `xy` for `$xy$` to the start of that formula.
            if written.chars().eq([shown]) {
                assert_eq!(there, Some(shown), "{text:?} leads to {written:?} and back to {cell:?}");
            }
            assert_eq!(page.source_at(document, cell.0, cell.1), (line, col), "{shown} in {text:?}");
        }
    }
}

/// Characters that each stand once in the source, inside any markup.
fn lettered() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const BLOCKS: &[(&str, &str)] = &[
        ("", ""), ("## ", " #"), ("> > - ", ""), ("1. [ ] ", ""), ("> [!tip] ", ""), (":::note ", "\n:::"), ("|.|.|\n|-|-:|\n|.| ", " |"),
        ("> - |.|\n>   |-|\n>   |", ""), ("<p align=center>", "</p>"), ("- ```\n  \t", "\n  ```"), (".[^1]\n\n[^1]: ", ""), ("<table><td>&lt;", "</table>"),
    ];
    #[rustfmt::skip]
    const RUNS: &[(&str, &str)] = &[
        ("", ""), ("", "  "), ("**", "**"), ("`", "`"), ("==", "=="), ("[", "](.)"), ("[[.|", "]]"), ("![", "](.)"), ("<b>", "</b>"), ("&amp;", "\\*"), ("%%.%%", ":+1:"),
    ];
    let block = (prop::sample::select(BLOCKS), prop::collection::vec((prop::sample::select(RUNS), 1..9_usize), 1..6));
    (prop::collection::vec(block, 1..4), prop::sample::select(&['\u{4e00}', '\u{410}'][..])).prop_map(
        |(blocks, first)| {
            let mut letters = (first..).filter(|c| c.is_alphabetic());
            let mut run = |((open, close), length): ((&str, &str), usize)| {
                format!("{open}{}{close}", letters.by_ref().take(length).collect::<String>())
            };
            blocks
                .into_iter()
                .map(|((before, after), runs)| {
                    let text = runs.into_iter().map(&mut run).collect::<Vec<_>>().join(" ");
                    format!("{before}{}{after}\n\n", if before.contains('|') { text.replace('|', "\\|") } else { text })
                })
                .collect()
        },
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_letter_leads_to_its_own_byte_and_back(text in lettered(), width in 16..60_usize) {
        let document = parse(&text);
        let mut page = Page::new(&document, options(width), Host::default());
        crate::properties::open_everything(&mut page, &document);
        for (byte, letter) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
            let (spot, cell) = (document.source().position(byte), find(&page, letter.encode_utf8(&mut [0; 4])));
            prop_assert_eq!(page.source_at(&document, cell.0, cell.1), spot, "{}", letter);
            prop_assert_eq!(page.cell_at(&document, spot.0, spot.1), cell, "{}", letter);
        }
    }

    #[test]
    fn any_character_leads_to_the_source_and_back(text in markdown(10), width in 8..70_usize) {
        let document = parse(&text);
        check_round_trips(&Page::new(&document, options(width), Host::default()), &document);
    }
}

#[test]
fn the_characters_of_each_sample_lead_to_the_source_and_back() {
    for (_, document, layout) in crate::notations::samples(44) {
        check_round_trips(&Page::new(&document, layout, Host::default()), &document);
    }
}

#[test]
fn a_selection_takes_the_delimiters_that_belong_to_it() {
    let document = parse("one **two three** [four](u) five\n\n```c\nsix\nseven\n```\n\n- eight\n- nine\n");
    let page = Page::new(&document, options(60), Host::default());
    let between = |first: &str, last: &str| {
        let end = find(&page, last);
        excerpt::of_characters(&page, &document, find(&page, first), (end.0, end.1 + last.len() - 1))
    };
    assert_eq!(between("two", "two"), "two");
    assert_eq!(between("two", "three"), "**two three**");
    assert_eq!(between("three", "fo"), "**two three** [four](u)");
    let rows =
        |first: &str, last: &str| excerpt::of_rows(&page, &document, find(&page, first).0..find(&page, last).0 + 1);
    assert_eq!(rows("six", "six"), "six\n");
    assert_eq!(rows("six", "eight"), "```c\nsix\nseven\n```\n\n- eight\n");
}
