//! Texts of which only a part is parsed: the head of a long one, and what fits of a dense one.

use proptest::prelude::*;

use crate::support::{markdown, page, parse, parse_all, rows, seeded};

fn filler() -> String {
    format!("\n{}\n\nword\n", "word ".repeat(500))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_head_that_depends_on_nothing_is_read_as_in_the_whole(
        (top, middle, rest) in (markdown(4), markdown(4), markdown(20)),
        has_brackets in any::<bool>(),
    ) {
        let top = if has_brackets { top } else { top.replace(']', "") };
        let (end, text) = (top.lines().count() as u32, top + &filler() + &middle);
        let (head, whole) = (parse_all(&text), parse_all(&(text + &rest)));
        if !head.depends_on_later_text(end) {
            prop_assert_eq!(head.groups_on(&(0..end)).collect::<Vec<_>>(), whole.groups_on(&(0..end)).collect::<Vec<_>>());
            prop_assert_eq!(head.footnotes_on(&(0..end)), whole.footnotes_on(&(0..end)));
        }
    }
}

#[test]
fn a_head_depends_on_what_later_text_could_define_or_close() {
    let depends = |top: &str| parse(&format!("{top}\n{}", filler())).depends_on_later_text(1);
    for top in ["# *a*", "[a](b) ![c](d.png)", "- a", "---\na: b\n---", "| a |\n|-|"] {
        assert!(!depends(top), "{top}");
    }
    for top in ["[a]", "[a](b c)", "a[^b](c)", "[TOC]", "---\na: b", "<div>", "```", "<Tabs>", "%%"] {
        assert!(depends(top), "{top}");
    }
}

#[test]
fn what_is_too_dense_is_shown_as_it_is_written() {
    // The first fills the tree, and the second the parser.
    for dense in ["![a](b)".repeat(600_000), "[".repeat(8_000_000)] {
        let shown = rows(&page(&format!("*top*\n\n{dense}\n\n*end*\n"), 80));
        assert_eq!(shown[..3], ["top", "", " Too much markup: the rest is shown as it is written"]);
        assert!(shown[3][1..].starts_with(&dense[..70]));
        assert_eq!(shown[4..], [" ", " *end*"]);
    }
}

#[test]
fn a_text_is_rendered_again_once_its_dense_part_is_gone() {
    let mut document = parse(&format!("*top*\n\n{}\n\n*end*\n", "[".repeat(8_000_000)));
    document.edit(2..3, b"word\n").unwrap();
    assert_eq!(document.chunks(), parse("*top*\n\nword\n\n*end*\n").chunks());
}
