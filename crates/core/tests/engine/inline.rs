//! The inline view's marks, and the commands that toggle a style.

use std::collections::BTreeMap;
use std::ops::Range;

use mdrender_core::document::Document;
use mdrender_core::inline::{
    InlineOptions, Kind, Mark, MeasuredRows, Others, Paint, Pane, Repaint, Segment, Viewport, draw,
};
use mdrender_core::layout::LayoutOptions;
use mdrender_core::page::Page;
use mdrender_core::restyle::{Selection, TextStyle, toggle_style};
use mdrender_core::style::Style;
use mdrender_core::theme::Host;
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use crate::support::{markdown, options, parse, seeded};

fn marks(document: &Document, width: usize, conceals: bool) -> Vec<Mark> {
    marks_on(document, 0..document.source().line_count(), (width, conceals), &MeasuredRows::default())
}

fn marks_on(
    document: &Document,
    lines: Range<u32>,
    (width, conceals): (usize, bool),
    rows: &MeasuredRows,
) -> Vec<Mark> {
    let options = InlineOptions { layout: options(width), conceals, wraps: true, ..InlineOptions::default() };
    let viewport = Viewport {
        document,
        lines,
        options: &options,
        host: &Host::default(),
        infos: &Default::default(),
        colours: &Default::default(),
        rows,
    };
    draw(&viewport).elements.into_iter().flat_map(|element| element.marks).collect()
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

/// The lines that have marks and are not repainted, as a window without those marks paints them.
fn marked_lines(viewport: &Viewport) -> BTreeMap<u32, String> {
    let drawing = draw(viewport);
    let pane = Pane { width: 4000, taken: 1, lacks_marks: true, ..Pane::default() };
    let painted = |line: u32| {
        let repaint = Repaint::of_marked_line(viewport, &drawing, line)?;
        let painting = repaint.paint(&pane, &Others::default(), viewport.options, &viewport.host.ruler)?;
        Some((line, painting.rows().flatten().map(|segment| segment.0).collect()))
    };
    viewport.lines.clone().filter(|line| !drawing.repaints.contains_key(line)).filter_map(painted).collect()
}

/// The words of a text, in no order.
fn words(text: &str) -> Vec<&str> {
    let mut words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words
}

/// What the inline view shows, less what it keeps for the writer's sake: comments, lines of tags, and a formula's source.
fn inline_text(document: &Document, layout: LayoutOptions) -> String {
    let options = InlineOptions { layout, conceals: true, wraps: true, ..InlineOptions::default() };
    let (source, host, infos, colours) = (document.source(), Host::default(), Default::default(), Default::default());
    let viewport = Viewport {
        document,
        lines: 0..source.line_count(),
        options: &options,
        host: &host,
        infos: &infos,
        colours: &colours,
        rows: &Default::default(),
    };
    let mut lines: Vec<String> = (0..source.line_count()).map(|line| source.line(line).into()).collect();
    let text_of = |segments: &[Segment]| segments.iter().map(|segment| segment.0.as_str()).collect::<String>();
    for (line, shown) in marked_lines(&viewport) {
        lines[line as usize] = shown;
    }
    let pane = Pane { width: options.layout.width, wraps: true, taken: 1, ..Pane::default() };
    for (&line, repaint) in &draw(&viewport).repaints {
        let painting = repaint.paint(&pane, &Others::default(), &options, &host.ruler).unwrap();
        lines[line as usize] = painting.rows().map(|row| text_of(&row) + "\n").collect();
    }
    let mut added = Vec::new();
    for element in draw(&viewport).elements {
        // Comments and captions are both dimmed.
        let is_caption = element.marks.iter().any(|mark| mark.paint == Paint::Hide);
        for mark in &element.marks {
            let (line, written) = (&mut lines[mark.line as usize], &source.line(mark.line)[mark.byte_cols.clone()]);
            match &mark.paint {
                Paint::HideLine => line.clear(),
                Paint::Above(rows) | Paint::Below(rows) => added.extend(rows.iter().map(|row| text_of(row))),
                Paint::Style(Style::MUTED) if matches!(element.kind, Kind::Text | Kind::Html) && !is_caption => {
                    *line = line.replacen(written, "", 1)
                }
                _ => {}
            }
        }
        let has_rows_below = element.marks.iter().any(|mark| matches!(mark.paint, Paint::Below(_)));
        if element.kind == Kind::Math && has_rows_below && !element.is_whole {
            (element.start.0 + 1..=element.end.0).for_each(|line| lines[line as usize].clear());
            lines[element.start.0 as usize] = source.line(element.start.0)[..element.start.1].into();
        }
    }
    [lines, added].concat().join("\n")
}

#[test]
fn each_sample_has_the_same_words_inline_and_on_the_page() {
    // The inline view hides nothing inside a line of code.
    for (name, document, layout) in crate::notations::samples(200).into_iter().filter(|sample| sample.0 != "code_mark")
    {
        let mut page = Page::new(&document, layout.clone(), Host::default());
        // Folds lie inside folds.
        (0..3).for_each(|_| crate::properties::open_everything(&mut page, &document));
        let on_page: String = (0..page.row_count()).map(|row| page.printed(row) + "\n").collect();
        // An aside has its number once inline, and twice on a page.
        let inline = inline_text(&document, layout).replace("¹[An", "¹ ¹ An");
        assert_eq!(words(&inline), words(&on_page), "{name}:\n{inline}\n{on_page}");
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

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_long_table_is_lined_up_after_edits_as_it_is_afresh(
        edits in prop::collection::vec((0..22_u32, 0..3_u32, prop::collection::vec(0..6_usize, 0..3), 0..18_u32), 1..8),
    ) {
        const ROWS: [&str; 6] = ["|a|b|\n", "|long|c|\n", " |d|\n", "|e|wider|\n", "|[f](a-long-hidden-address)|g|\n", "\n"];
        let (mut document, rows) = (parse(&format!("|a|b|\n|-|-|\n{}", ROWS[0].repeat(20))), MeasuredRows::default());
        for (first, count, added, top) in edits {
            let added: String = added.iter().map(|&index| ROWS[index]).collect();
            document.edit(first..first + count, added.as_bytes()).unwrap();
            let lines = top..top + 4;
            let fresh = marks_on(&document, lines.clone(), (30, true), &MeasuredRows::default());
            prop_assert_eq!(marks_on(&document, lines, (30, true), &rows), fresh);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_painting_fits_its_window_and_has_the_letters_of_its_line(
        text in prop_oneof![markdown(8), table()],
        (width, taken) in (20..60_usize, 1..5_usize),
        (linebreak, showbreak) in (any::<bool>(), "[+日]{0,2}"),
        (start, end) in (0..60_usize, 0..90_usize),
    ) {
        let (document, host) = (parse(&text), Host::default());
        let with = |width| InlineOptions { layout: options(width), conceals: true, wraps: true, flows: true, ..InlineOptions::default() };
        let (narrow, wide) = (with(width), with(2000));
        let (infos, colours, rows) = (Default::default(), Default::default(), Default::default());
        let lines = 0..document.source().line_count();
        let viewport = Viewport { document: &document, lines, options: &narrow, host: &host, infos: &infos, colours: &colours, rows: &rows };
        let letters = |text: &str| {
            let mut letters: Vec<char> = text.chars().filter(char::is_ascii_alphabetic).collect();
            letters.sort_unstable();
            letters
        };
        let on_one_row = marked_lines(&Viewport { options: &wide, lines: viewport.lines.clone(), rows: &Default::default(), ..viewport });
        for (line, repaint) in draw(&viewport).repaints {
            let pane = Pane { width, taken, linebreak, wraps: true, showbreak: showbreak.clone(), ..Pane::default() };
            // None of these texts has a letter, and none may cover one.
            let text = |place, shown| serde_json::json!({ "place": place, "byte_col": start, "segments": [[shown, ["Error"]]], "priority": 1 });
            let texts = [text("after".into(), "■ 1"), text(serde_json::json!({ "column": end % width }), "│")];
            let others = serde_json::json!({ "highlights": [{ "kind": "mark", "start": start, "end": end, "group": "Error" }], "texts": texts });
            let painting = repaint.paint(&pane, &serde_json::from_value(others).unwrap(), &narrow, &host.ruler).unwrap();
            let rows: Vec<String> = painting.rows().map(|row| row.into_iter().map(|segment| segment.0).collect()).collect();
            prop_assert!(rows.len() >= taken && rows.iter().all(|row| host.ruler.width(row) <= width), "{:#?}", rows);
            // A list of records repeats the header.
            if let Some(whole) = on_one_row.get(&line).filter(|_| !rows.concat().contains(": ")) {
                prop_assert_eq!(letters(&rows.concat()), letters(whole), "{:#?}", rows);
            }
        }
    }
}
