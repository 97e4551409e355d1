//! Shorthands, and generators of awkward Markdown.

use mdrender_core::layout::{LayoutOptions, Page};
use mdrender_core::parse::{Document, ParseOptions};
use mdrender_core::theme::Host;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn parse(text: &str) -> Document {
    Document::parse(text.as_bytes(), ParseOptions::default()).unwrap()
}

pub fn options(width: usize) -> LayoutOptions {
    LayoutOptions { width, indent: String::new(), ..LayoutOptions::default() }
}

pub fn page(text: &str, width: usize) -> Page {
    Page::new(&parse(text), options(width), Host::default())
}

pub fn rows(page: &Page) -> Vec<String> {
    page.texts(0..page.row_count()).map(str::to_owned).collect()
}

/// Seeded, so that a failure repeats. `PROPTEST_CASES` asks for a longer search.
pub fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..ProptestConfig::default()
    }
}

#[rustfmt::skip]
const LINE_STARTS: &[&str] = &[
    "", "", "", "", "", "", "# ", "### ", "> ", "> > ", "- ", "  - ", "1. ", "    ", "  ", "\t", "- [ ] ", "- [-] ", "> [!tip]- ",
    "> [!NOTE]", "| ", "[a]: /url", "[b]: <x> 'title'", "[^n]: ", "[^m]: ", "key: ",
];

#[rustfmt::skip]
const WHOLE_LINES: &[&str] = &[
    "", "", "", "", "", "", "```", "```lua", "~~~", "---", "===", "+++", "...", "$$", "%%", ":::note", ":::details d", ":::",
    "| a | b |\n|---|:-:|", "<details>", "<summary>s</summary>", "</details>", "<div align=center>", "</div>", "<!--", "-->",
    "<table><tr><td colspan=2>", "<td rowspan=2>", "<tr>", "</table>", "<pre>", "</pre>", "<ul><li>", "<h2 align=right>", "<dl><dt>t<dd>",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "word", "word ", "another word ", " ", "  ", "*", "**", "_", "~~", "`", "==", "%%", "$", "$x^2$", "$$\\frac{a}{b}$$", "$5", "[", "]", "](u)",
    "[a]", "[b]", "[^n]", "[^m]", "![i](p.png)", "[[w|x]]", "![[e.png]]", " | ", "\\", "&amp;", "&#27;", "<b>", "</b>", "<br>", "<T>", "<sup>", "2",
    "</sup>", "<a href=u>", "</a>", "#tag ", ":tada:", "https://example.com/a/long/path?with=query&and=more", "日本語の文章を、", "「折り返す」。",
    "ｶﾞ", "é", "e\u{301}", "👩‍👩‍👧", "한국어", "\u{200b}", "\x1b[31m", "\0", "\t", "supercalifragilisticexpialidocious",
];

pub fn line() -> impl Strategy<Value = String> {
    let pieces = prop::collection::vec(prop::sample::select(PIECES), 0..9);
    prop_oneof![
        (prop::sample::select(LINE_STARTS), pieces).prop_map(|(start, pieces)| format!("{start}{}\n", pieces.concat())),
        prop::sample::select(WHOLE_LINES).prop_map(|line| format!("{line}\n")),
    ]
}

pub fn markdown(most_lines: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(line(), 0..=most_lines).prop_map(|lines| lines.concat())
}
