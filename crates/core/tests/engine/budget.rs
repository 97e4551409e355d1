//! Texts with more markup than the budget allows.

use crate::support::{page, parse, rows};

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

#[test]
fn the_count_is_of_blocks_and_goes_down_when_text_is_deleted() {
    let mut document = parse("top\n\n");
    let before = document.node_count();
    for _ in 0..10 {
        document.edit(2..2, "word\n\n".repeat(100).as_bytes()).unwrap();
    }
    assert!((1000..1100).contains(&document.node_count()), "{}", document.node_count());
    for _ in 0..10 {
        document.edit(2..202, b"").unwrap();
    }
    assert_eq!(document.node_count(), before);
}
