//! Printing a text while it arrives.

use mdrender_core::document::{Document, Printable, Progress};
use mdrender_core::page::Page;
use mdrender_core::terminal::print::plain;
use mdrender_core::theme::Host;
use proptest::prelude::*;

use crate::support::{markdown, options, parse, seeded};

fn whole_page(document: &Document) -> Page {
    let mut page = Page::new(document, options(60), Host::default());
    page.open_all(document);
    page
}

/// What is printed after each line, and then at the end.
fn streamed(text: &str) -> Vec<String> {
    let (mut document, mut progress) = (parse(""), Progress::default());
    let print = |line: Option<&str>| {
        document.edit(u32::MAX..u32::MAX, line.unwrap_or_default().as_bytes()).unwrap();
        let page = whole_page(&document);
        let text = |printable| match printable {
            Printable::Lines(lines) => plain(&page, page.row_from(lines.start)..page.row_from(lines.end)),
            Printable::Link { label, url } => format!("{label}={url}\n"),
        };
        progress.advance(&document, line.is_none()).into_iter().map(text).collect()
    };
    text.split_inclusive('\n').map(Some).chain([None]).map(print).collect()
}

fn at_once(text: &str) -> String {
    let page = whole_page(&parse(text));
    plain(&page, 0..page.row_from(u32::MAX))
}

/// What has been printed before the end.
fn so_far(text: &str) -> String {
    streamed(text).split_last().unwrap().1.concat()
}

#[test]
fn a_block_is_printed_once_nothing_can_go_on_with_it() {
    for finished in [
        "### h\n",
        "a\n\n",
        "```\nx\n```\n",
        "> a\n\n",
        "|a|b|\n|-|-|\n|c|d|\n\n",
        "a\n\n***\n",
        "$$\nx\n$$\n\n",
        "- a\n\nb\n\n",
        "<think>\na\n</think>\n",
        "`[^a]`, [@me](u) and List<Item> for $5\n\n",
        "\\[\nx^2\n\\]\n\n",
    ] {
        assert_eq!(so_far(finished), at_once(finished), "{finished}");
    }
    for open in
        ["a\n", "- a\n\n", "```\nx\n\n", "    x\n\n", "|a|\n|-|\n", "a[^1]\n\nb\n\n", "---\na: b\n\n", "[TOC]\n\n# a\n"]
    {
        assert_eq!(so_far(open), "", "{open}");
    }
}

#[test]
fn a_link_that_is_defined_later_is_listed_there() {
    let text = "[a][Late  one] [b]\n\n[late one]: u\n[unused]: v\n\n[late one]\n";
    assert_eq!(streamed(text).concat(), "[a][Late one] [b]\nlate one=u\n\nlate one\n");
}

#[test]
fn each_sample_is_the_same_streamed_and_whole() {
    for (name, document, _) in crate::notations::samples(60) {
        let text = document.source().text();
        if document.link_definitions().count() == 0 {
            assert_eq!(streamed(text).concat(), at_once(text), "{name}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_text_is_the_same_streamed_and_whole(text in markdown(12)) {
        if parse(&text).link_definitions().count() == 0 {
            prop_assert_eq!(streamed(&text).concat(), at_once(&text));
        }
    }
}
