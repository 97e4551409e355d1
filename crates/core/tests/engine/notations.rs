//! Each file in `notations/` is rendered and compared with its snapshot: the rows, then what is styled or linked.

use std::fmt::Write;

use mdrender_core::document::Document;
use mdrender_core::layout::LayoutOptions;
use mdrender_core::page::Page;
use mdrender_core::parse::{Autolink, ParseOptions};
use mdrender_core::style::Style;
use mdrender_core::theme::{CustomCallout, CustomTask, Host, Theme};
use mdrender_core::tree::Length;

use crate::support::{embed, options, page, rows, with_signs};

/// Each sample's name and document, and the options to show it with.
pub fn samples(width: usize) -> Vec<(String, Document, LayoutOptions)> {
    let autolink =
        Autolink { key_prefix: "JIRA-".into(), url_template: "https://j/<num>".into(), is_alphanumeric: false };
    let parsing = ParseOptions {
        task_states: "!".into(),
        repo_base_url: Some("https://r".into()),
        autolinks: vec![autolink],
        ..ParseOptions::default()
    };
    let recipe = CustomCallout { icon: Some("R".into()), title: Some("Cook".into()), hl: Some("String".into()) };
    let urgent = CustomTask { icon: Some("‼".into()), hl: Some("Error".into()) };
    let theme = Theme { nerd_font: false, callouts: [("recipe".into(), recipe)].into(), tasks: [('!', urgent)].into() };
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/notations")).unwrap();
    let paths = files.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "md"));
    let sample = |path: std::path::PathBuf| {
        let is_pandoc = path.to_string_lossy().ends_with(".pandoc.md");
        let provenance = with_signs(is_pandoc.then_some("_quarto.yml")).provenance;
        let mut document =
            Document::parse(std::fs::read(&path).unwrap(), ParseOptions { provenance, ..parsing.clone() }).unwrap();
        embed(
            &mut document,
            &[("Note", "Before\n\n# Part\n- [ ] a [link](b.md)\n\n# After"), ("Loop", "Again\n\n![[Loop]]")],
        );
        (
            path.file_stem().unwrap().to_str().unwrap().into(),
            document,
            LayoutOptions { theme: theme.clone(), ..options(width) },
        )
    };
    paths.map(sample).collect()
}

fn describe(page: &Page) -> String {
    let mut description = String::new();
    for (index, row) in page.rows(0..page.row_count()).enumerate() {
        let printed = page.printed(index);
        let mut line = format!("{}{}", &printed[..row.text.len()], " ".repeat(46 - page.ruler().width(row.text)));
        for span in row.spans.iter().filter(|span| span.style != Style::BORDER) {
            let (group, text) = (span.style.group().trim_start_matches("MdRender"), &printed[span.bytes()]);
            if group == "CodeMarked"
                || !group.ends_with("Bg") && !group.starts_with("Code") && !group.starts_with("Link")
            {
                write!(line, " {group}({})", text.trim()).unwrap();
            }
        }
        for link in row.links {
            write!(line, " [{}]({})", &row.text[link.bytes.clone()], link.url).unwrap();
        }
        writeln!(description, "{}", line.trim_end()).unwrap();
    }
    description
}

#[test]
fn notations_match_their_snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("notations");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, document, layout) in samples(44) {
        settings.bind(|| insta::assert_snapshot!(name, describe(&Page::new(&document, layout, Host::default()))));
    }
}

#[test]
fn what_only_looks_like_markup_stays_text() {
    for text in [
        "costs $5 and $10, or $5-$10, US$3/US$4, 5$ or 10$",
        "$HOME/$USER and $a/$b",
        "~5 min to ~10 min, 5~10 and 20~30",
        "a == b and c == d, x==y or z==w, a === b, ==> next <==",
        "slot[idx] and m[[i]] and [[1, 2]] and [[ -f x ]]",
        "Vec<T> Option<B> Box<I> List<Table> Map<String, A> <source> <path>",
        "at 10:100:1, std::thread::sleep, :no_such_emoji:",
        "C# and issue#5 and #1 and 100%% or 50%%",
        "snake_case_name and 2 * 3 * 4",
        "import duties from abroad",
        "export default settings first",
        "{name} and {x: 1} and ${var} and {{ name }} and {a, b}",
        "a^2 + b^2, CO~2~, ~/bin, [@key] and ^[0-9]+",
        "!!! what a day",
        ":) and : this",
    ] {
        let page = page(text, 200);
        assert_eq!(rows(&page), [text]);
        assert!(page.row(0).spans.iter().all(|span| span.style == Style::MUTED), "{text}: {:?}", page.row(0).spans);
    }
}

#[test]
fn prices_do_not_hide_the_markup_between_them() {
    assert_eq!(rows(&page("**$5**/**$10**", 80)), ["$5/$10"]);
    assert_eq!(rows(&page("$1 or **$5**/**$10**, $x$", 80)), ["$1 or $5/$10, x"]);
}

#[test]
fn nothing_in_code_is_altered() {
    let lines =
        [":::note", "$$", "a :tada: ==b== %%c%% [[d]] #e <b>f</b> &amp; $g$", "$$", "%%", "%%", ":::", "> [!tip]"];
    let shown = |text: String| rows(&page(&text, 80)).iter().map(|row| row.trim().to_owned()).collect::<Vec<_>>();
    assert_eq!(shown(format!("```\n{}\n```", lines.join("\n"))), lines);
    assert_eq!(shown(format!("    {}", lines.join("\n    "))), lines);
    assert_eq!(shown(format!("`{}`", lines[2])), [lines[2]]);
}

#[test]
fn no_sample_is_altered_in_code() {
    for (name, document, _) in samples(44) {
        let lines: Vec<_> = document.source().text().trim().lines().map(|line| line.replace('\t', " ")).collect();
        for (opener, margin, closer) in [
            ("~~~~~~\n", "", "~~~~~~"),
            ("", "    ", ""),
            ("- a\n\n", "      ", ""),
            ("!!! a \"\"\n\n", "        ", ""),
        ] {
            let text =
                format!("{opener}{}{closer}", lines.iter().map(|line| format!("{margin}{line}\n")).collect::<String>());
            let page = page(&text, 200);
            let code = page.place(page.row_count() - 1, 0).code.unwrap();
            assert_eq!(code.text.lines().collect::<Vec<_>>(), lines, "{name} after {opener:?}");
        }
    }
}

#[test]
fn pictures_get_the_sizes_that_are_written() {
    let (pixels, percent) = (|size| Some(Length::Pixels(size)), |size| Some(Length::Percent(size)));
    for (text, size) in [
        ("![cat|120](c.png)", (pixels(120), None)),
        ("![120x80](c.png)", (pixels(120), pixels(80))),
        ("![[c.png#frame|120]]", (pixels(120), None)),
        ("![cat](c.png){width=50% height=\"9px\"}", (percent(50), pixels(9))),
        ("{{< figure src=c.png width=7 >}}", (pixels(7), None)),
        ("![a [b]](<c.png> =x7)", (None, pixels(7))),
        ("![cat](c.png =200x)", (pixels(200), None)),
        ("![cat](c.png \"a\" =50%x9)", (percent(50), pixels(9))),
        ("![2024](c.png)", (None, None)),
    ] {
        let document = crate::support::parse(text);
        let image = &document.chunks()[0].chunk.blocks[0].kind.texts()[0].images[0];
        assert_eq!((&*image.url, (image.width, image.height)), ("c.png", size), "{text}");
    }
}

#[test]
fn ids_are_anchors() {
    let document = crate::support::parse("# A {#a1}\n\nb\n{: #b1}\n\n(c1)=\n\n::: {#d1}\ne ^e1\n:::\n");
    assert_eq!(["a1", "b1", "c1", "d1", "^e1"].map(|id| document.anchor_line(id)), [0, 3, 5, 7, 8].map(Some));
}

#[test]
fn slugs_are_githubs() {
    let document = crate::support::parse(
        "# Foo-bar_ *baz*!\n# A & B\n# 日本語、テスト\n# :rocket: Go\n# 🚀 Go\n# Émile\n# a\n# a\n# a-1\n",
    );
    let slugs: Vec<_> = document.outline().into_iter().map(|heading| heading.slug).collect();
    assert_eq!(slugs, ["foo-bar_-baz", "a--b", "日本語テスト", "rocket-go", "-go", "émile", "a", "a-1", "a-1-1"]);
    assert_eq!(document.anchor_line("%C3%89mile"), Some(5));
}

#[test]
fn a_raised_delimiter_no_longer_opens_a_highlight() {
    assert_eq!(rows(&page("<sup>==</sup>==", 80)), ["⁼⁼=="]);
}
