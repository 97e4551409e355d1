//! The inline view's marks, and the commands that toggle a style.

use mdrender_core::inline::{InlineOptions, Mark, Paint, Viewport, elements};
use mdrender_core::parse::Document;
use mdrender_core::restyle::{Selection, TextStyle, toggle_style};
use mdrender_core::theme::Host;
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use crate::support::{markdown, options, parse, seeded};

fn marks(document: &Document, width: usize, conceals: bool) -> Vec<Mark> {
    let options = InlineOptions { layout: options(width), conceals, wraps: true, ..InlineOptions::default() };
    let lines = 0..document.source().line_count();
    let viewport = Viewport { document, lines, options: &options, host: &Host::default(), infos: &Default::default() };
    elements(&viewport).into_iter().flat_map(|element| element.marks).collect()
}

/// A line as an editor would draw it. An overlay here is as wide as what it covers, or ends the line.
fn drawn(text: &str, marks: &[&Mark]) -> String {
    let (mut shown, mut covered) = (String::new(), 0_usize);
    for byte in (0..=text.len()).filter(|&byte| text.is_char_boundary(byte)) {
        for mark in marks.iter().filter(|mark| mark.byte_cols.start == byte) {
            if let Paint::Insert(segments) = &mark.paint {
                shown.extend(segments.iter().map(|segment| segment.0.as_str()));
            }
        }
        for mark in marks.iter().filter(|mark| mark.byte_cols.start == byte) {
            if let Paint::Overlay(segments) = &mark.paint {
                shown += &segments[0].0;
                covered = segments[0].0.width();
            }
        }
        let is_hidden = marks.iter().any(|mark| mark.paint == Paint::Hide && mark.byte_cols.contains(&byte));
        shown.extend(text[byte..].chars().next().filter(|_| !is_hidden && covered == 0));
        covered = covered.saturating_sub(1);
    }
    shown
}

fn table() -> impl Strategy<Value = String> {
    const CELLS: &[&str] = &[
        "a",
        "**bold**",
        "`c`",
        "[link](https://example.com/x)",
        "日本語",
        "[[w]]",
        "$x^2$",
        "a \\| b",
        ":tada:",
        "&amp;",
        "==é==",
        "![i](p)",
    ];
    let cell = (0..4_usize, prop::collection::vec(prop::sample::select(CELLS), 1..3), 0..4_usize)
        .prop_map(|(left, words, right)| format!("{}{}{}", " ".repeat(left), words.join(" "), " ".repeat(right)));
    (2..5_usize, prop::sample::select(&["", "> "][..])).prop_flat_map(move |(columns, prefix)| {
        let row = |least| (prop::collection::vec(cell.clone(), least..=columns), any::<(bool, bool)>());
        let delimiters =
            prop::collection::vec(prop::sample::select(&["-", ":-:", "---:", " ------------ "][..]), columns);
        (row(columns), delimiters, prop::collection::vec(row(2), 1..4)).prop_map(move |(header, delimiters, rows)| {
            let line = |(cells, (left, right)): &(Vec<String>, (bool, bool))| {
                let cells = cells.join("|");
                format!(
                    "{prefix}{}{}\n",
                    if *left { format!("|{cells}") } else { cells.trim_start().into() },
                    if *right { "|" } else { "" }
                )
            };
            format!(
                "{}{prefix}|{}|\n{}",
                line(&header),
                delimiters.join("|"),
                rows.iter().map(line).collect::<String>()
            )
        })
    })
}

fn restyled(text: &str, selection: std::ops::Range<usize>, style: TextStyle) -> (String, usize) {
    let selection = Selection { line: 0, start: selection.start, end: selection.end };
    let (mut text, changes) = (text.to_owned(), toggle_style(&parse(text), &[selection], style));
    changes.iter().for_each(|change| text.replace_range(change.start..change.end, &change.text));
    (text, changes.last().map_or(0, |first| first.text.len()))
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn table_borders_line_up(text in table(), conceals in any::<bool>()) {
        let document = parse(&text);
        let marks = marks(&document, 400, conceals);
        let mut lines: Vec<String> = (0..).zip(text.lines()).map(|(line, text)| drawn(text, &marks.iter().filter(|mark| mark.line == line).collect::<Vec<_>>())).collect();
        for mark in &marks {
            if let Paint::Above(rows) | Paint::Below(rows) = &mark.paint {
                lines.push(rows[0].iter().map(|segment| segment.0.as_str()).collect());
            }
        }
        let borders = |line: &String| -> Vec<usize> { line.match_indices(|c| "│┌┬┐├┼┤└┴┘".contains(c)).map(|(at, _)| line[..at].width()).collect() };
        prop_assert_eq!(lines.len(), text.lines().count() + 2);
        prop_assert!(lines.iter().all(|line| borders(line) == borders(&lines[0])), "\n{}", lines.join("\n"));
    }

    #[test]
    fn marks_lie_on_characters_and_are_printable(text in markdown(14), width in 10..80_usize) {
        let document = parse(&text);
        for mark in marks(&document, width, true) {
            prop_assert!(mark.line < document.source().line_count());
            prop_assert!(document.source().line(mark.line).get(mark.byte_cols.clone()).is_some(), "{:?}", mark);
            let segments = match mark.paint {
                Paint::Insert(segments) | Paint::Overlay(segments) => segments,
                Paint::Above(rows) | Paint::Below(rows) => rows.concat(),
                _ => continue,
            };
            prop_assert!(segments.iter().all(|segment| !segment.0.contains(char::is_control)));
        }
    }

    #[test]
    fn toggling_a_style_twice_restores_the_text(
        prefix in prop::sample::select(&["", "# ", "- [ ] ", "> "][..]),
        before in "([a-z]{1,4}[ ,]?)?",
        chosen in "[a-zé日(]([a-z日 ,]{0,8}[a-z.)])?",
        after in "[a-z ,.]{0,5}",
        style in prop::sample::select(&[TextStyle::Bold, TextStyle::Italic, TextStyle::Code, TextStyle::Strike][..]),
    ) {
        let (text, start) = (format!("{prefix}{before}{chosen}{after}"), prefix.len() + before.len());
        let (once, shift) = restyled(&text, start..start + chosen.len(), style);
        prop_assert_eq!(once.len(), text.len() + 2 * shift);
        prop_assert!(shift > 0);
        prop_assert_eq!(restyled(&once, start + shift..start + shift + chosen.len(), style).0, text);
    }
}

#[test]
fn styles_wrap_unwrap_and_convert() {
    use TextStyle::{Bold, Code, Italic, Strike};
    for (text, selection, style, expected) in [
        ("one two", 5..5, Bold, "one **two**"),
        ("__one two__", 7..7, Bold, "one two"),
        ("*one* two", 0..0, Strike, "~~one~~ two"),
        ("***one***", 4..4, Italic, "**one**"),
        ("**one two**", 6..9, Italic, "**one *two***"),
        ("`one`", 2..3, Bold, "**one**"),
        ("a `b c", 2..4, Code, "a `` `b `` c"),
        ("- [ ] item ", 0..11, Bold, "- [ ] **item** "),
        ("one two", 3..3, Bold, "one two"),
        ("    code", 5..5, Bold, "    code"),
    ] {
        assert_eq!(restyled(text, selection, style).0, expected);
    }
}
