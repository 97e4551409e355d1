//! Marks for code blocks and block math.

use std::ops::Range;
use std::rc::Rc;

use super::builder::ElementBuilder;
use super::marks::{Kind, Paint};
use super::walk::Walker;
use super::{Viewport, Width};
use crate::highlight::Portion;
use crate::picture::PictureSpec;
use crate::style::{Span, Style};
use crate::tree::{Block, BlockKind, Code, Extent, Origin, Syntax};
use crate::{limits, math};

/// The lines of `code` that are among `shown`, for a block that starts on `first_line`.
fn lines_on_screen(code: &Code, first_line: u32, shown: &Range<u32>) -> Range<usize> {
    let first = first_line + code.opener_lines;
    shown.start.saturating_sub(first) as usize..shown.end.saturating_sub(first) as usize
}

/// The code on the viewport's lines that waits for syntax colours.
pub fn uncoloured(viewport: &Viewport) -> Vec<Portion> {
    fn gather(viewport: &Viewport, blocks: &[Block], base: u32, found: &mut Vec<Portion>) {
        let Range { start, end } = viewport.lines;
        for block in blocks.iter().filter(|block| base + block.line < end && base + block.last_line >= start) {
            if let BlockKind::Code(code) = &block.kind {
                let shown = start..end.min(base + block.last_line + 1);
                found.extend(viewport.colours.missing(code, lines_on_screen(code, base + block.line, &shown)));
            }
            block.kind.bodies().into_iter().for_each(|body| gather(viewport, body, base, found));
        }
    }
    let mut found = Vec::new();
    if viewport.options.looks.get(&Kind::Code).is_none_or(|look| !look.off) {
        viewport
            .document
            .chunks_on(&viewport.lines)
            .for_each(|placed| gather(viewport, &placed.chunk.blocks, placed.line, &mut found));
    }
    found
}

impl Walker<'_> {
    pub fn code(&mut self, block: &Block, extent: Extent, code: &Rc<Code>) {
        let (base, viewport) = (self.base, self.viewport);
        let (line, byte_col) = viewport.document.source().position(extent.bytes().start);
        let margin = self.nesting.indent + viewport.cells(&viewport.document.source().line(line)[..byte_col]);
        let room = viewport.width().saturating_sub(margin);
        let diagram = PictureSpec::of_fence(code, &viewport.options.layout.diagram_languages, room);
        self.draw(Kind::Code, extent.bytes(), |builder| {
            builder.code_block(extent, block.syntax, code, diagram.is_some());
            builder.syntax_colours(code, base);
            builder.line_options(code, base);
        });
        if block.syntax == Syntax::Tags {
            self.entities(code);
        }
        if let Some(spec) = diagram {
            self.below(extent.bytes(), spec, None);
        }
    }

    fn entities(&mut self, code: &Code) {
        for trace in code.pieces.trace(0..code.text.len()) {
            let bytes = self.base + trace.source.start..self.base + trace.source.end;
            if trace.origin != Origin::Copied && !bytes.is_empty() && self.is_marked(&bytes) {
                let text = code.text[trace.text].trim_end_matches('\n');
                self.draw(Kind::Html, bytes.clone(), |builder| builder.replace(bytes, text, &[Style::CODE_BLOCK]));
            }
        }
    }

    pub fn math(&mut self, block: &Block, extent: Extent, tex: &str) {
        if block.syntax == Syntax::Markdown {
            let fence = Code { language: "math".into(), ..Code::default() };
            self.draw(Kind::Code, extent.bytes(), |builder| builder.code_block(extent, block.syntax, &fence, true));
        }
        self.draw(Kind::Math, extent.bytes(), |builder| {
            let style = builder.or_style(Style::MATH);
            match block.syntax {
                Syntax::Markdown => builder.style(extent.content(), style),
                Syntax::Tags if block.line == block.last_line => {
                    builder.replace(extent.bytes(), &math::one_line(tex), &[style])
                }
                Syntax::Tags => builder.style(extent.bytes(), style),
            }
        });
        self.below(extent.bytes(), PictureSpec::Math { text: tex.into() }, None);
    }
}

impl ElementBuilder<'_> {
    /// A picture hangs from the closing fence, which must then stay.
    fn code_block(&mut self, extent: Extent, syntax: Syntax, code: &Code, has_picture: bool) {
        let (viewport, background) = (self.viewport, self.or_style(Style::CODE_BLOCK));
        for line in self.shown_lines().filter(|_| syntax == Syntax::Markdown) {
            // A blank line is shorter than the indent that the background starts at.
            let (length, start) = (self.source.line(line).len(), self.element.start.1);
            if length < start {
                self.on_line(
                    line,
                    length..length,
                    Paint::Pad(vec![(
                        " ".repeat(start - length),
                        vec![self.nesting.background.unwrap_or(Style::NORMAL)],
                    )]),
                );
            }
        }
        match syntax {
            Syntax::Markdown => self.code_background(extent, code, background),
            Syntax::Tags => self.fill(background),
        }
        let (opener, closer, label) = (extent.opener(), extent.closer(), code.label());
        let (icon, icon_style) = viewport
            .theme()
            .code_icon(&code.language, &code.title, viewport.host)
            .unwrap_or((String::new(), Style::MUTED));
        if !code.language.is_empty() {
            self.sign(if icon.is_empty() { "‹›" } else { &icon }, icon_style);
        }
        let icon = if label.is_empty() { String::new() } else { self.spaced(&self.or_icon(0, &icon)) };
        if syntax == Syntax::Tags {
            let is_labelled = !label.is_empty() && self.ends_line(opener.end);
            self.replace(opener, &if is_labelled { icon + label } else { String::new() }, &[background, Style::MUTED]);
            self.hide(closer);
            return;
        } else if opener.is_empty() {
            return;
        }
        let rest = " ".repeat(
            viewport
                .cells(&self.source.text()[opener.clone()])
                .saturating_sub(viewport.cells(&icon) + viewport.cells(label)),
        );
        let segments =
            vec![(icon, vec![background, icon_style]), (format!("{label}{rest}"), vec![background, Style::MUTED])];
        self.at(opener.start, Paint::Overlay(segments));
        if !closer.is_empty() {
            self.cover(closer.clone(), &" ".repeat(closer.len()), background);
            let options = viewport.options;
            if options.conceals && options.hides_fences {
                self.at(opener.start, Paint::HideLine);
            }
            if options.conceals && (options.hides_fences || !options.keep_heights && !has_picture) {
                self.at(closer.end, Paint::HideLine);
            }
        }
    }

    fn code_background(&mut self, extent: Extent, code: &Code, background: Style) {
        let (padding, edge) = (self.padding(), self.block_edge(extent, code));
        if edge.is_none() {
            self.fill(background);
        }
        for line in self.shown_lines() {
            let (text, spaces) = (self.source.line(line), |cells| (" ".repeat(cells), vec![background]));
            let margin = self.source.content_start(line) - self.source.start_of(line);
            let start =
                if line == self.element.start.0 { self.element.start.1 } else { self.element.start.1.min(margin) };
            let padded = start + leading_tabs(text, start);
            if padding > 0 {
                self.on_line(line, padded..padded, Paint::Pad(vec![spaces(padding)]));
            }
            if let Some(edge) = edge {
                let rest = spaces(edge - self.code_cells(line, extent, code));
                if start < text.len() {
                    self.on_line(line, start..text.len(), Paint::Ground(background));
                }
                // Neovim would start a tail beneath the padding of a line that has nothing else.
                let rest = if padded == text.len() { Paint::Pad(vec![rest]) } else { Paint::Tail(rest) };
                self.on_line(line, text.len()..text.len(), rest);
            }
        }
    }

    /// Those of a line of the block, with its number and without padding.
    fn code_cells(&self, line: u32, extent: Extent, code: &Code) -> usize {
        let is_fence = line < self.element.start.0 + code.opener_lines
            || line == self.element.end.0 && !extent.closer().is_empty();
        let number = if code.first_number.is_some() && !is_fence { code.number_digits() + 2 } else { 0 };
        // What is put before a tab changes its width.
        let text = self.source.line(line);
        let start = text.floor_char_boundary(self.element.start.1);
        let padded = start + leading_tabs(text, start);
        let shown = [
            &text[..start],
            &" ".repeat(self.nesting.indent + number),
            &text[start..padded],
            &" ".repeat(self.padding()),
            &text[padded..],
        ];
        let cells = self.viewport.cells(&shown.concat()) - self.nesting.indent - self.padding();
        cells.max(self.element.start.1 + number)
    }

    /// Where a background of the block's own width ends, without the padding on its left. `None` fills the window.
    fn block_edge(&self, extent: Extent, code: &Code) -> Option<usize> {
        let lines = self.element.start.0..self.element.end.0 + 1;
        if self.look.width == Width::Full || lines.len() > limits::MEASURED_CODE_LINES {
            return None;
        }
        let edge = lines.map(|line| self.code_cells(line, extent, code)).max()? + self.padding().max(1);
        (edge + self.padding() < self.width()).then_some(edge)
    }

    /// Marks and numbers its lines.
    fn line_options(&mut self, code: &Code, base: usize) {
        let (digits, lines) = (code.number_digits(), lines_on_screen(code, self.element.start.0, &self.viewport.lines));
        let mut end = 0;
        for (index, line) in (0..).zip(code.text.split_inclusive('\n')).take(if digits > 0 || !code.marked.is_empty() {
            lines.end
        } else {
            0
        }) {
            end += line.len();
            let Some(bytes) = code.pieces.source_of(end - line.len()..end).filter(|_| index as usize >= lines.start)
            else {
                continue;
            };
            let background = if code.is_marked(index) { Style::CODE_MARKED } else { self.or_style(Style::CODE_BLOCK) };
            if code.is_marked(index) {
                self.change_background(self.source.line_of(base + bytes.start), background);
            }
            if let Some(first) = code.first_number {
                let number = format!("{:digits$}  ", first + index);
                self.at(base + bytes.start, Paint::Insert(vec![(number, vec![background, Style::LINE_NUMBER])]));
            }
        }
    }

    fn change_background(&mut self, line: u32, background: Style) {
        let usual = self.or_style(Style::CODE_BLOCK);
        for mark in self.element.marks.iter_mut().filter(|mark| mark.line == line) {
            match &mut mark.paint {
                Paint::Fill(style) | Paint::Ground(style) => *style = background,
                Paint::Tail(spaces) => spaces.1 = vec![background],
                Paint::Pad(spaces) if spaces[0].1 == [usual] => spaces[0].1 = vec![background],
                _ => {}
            }
        }
    }

    fn syntax_colours(&mut self, code: &Rc<Code>, base: usize) {
        let (colours, lines) =
            (self.viewport.colours, lines_on_screen(code, self.element.start.0, &self.viewport.lines));
        let mut end = 0;
        for (index, line) in code.text.split_inclusive('\n').enumerate().take(lines.end) {
            let start = end;
            end = start + line.len();
            let spans = colours
                .of_line(code, index)
                .filter(|_| index >= lines.start && line.len() <= limits::MARKED_LINE_BYTES);
            for span in spans.map_or_else(Vec::new, |spans| flattened(spans, line.trim_end_matches('\n').len())) {
                if let Some(bytes) = code.pieces.source_of(start + span.bytes().start..start + span.bytes().end) {
                    self.style(base + bytes.start..base + bytes.end, span.style);
                }
            }
        }
    }
}

/// The bytes from `start` to the end of the last tab in the line's indent. Padding before a tab would only shorten it.
fn leading_tabs(line: &str, start: usize) -> usize {
    let indent = line.bytes().skip(start).take_while(|byte| matches!(byte, b' ' | b'\t'));
    indent.enumerate().filter(|(_, byte)| *byte == b'\t').last().map_or(0, |(offset, _)| offset + 1)
}

/// Spans that do not overlap, since Neovim would stack those in an order of its own. Together they cover the line,
/// which the editor's own highlighter may have given the colour of raw text.
fn flattened(spans: &[Span], length: usize) -> Vec<Span> {
    let mut styles = vec![Style::PLAIN_CODE; length];
    spans.iter().for_each(|span| styles[span.bytes()].fill(span.style));
    let mut end = 0;
    let span = |run: &[Style]| {
        end += run.len();
        Span::new(end - run.len()..end, run[0])
    };
    styles.chunk_by(PartialEq::eq).map(span).collect()
}
