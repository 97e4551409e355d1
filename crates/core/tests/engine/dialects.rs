//! When a notation counts, and that it keeps its words when it does.

use mdrender_core::document::Document;
use mdrender_core::page::Page;
use mdrender_core::parse::{ParseOptions, Provenance};
use mdrender_core::theme::Host;

use crate::support::{options, parse, rows, with_signs};

/// The page's text, with single spaces.
fn shown(text: &str, parsing: ParseOptions) -> String {
    let document = Document::parse(text, parsing).unwrap();
    let mut page = Page::new(&document, options(200), Host::default());
    page.open_all(&document);
    rows(&page).join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn plainly(text: &str) -> String {
    shown(text, ParseOptions::default())
}

#[test]
fn prose_that_resembles_a_notation_is_shown_as_written() {
    for text in [
        "It returns {:ok} or {:error} here.",
        "/users/{:id}/posts",
        "Query up{job=\"api\"}",
        "Query rate(a[5m]){job=\"api\"} and a[5m]{job=\"api\"}",
        "{job=\"api\"}",
        "{:ok}",
        "The %%time magic times a cell, while %%bash runs it.",
        "Both x %% 2 and y %% 3 are odd.",
        "%% One comment\n%% Another",
        "Run git log feature ^master",
        "import \"fmt\"",
        "export const A = 1\nProse under it.",
        "Wrap it in <Provider> and close with </Provider>.",
        "<Provider> opens it and </Provider> closes it.",
        "Put it between <script> and </script> tags.",
        "The pid is $$ and make wants $$ too.",
        "From $HOME to PATH$ and back.",
        "::: a line with colons\n\nMore.",
        "Write {/* a note */} or {% if user %} or {{ site.title }} there.",
        "% of users",
        "| a line",
    ] {
        assert_eq!(plainly(text), text.split_whitespace().collect::<Vec<_>>().join(" "));
    }
    assert_eq!(plainly(r"in \[0, n+1\] that matches \[^a-z\]"), "in [0, n+1] that matches [^a-z]");
}

/// An ambiguous form, what is left of it in its dialect, a sign, and an unmistakable use.
const AMBIGUOUS: &[(&str, &str, &str, &str)] = &[
    ("A line. ^id-7", "A line.", ".obsidian", "[[#^other]]"),
    ("a %% b %% c", "a c", ".obsidian", "![[Note]]"),
    ("import A from \"b\"\n\nText", "Text", "astro.config.mjs", "<Tabs>\n</Tabs>"),
    ("a <Term>b</Term> c", "a b c", ".vitepress", "<Note>\nd\n</Note>"),
    ("CO~2~", "CO₂", "_quarto.yml", "::: {.a}\nb\n:::"),
    ("% note\n\nText", "Text", "conf.py", "(label)="),
    ("Press {{< kbd Ctrl C >}}", "Press Ctrl C", "hugo.toml", "{{< toc >}}"),
    ("By {{ page.author }}", "By page.author", "_config.yml", "{% include a.html %}"),
    ("Item {: .wide }", "Item", "mkdocs.yml", "!!! note\n    a"),
];

#[test]
fn an_ambiguous_form_counts_with_any_evidence_of_its_own_dialect() {
    for &(text, expected, sign, witness) in AMBIGUOUS {
        assert_ne!(plainly(text), expected);
        assert_eq!(shown(text, with_signs([sign])), expected);
        assert!(plainly(&format!("{text}\n\nEND\n\n{witness}")).starts_with(&format!("{expected} END")), "{text}");
        let in_code = plainly(&format!("{text}\n\nEND\n\n```\n{witness}\n```"));
        assert!(in_code.starts_with(&plainly(text)), "{in_code}");
    }
    assert_eq!(shown("A line. ^id-7", with_signs(["mkdocs.yml", "hugo.toml.bak"])), "A line. ^id-7");
    let switched_on = ParseOptions { notations: [("block_id".into(), true)].into(), ..ParseOptions::default() };
    assert_eq!(shown("a %% b %% c ^id-7", switched_on), "a %% b %% c");
}

#[test]
fn evidence_that_an_edit_adds_or_removes_acts_far_away() {
    for &(text, _, _, witness) in AMBIGUOUS {
        let far = format!("{text}\n\n{}", format!("{}\n\n", "word ".repeat(500)).repeat(4));
        let (mut document, end) = (parse(&far), far.lines().count() as u32);
        document.edit(end..end, witness.as_bytes()).unwrap();
        assert_eq!(document.chunks(), parse(&format!("{far}{witness}")).chunks());
        document.edit(end..u32::MAX, b"").unwrap();
        assert_eq!(document.chunks(), parse(&far).chunks());
    }
}

#[test]
fn a_document_says_which_dialects_are_on_and_why() {
    let provenance = Provenance {
        file_name: "a.MDX".into(),
        filetype: "markdown.pandoc".into(),
        signs: vec!["/v/.obsidian".into()],
    };
    let parsing = ParseOptions { provenance, notations: [("hugo".into(), true)].into(), ..ParseOptions::default() };
    let evidence = Document::parse("a\n\n!!! note\n    b", parsing).unwrap().evidence();
    assert_eq!(
        evidence.iter().map(|found| format!("{}: {}", found.name, found.reason)).collect::<Vec<_>>(),
        [
            "Obsidian: /v/.obsidian",
            "MkDocs: its use on line 3",
            "MDX: the extension .MDX",
            "Pandoc: the filetype markdown.pandoc",
            "hugo: the `notations` option"
        ]
    );
}

#[test]
fn a_notation_that_counts_keeps_its_words() {
    for (sign, text, expected) in [
        ("", "%% a\nb %% shown", "shown"),
        ("", "{% raw %}\n{{ site.url }} {% if a %}\n{% endraw %}", "{{ site.url }} {% if a %}"),
        ("", "!!! warning Do not use \"foo\"\n    a", "Do not use \"foo\" │ a"),
        ("", "!!! note inline_code matters\n    a", "inline_code matters │ a"),
        ("", "!!! note inline end \"Title\"\n    a", " Title │ a"),
        ("", ":::info{title=\"T\"}\na\n:::", " T │ a"),
        ("", "::: a line with colons\nb\n:::", " a line with colons │ b"),
        ("", "<Card title=\"T\" description=\"Said\" icon=\"x\">\nBody\n</Card>", "T Said Body"),
        ("", "[[Stock [draft] list]]", "Stock [draft] list"),
        (".vitepress", "export const A = 1\nProse under it.", "Prose under it."),
        (".vitepress", "a <Tooltip tip=\"Said\">b</Tooltip>", "a (Said) b"),
        ("mkdocs.yml", "It returns {:ok} for up{job=\"api\"}", "It returns {:ok} for up{job=\"api\"}"),
        (".obsidian", "The %%time magic, while %%bash runs it.", "The %%time magic, while %%bash runs it."),
    ] {
        let shown = shown(text, with_signs([sign]));
        let is_in_callout = shown.starts_with('│');
        assert!(if is_in_callout { shown.ends_with(expected) } else { shown == expected }, "{text:?} shows {shown:?}");
    }
}

#[test]
fn githubs_markdown_has_no_dialect() {
    let text = "a %%b%% ==c== [[d]]\n\n:::note\ne\n:::\n\n`f`{.g} **h**";
    let parsing = ParseOptions { is_github_only: true, ..with_signs([".obsidian"]) };
    assert_eq!(shown(text, parsing), "a %%b%% ==c== [[d]] :::note e ::: f{.g} h");
}
