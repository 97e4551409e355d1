//! HTML that is mostly tags, such as the badges at the top of a README. With each tag hidden where it stands, it would
//! be rows of lone icons and holes.

use std::collections::BTreeMap;
use std::ops::Range;

use super::builder::{ElementBuilder, Nesting};
use super::marks::{Element, Kind, Mark, Paint};
use super::viewport::Viewport;
use super::walk::Walker;
use crate::picture::figures;
use crate::style::Style;
use crate::tree::{Block, BlockKind, Extent, RichText, RunKind, Syntax};
use crate::{layout, limits};

impl Walker<'_> {
    /// Sets a block of links that spans several lines as a page does. Says whether it did.
    pub fn set_html(&mut self, block: &Block, extent: Extent) -> bool {
        let mut texts = Vec::new();
        let is_html = block.syntax == Syntax::Tags && block.line < block.last_line && !self.is_in_table;
        if !is_html || !gather_texts(block, &mut texts) {
            return false;
        }
        let is_link = |kind: &RunKind| matches!(kind, RunKind::Link(_) | RunKind::Picture);
        let has_links = texts.iter().any(|text| text.runs.iter().any(|run| is_link(&run.kind)));
        // A picture hangs from its own line, which must then stay.
        if !has_links || texts.iter().any(|text| !figures(text).is_empty()) {
            return false;
        }
        let mut is_set = false;
        self.draw(Kind::Html, extent.bytes(), |builder| {
            // Between blank lines there is Markdown, which is better edited with its own marks.
            let mut lines = builder.element.start.0..builder.element.end.0;
            if builder.can_be_replaced() && !lines.any(|line| builder.is_blank(line)) {
                let margin = builder.margin(extent.bytes().start);
                let options = builder.layout_from(extent.bytes().start);
                let rows = layout::lay_out_block(block, &options, builder.viewport.host, |row| {
                    [margin.clone(), row.segments()].concat()
                });
                is_set = rows.len() <= limits::VIRTUAL_ROWS;
                if is_set {
                    builder.style(extent.bytes(), Style::MUTED);
                    builder.replace_lines(rows);
                }
            }
        });
        is_set
    }
}

/// Says whether the block has nothing in it but text.
fn gather_texts<'a>(block: &'a Block, texts: &mut Vec<&'a RichText>) -> bool {
    match &block.kind {
        BlockKind::Paragraph(text) | BlockKind::Heading(_, text) => {
            texts.push(text);
            true
        }
        BlockKind::Aligned(_, body) => body.iter().all(|inner| gather_texts(inner, texts)),
        _ => false,
    }
}

/// Leaves each line dimmed as it is written, if no word of it would show once its tags are hidden.
pub fn dim_lines_of_tags(viewport: &Viewport, elements: &mut Vec<Element>) {
    let source = viewport.document.source();
    let has_tags = |element: &Element| matches!(element.kind, Kind::Html | Kind::Link) && !element.is_whole;
    let mut by_line: BTreeMap<u32, Vec<&Mark>> = BTreeMap::new();
    for mark in elements.iter().filter(|element| has_tags(element)).flat_map(|element| &element.marks) {
        by_line.entry(mark.line).or_default().push(mark);
    }
    let text_of = |line: u32| source.content_start(line)..source.start_of(line) + source.line(line).len();
    let is_emptied = |(line, marks): &(u32, Vec<&Mark>)| {
        shows_no_word(source.line(*line), text_of(*line).start - source.start_of(*line), marks)
    };
    let emptied: Vec<u32> = by_line.into_iter().filter(is_emptied).map(|(line, _)| line).collect();
    for element in elements.iter_mut().filter(|element| has_tags(element)) {
        element.marks.retain(|mark| !(mark.paint.is_on_text() && emptied.contains(&mark.line)));
    }
    for line in emptied {
        if let Some(mut builder) = ElementBuilder::new(viewport, &Nesting::default(), Kind::Html, text_of(line)) {
            builder.style(text_of(line), Style::MUTED);
            elements.push(builder.element);
        }
    }
}

fn shows_no_word(line: &str, text_start: usize, marks: &[&Mark]) -> bool {
    let mut hidden: Vec<Range<usize>> = Vec::new();
    for mark in marks {
        match &mark.paint {
            Paint::Hide => hidden.push(mark.byte_cols.clone()),
            Paint::Insert(segments) if segments.iter().any(|segment| segment.0.contains(char::is_alphanumeric)) => {
                return false;
            }
            _ => {}
        }
    }
    let is_shown = |byte_col: usize| !hidden.iter().any(|bytes| bytes.contains(&byte_col));
    !hidden.is_empty()
        && !line.bytes().enumerate().skip(text_start).any(|(at, byte)| !byte.is_ascii_whitespace() && is_shown(at))
}
