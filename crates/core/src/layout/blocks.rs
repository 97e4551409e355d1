//! Hands each block to the code for its kind, and draws the containers that are only a gutter.

use super::canvas::{Canvas, Gutter};
use super::sheet::RowKind;
use super::widening::may_widen;
use crate::style::Style;
use crate::text::{safe_url, superscript};
use crate::tree::{Align, Block, BlockKind, FOOTNOTE_REFERENCE, Footnote};

/// Whether a compact page has a blank row between two blocks. Each comes with the line that its own count from.
pub fn is_parted_in_source((before, before_base): (&Block, u32), (after, after_base): (&Block, u32)) -> bool {
    let is_rule = |block: &Block| matches!(block.kind, BlockKind::Rule);
    before_base + before.last_line + 1 < after_base + after.line && !is_rule(before) && !is_rule(after)
}

impl Canvas<'_> {
    /// With a blank row between them.
    pub fn blocks(&mut self, blocks: &[Block]) {
        for (index, block) in blocks.iter().enumerate() {
            let is_parted =
                |before: &Block| !self.setting.options.is_compact || is_parted_in_source((before, 0), (block, 0));
            if blocks[..index].last().is_some_and(is_parted) && !matches!(block.kind, BlockKind::Description(_)) {
                self.gap(block.line);
            }
            self.block(block);
        }
    }

    /// A container's blocks. An empty container still takes a row, so that its bar or marker shows.
    pub fn body(&mut self, line: u32, blocks: &[Block]) {
        if blocks.is_empty() {
            self.row((line, line), |_| {});
        }
        self.blocks(blocks);
    }

    pub fn block(&mut self, block: &Block) {
        let outer = (self.row_kind, self.align);
        let (row_kind, align) = match block.kind {
            BlockKind::Paragraph(_) | BlockKind::Description(_) | BlockKind::Insert(_) => outer,
            BlockKind::Aligned(align, _) => (self.row_kind, align),
            BlockKind::Heading(..) => (RowKind::Heading, self.align),
            BlockKind::Table(_) => (RowKind::Table, self.align),
            BlockKind::Math(_) => (RowKind::Math, Align::Center),
            BlockKind::Rule => (RowKind::Rule, Align::Left),
            BlockKind::Code(_) => (RowKind::Code, Align::Left),
            BlockKind::Quote(_) => (RowKind::Quote, Align::Left),
            BlockKind::Callout(_) => (RowKind::Callout, Align::Left),
            BlockKind::Details(_) => (RowKind::Details, Align::Left),
            BlockKind::List(_) => (RowKind::ListItem, Align::Left),
            BlockKind::Properties(_) => (RowKind::Properties, Align::Left),
            BlockKind::Footnote(_) => (RowKind::Footnote, Align::Left),
        };
        self.sheet.may_widen |= may_widen(block);
        self.row_kind = row_kind;
        self.align = align;
        let (line, first_row) = (block.line, self.next_row());
        match &block.kind {
            BlockKind::Paragraph(text) => self.illustrated_paragraph(text, None),
            BlockKind::Heading(level, text) => self.heading(block, *level, text),
            BlockKind::Rule => {
                self.row((line, line), |canvas| canvas.stroke(canvas.setting.strokes.rule, canvas.prose_width()))
            }
            BlockKind::Code(code) => self.diagram(block, code, |canvas| canvas.code(block, code)),
            BlockKind::Math(tex) => self.formula(block, tex, |canvas| canvas.math(block, tex)),
            BlockKind::Quote(body) => self.quote(line, body),
            BlockKind::Callout(callout) => self.callout(line, callout),
            BlockKind::Details(details) => self.details(line, details),
            BlockKind::List(list) => self.list(list),
            BlockKind::Table(table) => self.table(block, table),
            BlockKind::Aligned(_, body) => self.blocks(body),
            BlockKind::Description(body) => self.behind(Gutter::repeated("  ", None), |canvas| canvas.body(line, body)),
            BlockKind::Properties(properties) => self.properties(properties),
            BlockKind::Footnote(footnote) => self.footnote(line, footnote),
            BlockKind::Insert(insert) => self.insert(block, insert),
        }
        if matches!(
            block.kind,
            BlockKind::Paragraph(_) | BlockKind::Heading(..) | BlockKind::Math(_) | BlockKind::Table(_)
        ) {
            self.keep_together(first_row);
        }
        (self.row_kind, self.align) = outer;
    }

    pub fn bar(&self, style: Style) -> Gutter {
        Gutter::repeated(format!("{} ", self.setting.strokes.bar), Some(style))
    }

    fn quote(&mut self, line: u32, body: &[Block]) {
        let bar = self.bar(Style::QUOTES[self.quote_depth % Style::QUOTES.len()]);
        self.quote_depth += 1;
        self.behind(bar, |canvas| canvas.body(line, body));
        self.quote_depth -= 1;
    }

    fn footnote(&mut self, line: u32, footnote: &Footnote) {
        if footnote.number == 1 {
            self.rule(line, self.setting.strokes.rule);
        }
        let number = superscript(&footnote.number.to_string()).unwrap_or_default() + " ";
        let back = safe_url(&format!("#{FOOTNOTE_REFERENCE}{}", footnote.label)).into_owned();
        self.behind(Gutter::hanging(number, Style::FOOTNOTE).linked(back), |canvas| match footnote.body.as_slice() {
            [Block { kind: BlockKind::Paragraph(text), .. }] => {
                let first_row = canvas.next_row();
                canvas.illustrated_paragraph(text, Some(Style::MUTED));
                canvas.keep_together(first_row);
            }
            body => canvas.body(line, body),
        });
    }
}
