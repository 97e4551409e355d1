//! Any bytes go through parsing, layout, an edit, the inline view and a change of style.

#![no_main]

use mdrender_core::api::{footnotes, renumbered};
use mdrender_core::document::{Document, Progress};
use mdrender_core::excerpt;
use mdrender_core::inline::{InlineOptions, Others, Pane, Viewport, draw};
use mdrender_core::layout::LayoutOptions;
use mdrender_core::page::Page;
use mdrender_core::parse::{ParseOptions, Provenance};
use mdrender_core::restyle::{Selection, TextStyle, toggle_style};
use mdrender_core::theme::Host;

fn parse(text: &[u8]) -> Document {
    Document::parse(
        text,
        ParseOptions {
            provenance: Provenance { filetype: "pandoc".into(), ..Provenance::default() },
            ..ParseOptions::default()
        },
    )
    .unwrap()
}

fn check_page(page: &Page, width: usize) {
    for row in page.rows(0..page.row_count()) {
        let text = row.padded_text();
        assert!(!text.contains(char::is_control));
        // Only a single cluster that is wider than the page may overflow it.
        assert!(!text.is_ascii() || text.len() <= width, "{text:?}");
        assert!(row.spans.iter().all(|span| text.get(span.bytes()).is_some()));
        assert!(page.rows_of(row.lines.start).end <= page.row_count());
    }
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let layout = LayoutOptions { width: 8 + text.len() % 50, ..LayoutOptions::default() };
    let mut document = parse(text);
    let mut page = Page::new(&document, layout.clone(), Host::default());
    check_page(&page, layout.width);
    _ = (document.outline(), footnotes(&document), renumbered(&document));

    let count = document.source().line_count();
    let line = text.len() as u32 % count.max(1);
    let options =
        InlineOptions { layout: layout.clone(), conceals: true, wraps: true, flows: true, ..InlineOptions::default() };
    let (host, infos) = (Host::default(), Default::default());
    let drawing = draw(&Viewport {
        document: &document,
        lines: line / 2..count,
        options: &options,
        host: &host,
        infos: &infos,
        colours: &Default::default(),
        rows: &Default::default(),
    });
    let pane =
        Pane { width: layout.width, wraps: true, linebreak: text.len().is_multiple_of(2), taken: 2, ..Pane::default() };
    for repaint in drawing.repaints.values() {
        let painting = repaint.paint(&pane, &Others::default(), &options, &host.ruler);
        painting.and_then(|painting| painting.byte_col_at(1, text.len() % 13, &host.ruler));
    }
    Progress::default().advance(&document, false);
    let (row, byte_col) = page.cell_at(&document, line, text.len() % 7);
    assert!(page.row(row).text.is_char_boundary(byte_col));
    _ = (page.source_at(&document, row, byte_col), excerpt::of_rows(&page, &document, 0..row + 1));
    excerpt::of_characters(&page, &document, (row / 2, byte_col), (row, text.len() % 11));
    for end in [0, 99] {
        toggle_style(&document, &[Selection { line, start: text.len() % 7, end }], TextStyle::Code);
    }

    let added = document.source().line(text.len() as u32 / 3 % count.max(1)).repeat(text.len() % 2);
    let edit = document.edit(line..line + 1, added.as_bytes()).unwrap();
    page.follow(&edit, &document);
    page.update(&document);
    check_page(&page, layout.width);
    if !document.source().has_lone_cr() && !document.source().text().starts_with('\u{feff}') {
        assert!(document.shown().eq(parse(document.source().text().as_bytes()).shown()));
    }
});
