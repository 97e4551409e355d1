//! Shorthands, and generators of awkward Markdown.

use std::path::{Path, PathBuf};

use mdrender_core::document::{Document, Note};
use mdrender_core::layout::LayoutOptions;
use mdrender_core::page::Page;
use mdrender_core::parse::{ParseOptions, Provenance};
use mdrender_core::theme::Host;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn parse(text: &str) -> Document {
    Document::parse(text.as_bytes(), ParseOptions::default()).unwrap()
}

/// As if `signs` were in a folder above.
pub fn with_signs<'a>(signs: impl IntoIterator<Item = &'a str>) -> ParseOptions {
    let signs = signs.into_iter().map(Into::into).collect();
    ParseOptions { provenance: Provenance { signs, ..Provenance::default() }, ..ParseOptions::default() }
}

/// With evidence of Pandoc, whose notations clash with others. The rest depends on what the text gives.
pub fn parse_all(text: &str) -> Document {
    Document::parse(text.as_bytes(), with_signs(["_quarto.yml"])).unwrap()
}

/// Fills in the notes of a document at `/v/own.md`, from names and texts.
pub fn embed(document: &mut Document, notes: &[(&str, &str)]) {
    let mut read = |_: &str, name: &str| {
        let (name, text) = notes.iter().find(|note| note.0 == name).ok_or("no such note")?;
        Ok(Note { path: format!("/v/notes/{name}.md"), text: text.as_bytes().into(), is_in_vault: false, remark: None })
    };
    document.embed("/v/own.md", &mut read, true);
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
    "<think>", "</think>", "<answer>", "</answer>",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "word", "word ", "another word ", " ", "  ", "*", "**", "_", "~~", "`", "==", "%%", "$", "$x^2$", "$$\\frac{a}{b}$$", "$5", "[", "]", "](u)",
    "[a]", "[b]", "[^n]", "[^m]", "![i](p.png)", "[[w|x]]", "![[e.png]]", " | ", "\\", "&amp;", "&#27;", "<b>", "</b>", "<br>", "<T>", "<sup>", "2",
    "</sup>", "<a href=u>", "</a>", "#tag ", ":tada:", "https://example.com/a/long/path?with=query&and=more", "日本語の文章を、", "「折り返す」。",
    "ｶﾞ", "é", "e\u{301}", "👩‍👩‍👧", "한국어", "\u{200b}", "\x1b[31m", "\0", "\t", "supercalifragilisticexpialidocious",
];

#[rustfmt::skip]
const SITE_LINES: &[&str] = &[
    "", "", "", "", "word", "# Head {#id}", "!!! note \"*t*\"", "??? tip", "=== \"a\"", "/// tip | t", "///", "    open: true", "import a from 'b'",
    "export const a = {", "}", "{/*", "*/}", "<Tabs items={['a']}>", "</Tabs>", "<Tab>", "</Tab>", "<Card title=\"t\"", "href=\"u\">", "</Card>", "/>",
    "::: code-group", "```c [n] {1} linenums=\"1\"", "```", "::: {.callout-tip}", "::: {.panel-tabset}", ":::", ": d", ":   d", "+---+---+", "| a | b |",
    "|日 | - é", "+===+===+", "```{note} a", ":::{figure} p", ":alt: é", "```{code-block} c", "```{list-table}", "* - a", "```{toctree}", "(a)=",
    "{{< highlight c >}}", "{{< /highlight >}}", "{{% tab a %}}", "{{% /tab %}}", "{% highlight c %}", "{% endhighlight %}", "{% raw %}", "\\[", "\\]", "=",
    "\\begin{align}", "\\end{align}", "[TOC]", "![[Note]]", "{: .c }", "<div>", "$$", "%%", "[a]: u",
    "{% hint style=\"tip\" %}", "{% endhint %}", "{% embed url=\"u\" %}", "{% endembed %}", "{% endraw %}", "<div markdown>", "</div>", "*[a]: b", "% c",
    "{::comment}", "{:/}", "{:toc}", "| é", "-- ---", "é  b", "a // [!code --]", "<Card a=\"b\">", "import 'a'", "word ^id-7",
];

#[rustfmt::skip]
const SITE_PIECES: &[&str] = &[
    "word ", "é", " ", "*", "`", "[", "]", "](", ")", "|", "$", "\\(", "\\)", "\\[", "\\]", "x_1", "^[an aside]", "^[", " ^id-7", "{.c}", "{#id}", "{", "}", "\"",
    "{width=5}", "![p|9](p)", "![[p.png|é|9]]", "<Tab>", "</Tab>", "<A b=\"c\" />", "<Link to=\"u\">", "</Link>", "{ref}`a <b>`", "{sub}`", "{{< a >}}", "{{< ", " >}}",
    "{{% /tab %}}", "{{ site.url }}", "{% ", " %}", "{/* c */}", "~2~", "^3^", "@fig-a", "{#fig-a}", "[@a]", "\u{fffc}", ":material-a:", "==", "<b>",
    "%%", "[[#^a]]", "++a+b++", "{{< figure src=p title=a alt=b >}}",
];

/// The notations of documentation sites, inside each other and inside containers.
fn site_line() -> impl Strategy<Value = String> {
    const MARGINS: &[&str] =
        &["", "", "", "", "", "", "    ", "    ", "  ", "\t", "        ", "> ", "- ", "1. ", "> - "];
    let (pieces, lines) =
        (prop::collection::vec(prop::sample::select(SITE_PIECES), 1..7), prop::sample::select(SITE_LINES));
    let content = prop_oneof![3 => lines.prop_map(str::to_owned), 1 => pieces.prop_map(|pieces| pieces.concat())];
    (prop::sample::select(MARGINS), content).prop_map(|(margin, content)| format!("{margin}{content}\n"))
}

pub fn line() -> impl Strategy<Value = String> {
    let pieces = prop::collection::vec(prop::sample::select(PIECES), 0..9);
    prop_oneof![
        (prop::sample::select(LINE_STARTS), pieces).prop_map(|(start, pieces)| format!("{start}{}\n", pieces.concat())),
        prop::sample::select(WHOLE_LINES).prop_map(|line| format!("{line}\n")),
    ]
}

pub fn markdown(most_lines: usize) -> impl Strategy<Value = String> {
    let mixed = prop::collection::vec(prop_oneof![9 => site_line(), 1 => line()], 0..=most_lines);
    prop_oneof![prop::collection::vec(line(), 0..=most_lines), mixed].prop_map(|lines| lines.concat())
}

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}
