//! Signs that a writer means are on the page, and digits that were apart stay apart.

use mdrender_core::document::Document;
use mdrender_core::page::Page;
use mdrender_core::parse::ParseOptions;
use mdrender_core::style::Style;
use mdrender_core::theme::Host;
use proptest::prelude::*;

use crate::support::{embed, options, page, parse, rows, seeded, with_signs};

fn page_with(text: &str, parsing: ParseOptions) -> Page {
    Page::new(&Document::parse(text, parsing).unwrap(), options(300), Host::default())
}

fn without_styles() -> ParseOptions {
    ParseOptions { has_no_styles: true, ..ParseOptions::default() }
}

/// The rows, with each span of these styles in brackets after its letter.
fn described(page: &Page) -> String {
    let letters = [
        (Style::STRIKE, 's'),
        (Style::UNDERLINE, 'u'),
        (Style::BOLD, 'b'),
        (Style::ITALIC, 'i'),
        (Style::INLINE_CODE, 'c'),
    ];
    let describe = |row: mdrender_core::layout::RowView| {
        let mut text = String::new();
        for (offset, c) in row.text.char_indices().chain([(row.text.len(), '\n')]) {
            for (style, letter) in letters {
                let spans = || row.spans.iter().filter(|span| span.style == style);
                text.extend(spans().filter(|span| span.bytes().end == offset).map(|_| '›'));
                text.extend(spans().filter(|span| span.bytes().start == offset).flat_map(|_| [letter, '‹']));
            }
            text.push(c);
        }
        text
    };
    page.rows(0..page.row_count()).map(describe).collect::<String>().trim_end().to_owned()
}

fn check(cases: &[(&str, &str)], parsing: &ParseOptions) {
    let shown = cases.iter().map(|(text, _)| (*text, described(&page_with(text, parsing.clone()))));
    let wrong: Vec<_> = shown.zip(cases).filter(|(shown, case)| shown.1 != case.1).map(|(shown, _)| shown).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn check_styled(cases: &[(&str, &str)]) {
    check(cases, &ParseOptions::default());
}

fn check_unchanged(texts: &[&str]) {
    check_styled(&texts.iter().map(|text| (*text, *text)).collect::<Vec<_>>());
}

#[test]
fn a_single_tilde_strikes_only_words() {
    check_unchanged(&[
        "Cheap (~$2) vs dear (~$5)",
        "~5 min; revert with HEAD~",
        "(~5 s) or (~7 s) or (~9 s) or (~11 s)",
        "~/a and b~, ~.5 and c~",
        "~about and (~/bin), ~so and (~$5)",
        "https://a.test/~b/~/c",
    ]);
    check_styled(&[
        ("a ~gone~, ~all gone~. ~*é*~ ~~5~~", "a s‹gone›, s‹all gone›. s‹i‹é›› s‹5›"),
        ("~(R) not needed~, ~(5 s) at HEAD~", "s‹(R) not needed›, ~(5 s) at HEAD~"),
        ("~5 **min, HEAD~**", "~5 b‹min, HEAD~›"),
    ]);
}

#[test]
fn a_script_without_unicode_forms_is_marked() {
    check_styled(&[
        ("10<sup>1.5</sup>, 2<sup>1/2</sup>, 10 <sup>1.5</sup>", "10^(1.5), 2^(1/2), 10 ^(1.5)"),
        (
            "log<sub>b</sub>x, log<sub>b</sub>(x), T<sub>**room** temp </sub>is",
            "log_b x, log_b(x), Tb‹_(room› temp) is",
        ),
        ("10$^{-3}$ m$^2$", "10⁻³ m²"),
        ("2<sup>.</sup>5", "2^. 5"),
        ("2<sup>2<sup>n</sup></sup> H<sub>2</sub>O 1<sup>st</sup>", "2^(2ⁿ) H₂O 1ˢᵗ"),
        (
            "<sup>Small print.</sup> A <sub>note</sub> and<sup>[1]</sup> so<sup>†</sup>",
            "Small print. A note and[1] so†",
        ),
    ]);
    assert_eq!(parse("# log<sub>b</sub>x<sup>1.5</sup>").outline()[0].slug, "logbx15");
    check(&[("10^1.5^", "10^(1.5)")], &with_signs(["_quarto.yml"]));
}

#[test]
fn a_row_keeps_all_its_cells() {
    let cells = |row: &str| {
        let shown = described(&page(&format!("| a | b |\n|-|-|\n{row}\n"), 200));
        let cells = shown.lines().nth(3).unwrap().split('│').map(|cell| cell.trim().to_owned());
        cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>()
    };
    for (row, expected) in [
        ("| `int | None` | x |", ["c‹int | None›", "x"]),
        ("`a || b` | `` `|` ``", ["c‹a || b›", "c‹`|`›"]),
        ("| `a\\|b|c` | x |", ["c‹a|b|c›", "x"]),
        ("| $P(A|B)$ | $|x|$ |", ["P(A|B)", "|x|"]),
        ("| \\(P(A|B_1)\\) | x | y |", ["P(A|B₁)", "x | y"]),
        ("| [[Note|name]] | <code>|</code> |", ["name", "c‹|›"]),
        ("| 1 | 2 | 3 | **4** |", ["1", "2 | 3 | b‹4›"]),
        ("|$5|$10|$15|", ["$5", "$10|$15"]),
        ("| ` | ` |", ["`", "`"]),
        ("| 1 | 2 | <!-- c -->", ["1", "2"]),
        ("| 1 | 2 | |", ["1", "2"]),
    ] {
        assert_eq!(cells(row), expected, "{row}");
    }
}

#[test]
fn without_styles_the_marks_stay_that_carry_meaning() {
    check(
        &[
            ("~~gone~~, ~gone~ and <del>gone</del>", "~~gone~~, ~gone~ and ~~gone~~"),
            ("2*3*4, 2**3**4, 2***3***4, a[0]*b*, __init__.py", "2*3*4, 2**3**4, 2***3***4, a[0]*b*, __init__.py"),
            ("{++new++} {--old--} {~~a~>b~~}", "{++new++} {--old--} {~~a~>b~~}"),
            ("[**link**](u) f(*x*)", "b‹link› f(i‹x›)"),
            ("A **word**, (*two words*). これは**茶**です", "A b‹word›, (i‹two words›). これはb‹茶›です"),
        ],
        &without_styles(),
    );
}

#[test]
fn signs_in_names_and_paths_are_text() {
    check_unchanged(&[
        "删除*.txt和*.md文件",
        r"C:\Users\sam\.config and (d:\_a\#b\*.txt) or %APPDATA%\.cache",
        r"C:\Program Files\.cache, ~\.ssh and $env:HOME\.a",
        r"在C:\a\.b中",
    ]);
    check_styled(&[
        (
            "a[^中*(a)] b[^中**(b)]\n\n[^中*(a)]: x\n[^中**(b)]: y",
            &described(&page("a[^1] b[^2]\n\n[^1]: x\n[^2]: y", 300)),
        ),
        ("\\![x](p.png =200x)", "![x](p.png =200x)"),
        ("これは*「茶」*です", "これはi‹「茶」›です"),
        (
            "In C:\\dir\\\nnext, C:\\\\Users\\\\sam, note:\\*a\\* and C: \\*",
            r"In C:\dir\ next, C:\Users\sam, note:*a* and C: *",
        ),
    ]);
    let hover = ParseOptions { is_github_only: true, ..ParseOptions::default() };
    check(&[(r"C:\data\my\_file", r"C:\data\my_file")], &hover);
    assert_eq!(&*page(r"[a](C:\sam\.notes\a.md 'b')", 80).row(0).links[0].url, r"C:\sam\.notes\a.md");
}

#[test]
fn changes_are_added_and_removed_text() {
    check_styled(&[
        ("a{++ *new* ++}b {--old--} {~~5~>6~~} {--1--}{++2++}", "a u‹i‹new›› b s‹old› s‹5›→u‹6› s‹1› u‹2›"),
        ("{~~a\nb~>c~~} {++d\ne++}", "{~~a b~>c~~} {++d e++}"),
        ("{--all|--none} {++} $Ca^{++} + Mg^{++}$", "{--all|--none} {++} Ca⁺⁺ + Mg⁺⁺"),
    ]);
    check_unchanged(&["a{--i} b{i--}", "for(;;){++i; j++}", "{{-- comment --}}"]);
    let switched_off = ParseOptions { notations: [("critic".into(), false)].into(), ..ParseOptions::default() };
    check(&[("{++new++}", "{++new++}")], &switched_off);
}

#[test]
fn spaces_around_markup_close_up_between_chinese_and_japanese_letters() {
    check_styled(&[
        ("これは **強調** です。 `コード` と ==印== と [頁](u) を", "これはb‹強調›です。c‹コード›と印と頁を"),
        ("これは **API** です (注) **重要** です", "これは b‹API› です (注) b‹重要›です"),
        ("**あ** **い** う え #タグ と ** と", "b‹あ› b‹い›う え #タグ と ** と"),
        ("이것은 **강조** 입니다", "이것은 b‹강조› 입니다"),
    ]);
    assert_eq!(parse("# これは **強調** です").outline()[0].slug, "これは-強調-です");
}

#[test]
fn lines_that_start_with_a_bullet_keep_their_breaks() {
    check_styled(&[
        ("Steps:\n• one\n  goes on\n\t•\ttwo\n・三", "Steps:\n• one goes on\n• two\n・三"),
        ("> a\n> • b", "│ a\n│ • b"),
        ("[a](u)\n•\n[b](v) • c", "a • b • c"),
    ]);
}

fn in_vault() -> ParseOptions {
    ParseOptions { has_obsidian_tasks: true, ..with_signs([".obsidian"]) }
}

#[test]
fn in_a_vault_any_character_marks_a_task() {
    let text = "- [b] one\n- [\"] two\n- [🔥] three\n- [ab] four\n- [\u{1b}] five";
    check(&[(text, "[b] one\n\" two\n🔥 three\n• [ab] four\n• [␛] five")], &in_vault());
    check_styled(&[("- [b] one", "• [b] one")]);
}

#[test]
fn a_tag_may_hold_emoji() {
    let page = page("#🚀go #to/✅ #👩‍💻, #❤️ #1 #️⃣", 80);
    let tags: Vec<_> = page.row(0).spans.iter().map(|span| &page.row(0).text[span.bytes()]).collect();
    assert_eq!(tags, ["#🚀go", "#to/✅", "#👩‍💻", "#❤️"]);
}

#[test]
fn a_heading_is_found_by_the_way_to_it() {
    let note = "# A\n## Setup\nof a\n# B\n## Other\n### Setup\nof b\n# C# tips";
    let embedded = |name: &str| {
        let mut document = parse(&format!("![[{name}]]"));
        embed(&mut document, &[("N", note)]);
        rows(&Page::new(&document, options(60), Host::default())).pop().unwrap()
    };
    assert_eq!(["N#B#Setup", "N#A#Setup", "N#Setup"].map(embedded), ["│ of b", "│ of a", "│ of a"]);
    assert_eq!(embedded("N#A#Other"), "📎 N > A > Other (no such heading)");
    assert_eq!(rows(&page("[[N#B#C# tips]] [[#Issue #12]]", 80)), ["N > B > C# tips Issue #12"]);
    assert_eq!(parse("# C\n## tips\n# C# tips").anchor_line("C# tips"), Some(2));
    let own_link = page("[[#B#Other#Setup]]", 80).row(0).links[0].url.clone();
    assert_eq!([&own_link[1..], "C# tips"].map(|name| parse(note).anchor_line(name)), [Some(5), Some(7)]);
}

/// Each `N` becomes a number of its own.
#[rustfmt::skip]
const FIGURES: &[&str] = &[
    "N", "~N", "(~$N)", "N~N", "HEAD~N", "~/N", "$N", "$N-$N", "N<sup>N.N</sup>", "N<sup>N/N</sup>N", "N<sub>N,N</sub>", "N<sup>N</sup>", "N * N", "~~N~~N",
    "[N](u)[N](v)", "`N`N", "<kbd>N</kbd><kbd>N</kbd>", "{--N--}{++N++}", "{~~N~>N~~}", "<del>N</del><ins>N</ins>", "`N|N`", "$N|N$", "N | N",
    r"C:\N\.N", r"$\frac{N}{N}N$", r"$\sqrt{N}N$", r"$N^{N.N}$", r"$\binom{N}{N}$", "N<br>N", "删除*.N和*.N",
];
/// With styles, these are emphasis.
const PRODUCTS: &[&str] = &["N*N*N", "N**N**N", "N*N", "N*(N)*N"];
const PLACES: &[&str] = &["x ", "## x ", "- x ", "> x ", "|a|\n|-|\n| x "];

fn numbers_in(text: &str) -> Vec<String> {
    let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    let level = "0123456789";
    let lower = |c: char| raised.chars().zip(level.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let mut numbers: Vec<String> = [level, raised]
        .into_iter()
        .flat_map(|digits| text.split(|c| !digits.contains(c)).filter(|number| !number.is_empty()))
        .map(|number| number.chars().map(lower).collect())
        .collect();
    numbers.sort();
    numbers
}

fn figures(with_products: bool) -> impl Strategy<Value = String> {
    let pieces = prop::sample::select([FIGURES, if with_products { PRODUCTS } else { &[] }].concat());
    (prop::sample::select(PLACES), prop::collection::vec(pieces, 1..7)).prop_map(|(place, pieces)| {
        let mut numbers = 11..;
        let spell = |c: char| if c == 'N' { numbers.next().unwrap().to_string() } else { c.into() };
        format!("{place}{}", pieces.join(" ")).chars().map(spell).collect()
    })
}

/// Those outside markup whose own delimiters they are.
fn tildes_in(text: &str) -> usize {
    text.replace("~~", "").replace("~>", "").matches('~').count()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn digits_that_were_apart_never_join(text in figures(false)) {
        let shown = rows(&page(&text, 300)).join("\n");
        prop_assert_eq!(numbers_in(&shown), numbers_in(&text), "{}", shown);
        prop_assert_eq!(tildes_in(&shown), tildes_in(&text), "{}", shown);
    }

    #[test]
    fn without_styles_no_sign_of_arithmetic_is_hidden(text in figures(true)) {
        let shown = rows(&page_with(&text, without_styles())).join("\n");
        prop_assert_eq!(numbers_in(&shown), numbers_in(&text), "{}", shown);
        prop_assert_eq!(shown.matches('*').count(), text.matches('*').count(), "{}", shown);
        let struck = text.matches("~~").count() + text.matches("del>").count();
        prop_assert_eq!(shown.matches("~~").count(), struck, "{}", shown);
    }
}
