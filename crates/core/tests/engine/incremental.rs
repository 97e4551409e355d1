//! After any edits, a page that was updated equals one made afresh.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mdrender_core::document::Document;
use mdrender_core::page::{Hunk, Page};
use mdrender_core::text::Ruler;
use mdrender_core::theme::Host;
use proptest::prelude::*;

use crate::support::{markdown, options, parse_all, rows, seeded};

struct Live {
    document: Document,
    page: Page,
    /// What an editor would hold that applied only the hunks.
    buffer: Vec<String>,
}

impl Live {
    fn new(text: &str) -> Self {
        let document = parse_all(text);
        let page = Page::new(&document, options(30), Host::default());
        Self { buffer: rows(&page), document, page }
    }

    fn edit(&mut self, lines: std::ops::Range<u32>, text: &str) -> Vec<Hunk> {
        let edit = self.document.edit(lines, text.as_bytes()).unwrap();
        self.page.follow(&edit, &self.document);
        let hunks = self.page.update(&self.document);
        for Hunk { old, new } in &hunks {
            self.buffer.splice(old.clone(), self.page.texts(new.clone()).map(str::to_owned));
        }
        hunks
    }

    fn toggle_fold(&mut self, row: usize) {
        let fold = self.page.place(row, 0).fold.unwrap();
        self.page.set(mdrender_core::layout::Toggle { open: !fold.open, ..fold });
        self.page.update(&self.document);
        self.buffer = rows(&self.page);
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn edits_give_the_fresh_result(text in prop_oneof![markdown(30), parts(30)], edits in prop::collection::vec((0..40_usize, 0..3_usize, prop_oneof![markdown(2), parts(2)]), 1..6)) {
        let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
        let mut live = Live::new(&text);
        for (first, count, added) in edits {
            let first = first % (lines.len() + 1);
            let end = (first + count).min(lines.len());
            lines.splice(first..end, added.split_inclusive('\n').map(str::to_owned));
            live.edit(first as u32..end as u32, &added);
            let fresh = Live::new(&lines.concat());
            prop_assert_eq!(live.document.shown().collect::<Vec<_>>(), fresh.document.shown().collect::<Vec<_>>());
            prop_assert_eq!(&live.buffer, &fresh.buffer);
            prop_assert_eq!(live.document.source().text(), fresh.document.source().text());
            prop_assert_eq!(live.page.widest_cells(), fresh.page.widest_cells());
            for row in 0..fresh.buffer.len() {
                prop_assert_eq!(live.page.row(row), fresh.page.row(row));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Long enough to be parsed in several stretches, and scanned from several restarts.
    #[test]
    fn a_long_text_is_read_as_if_it_grew_piece_by_piece(pieces in prop::collection::vec(prop_oneof![markdown(6), parts(6)], 2..12)) {
        let filler = format!("\n{}\n\nword\n", "word ".repeat(600));
        // The fresh text is taken from the source, which has neither.
        let pieces: Vec<_> = pieces.iter().map(|piece| piece.replace(['\r', '\u{feff}'], "")).collect();
        let mut live = Live::new("");
        for piece in &pieces {
            let end = live.document.source().line_count();
            live.edit(end..end, piece);
            live.edit(u32::MAX..u32::MAX, &filler[..]);
        }
        live.edit(0..0, &pieces[1]);
        let fresh = Live::new(live.document.source().text());
        prop_assert_eq!(live.document.shown().collect::<Vec<_>>(), fresh.document.shown().collect::<Vec<_>>());
        prop_assert_eq!(&live.buffer, &fresh.buffer);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Stretches and scans then start inside lists, tables and runs of footnotes.
    #[test]
    fn long_lines_change_nothing_but_the_text(
        text in prop_oneof![markdown(24), parts(40)],
        (first, added) in (0..40_u32, prop_oneof![markdown(2), parts(2)]),
    ) {
        // Trailing blanks mean nothing past the second, except to the notations whose length is limited.
        let text = text.replace("^[", "[").replace(['{', '\r', '\u{feff}'], "");
        let added = added.replace(['\r', '\u{feff}'], "");
        let padded = |text: &str, blanks| text.replace("\n", &format!("{}\n", " ".repeat(blanks))).replace(&format!("\n{}\n", " ".repeat(blanks)), "\n\n");
        let shapes = |live: &Live| -> Vec<_> {
            live.document.shown().map(|placed| (placed.line, placed.chunk.last_line, placed.chunk.part, placed.chunk.blocks.len())).collect()
        };
        let (short, mut long) = (Live::new(&padded(&text, 8)), Live::new(&padded(&text, 1100)));
        prop_assert_eq!(shapes(&long), shapes(&short));
        long.edit(first..first + 1, &added);
        let fresh = Live::new(long.document.source().text());
        prop_assert_eq!(long.document.shown().collect::<Vec<_>>(), fresh.document.shown().collect::<Vec<_>>());
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn lines_come_and_go_inside_a_long_list_or_table(
        (head, lines) in prop::sample::select(vec![
            ("", &["- a\n", "- b\n", "- c\n", "\n", "  d\n", "* e\n", "[a]: f\n"][..]),
            ("|a|b|\n|-|-|\n", &["|a|b|\n", "|c|\n", "|long|d|\n", "|e<br>f|\n", "|g|very very very long to wrap|\n"]),
        ]),
        edits in prop::collection::vec((0..14_u32, 0..3_u32, prop::collection::vec(0..7_usize, 0..3)), 1..8),
    ) {
        let mut live = Live::new(&format!("{head}{}\nend\n\n{head}{}", lines[0].repeat(9), lines[0]));
        for (first, count, added) in edits {
            live.edit(first..first + count, &added.iter().map(|index| lines[index % lines.len()]).collect::<String>());
            let fresh = Live::new(live.document.source().text());
            prop_assert_eq!(&live.buffer, &fresh.buffer);
            prop_assert!(live.page.rows(0..usize::MAX).eq(fresh.page.rows(0..usize::MAX)));
        }
    }
}

/// Lines of the blocks that are kept in parts, so that edits often fall inside those.
fn parts(most_lines: usize) -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const LINES: &[&str] = &[
        "- a", "- *b", "* c", "1. d", "9. e", "  - f", "  g", "", "", "| h | i |", "| long long long | j |", "k|", "| a | b |\n|-|-:|", "|:-:|-|",
        "[^n]: l", "[^m]: m[^n]", "n[^m]", "    o", "- <b>p", "  q</b>", "- ```", "> r", "[a]: s", "[A]: t", "[a]", "- [b]", "[b]: u",
        "[^N]: v", "w^[an aside]", "# x", "---", "\u{feff}# y", "z\r- a",
    ];
    prop::collection::vec(prop::sample::select(LINES), 0..=most_lines)
        .prop_map(|lines| lines.iter().map(|line| format!("{line}\n")).collect())
}

/// The chunks that an edit has replaced.
fn redone(text: &str, line: u32, new: &str) -> usize {
    let mut live = Live::new(text);
    let old: Vec<_> = live.document.shown().map(|placed| placed.chunk.clone()).collect();
    assert_eq!(live.edit(line..line + 1, new).len(), 1);
    live.document.shown().filter(|placed| !old.iter().any(|old| std::rc::Rc::ptr_eq(old, &placed.chunk))).count()
}

#[test]
fn an_edit_redoes_one_item_row_or_footnote() {
    assert_eq!(redone(&"- item\n".repeat(99), 50, "- new\n"), 1);
    assert_eq!(redone(&format!("| head |\n|-|\n{}", "| row |\n".repeat(99)), 50, "| new |\n"), 1);
    // A note is two chunks: itself, and the place where it is defined.
    let notes: String = (0..99).map(|number| format!("[^{number}]: note[^0]\n")).collect();
    assert_eq!(redone(&notes, 50, "[^50]: new[^1]\n"), 2);
}

#[test]
fn an_edit_between_notations_redoes_only_its_own() {
    assert_eq!(redone(&"# a\n\n<Tab>\n    b\n</Tab>\n\n".repeat(99), 303, "        new\n"), 1);
}

#[test]
fn an_end_tag_far_below_closes_its_tag() {
    let far = format!("{}\n\n", "word ".repeat(500)).repeat(4);
    for (opener, closer) in
        [("<Note>", "</Note>\n"), ("{{< note >}}", "{{< /note >}}\n"), ("{% highlight c %}", "{% endhighlight %}\n")]
    {
        let mut live = Live::new(&format!("{opener}\n\n{far}end\n"));
        let open = live.buffer.clone();
        live.edit(10..10, closer);
        assert_eq!(live.buffer, Live::new(live.document.source().text()).buffer);
        assert_ne!(live.buffer, open);
        live.edit(10..11, "");
        assert_eq!(live.buffer, open);
    }
}

#[test]
fn only_the_changed_row_is_replaced() {
    let mut live = Live::new("one\n\n```\na\nb\nc\n```\n\nthree\n");
    assert_eq!(live.edit(4..5, "B\n"), [Hunk { old: 3..4, new: 3..4 }]);
}

#[test]
fn a_changed_definition_reaches_distant_links_and_replaces_no_row() {
    let mut live = Live::new("[a]\n\none\n\ntwo\n\nthree\n\n[a]: /old\n");
    assert_eq!(live.edit(8..9, "[a]: /new\n"), []);
    assert_eq!(&*live.page.row(0).links[0].url, "/new");
}

#[test]
fn open_folds_survive_edits_above_and_a_formatter() {
    let mut live = Live::new("top\n\n> [!tip]- A\n> first\n\n> [!tip]- B\n> second\n");
    live.toggle_fold(4);
    live.edit(0..0, "new\n\n");
    let shows = |live: &Live, word| live.buffer.concat().contains(word);
    assert!(shows(&live, "second") && !shows(&live, "first"));
    live.edit(0..9, "# New\n\n\n\ntop\n\n> [!tip]- A\n> first\n\n> [!tip]- B\n> second!\n");
    assert!(shows(&live, "second!") && !shows(&live, "first"));
}

#[test]
fn every_row_can_go_while_others_come_further_down() {
    let mut live = Live::new("*\n<!--\n\n");
    live.edit(0..1, "[^n]: note\n");
    assert_eq!(live.buffer, Live::new("[^n]: note\n<!--\n\n").buffer);
}

#[test]
fn a_changed_definition_redoes_only_its_dependents() {
    let text = format!("[a]\n\n{}[A] x\n\n[b]: /b\n[a]: /old\n", "[b]\n\n".repeat(99));
    let mut live = Live::new(&text);
    let revision = live.document.revision();
    live.document.edit(203..204, b"[a]: /new\n").unwrap();
    // The edit itself, and each line that mentions the label.
    assert_eq!(live.document.revision() - revision, 4);
    live.page.update(&live.document);
    assert_eq!([0, 2, 200].map(|row| live.page.row(row).links[0].url.to_string()), ["/new", "/b", "/new"]);
}

#[test]
fn a_page_too_large_to_keep_gives_the_same_rows() {
    let mut live = Live::new(&format!("{}[end](u)\n", "***\n".repeat(70_000)));
    let last = live.page.row_count() - 1;
    assert_eq!(live.page.text(last - 2..last + 1), format!("{}\n\nend\n", "─".repeat(30)));
    assert_eq!(live.page.next_stop(mdrender_core::page::Stop::Link, (0, 0), true), Some((last, 0)));
    live.edit(69_990..69_991, "- new\n");
    assert_eq!(live.buffer, Live::new(live.document.source().text()).buffer);
}

#[test]
fn a_panic_in_an_update_leaves_the_page_as_it_was() {
    let is_broken = std::rc::Rc::new(std::cell::Cell::new(true));
    let is_still_broken = is_broken.clone();
    let width =
        move |text: &str| if text == "é" && is_still_broken.get() { panic!("a fault in layout") } else { None };
    let mut document = parse_all("a\n\nb\n");
    let mut page =
        Page::new(&document, options(30), Host { ruler: Ruler::with_oracle(width, true), ..Host::default() });
    document.edit(2..3, "é\n\nc\n".as_bytes()).unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| page.update(&document))).is_err());
    assert_eq!(rows(&page), ["a", "", "b"]);
    is_broken.set(false);
    assert_eq!(page.update(&document), [Hunk { old: 0..3, new: 0..5 }]);
    assert_eq!(rows(&page), ["a", "", "é", "", "c"]);
}

#[test]
fn edits_are_local_again_once_a_lone_carriage_return_is_gone() {
    let mut live = Live::new(&"word\n\n".repeat(50));
    live.edit(10..11, "a\rb\n");
    live.edit(10..11, "ab\n");
    let revision = live.document.revision();
    live.edit(50..51, "new\n");
    assert!(live.document.kept_since(revision)[0].head > 20);
}

/// How many times an edit has the parser read something, and whether that was ever the whole text.
fn readings(text: &str, lines: std::ops::Range<u32>, new: &str) -> (usize, bool) {
    let mut live = Live::new(text);
    let revision = live.document.revision();
    live.edit(lines, new);
    assert_eq!(live.buffer, Live::new(live.document.source().text()).buffer);
    let [chunks, _] = live.document.kept_since(revision);
    (live.document.revision() - revision, chunks.head == 0)
}

#[test]
fn a_new_or_renamed_footnote_redoes_only_its_dependents() {
    let text = format!("{0}a[^old] b[^new]\n\n{0}c^[an aside]\n\n[^old]: note\n", "word\n\n".repeat(50));
    assert_eq!(readings(&text, 204..205, "[^new]: note\n"), (3, false));
    assert_eq!(readings(&text, 205..205, "[^new]: note\n"), (3, false));
    assert_eq!(readings(&text, 202..203, "c^[another aside]\n"), (2, false));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn edits_in_and_around_folded_sections_give_the_fresh_result(
        before in parts(8),
        after in parts(8),
        edits in prop::collection::vec((0..24_u32, 0..3_u32, parts(2)), 1..4),
    ) {
        let mut live = Live::new(&format!("## fold\n\n{before}\n### inner\n\n{after}"));
        live.toggle_fold(0);
        for (first, count, added) in edits {
            live.edit(first + 2..first + 2 + count, &added);
            let mut fresh = Live::new(live.document.source().text());
            fresh.toggle_fold(0);
            prop_assert_eq!(&live.buffer, &fresh.buffer);
        }
    }
}

#[test]
fn a_paragraph_that_turns_into_html_takes_in_the_next_line() {
    let mut live = Live::new("[a]: u\n<Tab>\n> b\n");
    live.edit(0..1, "");
    assert_eq!(live.buffer, ["<Tab> > b"]);
}
