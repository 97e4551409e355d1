//! Code blocks: a filled rectangle with a label. Long lines are cut until the block is expanded.

use std::rc::Rc;

use super::Switch;
use super::canvas::{Canvas, Gutter};
use super::sheet::{CodeRow, RegionKind};
use crate::limits;
use crate::style::Style;
use crate::text::{Ruler, code_line, code_pieces, split_lines};
use crate::tree::{Block, Code, Origin, Trace};

/// Where the line of `code` at `offset` came from, in bytes of the line as it is shown.
fn traces(code: &Code, offset: usize, written: &str, ruler: &Ruler) -> Vec<Trace> {
    let (mut traces, mut shown_start) = (Vec::new(), 0);
    for (bytes, shown) in code_pieces(written, ruler).take(limits::TRACES) {
        let (start, is_copy) = (offset + bytes.start, *shown == written[bytes.clone()]);
        for trace in code.pieces.trace(start..offset + bytes.end) {
            let text = if is_copy { trace.text.start - start..trace.text.end - start } else { 0..shown.len() };
            let origin = if is_copy || trace.origin == Origin::Added {
                trace.origin
            } else {
                Origin::Replaces(trace.source.len() as u32)
            };
            traces.push(Trace { text: shown_start + text.start..shown_start + text.end, source: trace.source, origin });
        }
        shown_start += shown.len();
    }
    traces
}

/// The most of the `fitting` bytes that ends after a comma, or else after a space. It keeps at least half, so that a
/// line takes few more rows for it.
fn whole_words(text: &str, fitting: usize) -> usize {
    let after = |sign: &str| text[..fitting].rfind(sign).map(|at| at + sign.len()).filter(|&end| 2 * end > fitting);
    let found = || after(", ").or_else(|| after(" ")).or_else(|| after(","));
    if fitting == text.len() { fitting } else { found().unwrap_or(fitting) }
}

impl Canvas<'_> {
    pub fn code(&mut self, block: &Block, code: &Rc<Code>) {
        let first_row = self.next_row();
        let cut = self.toggle(Switch::Cut, block.line, self.setting.options.is_compact);
        let mut rows = Vec::new();
        let (mut overflows, digits) = (false, code.number_digits());
        self.behind(Gutter::repeated(" ", None).on(Style::CODE_BLOCK), |canvas| {
            canvas.code_label(block.line, code);
            let mut offset = 0;
            let lines = code.text.strip_suffix('\n').or(Some(&*code.text).filter(|text| !text.is_empty()));
            for (line, written) in (0..).zip(lines.into_iter().flat_map(split_lines)) {
                let source_line = (block.line + code.opener_lines + line).min(block.last_line);
                let text = code_line(written, canvas.ruler());
                let traces =
                    if canvas.setting.is_tracing { traces(code, offset, written, canvas.ruler()) } else { Vec::new() };
                offset += written.len() + 1;
                let first_span = canvas.sheet.spans.len();
                let mut draw = |canvas: &mut Self| {
                    let is_too_long = canvas.code_rows(&text, &traces, source_line, cut.open, |bytes, byte_col| {
                        rows.push(CodeRow { line, bytes, byte_col });
                    });
                    if is_too_long {
                        overflows = true;
                        canvas.ask_for(canvas.ruler().width(&text));
                    }
                };
                // The editor draws the number on blank cells, so that a yank leaves it out.
                if digits > 0 {
                    canvas.behind(Gutter::hanging(" ".repeat(digits + 2), Style::LINE_NUMBER), draw)
                } else {
                    draw(canvas)
                }
                if code.is_marked(line) {
                    let backgrounds =
                        canvas.sheet.spans[first_span..].iter_mut().filter(|span| span.style == Style::CODE_BLOCK);
                    backgrounds.for_each(|span| span.style = Style::CODE_MARKED);
                }
            }
            if canvas.next_row() == first_row {
                canvas.row((block.line, block.line), |_| {});
            }
        });
        self.region(first_row, RegionKind::Code(code.clone(), rows));
        if overflows {
            self.region(first_row, RegionKind::Toggle(cut));
        }
    }

    /// Writes one line of code, telling `record` what each row shows. Returns whether the line is too long.
    fn code_rows(
        &mut self,
        text: &str,
        traces: &[Trace],
        line: u32,
        expanded: bool,
        mut record: impl FnMut(std::ops::Range<u32>, u32),
    ) -> bool {
        let mut done = 0;
        loop {
            self.row((line, line), |canvas| {
                let (rest, byte_col) = (&text[done..], canvas.byte_col() as u32);
                let length = if expanded {
                    let room = if canvas.setting.options.long_code_rows { usize::MAX } else { canvas.width() };
                    let fitting = canvas.ruler().fit_some(rest, room).0;
                    let length = if canvas.setting.options.is_compact { whole_words(rest, fitting) } else { fitting };
                    canvas.put(&rest[..length], Style::CODE_TEXT);
                    length
                } else {
                    canvas.put_cut(rest, Style::CODE_TEXT)
                };
                for trace in traces[traces.partition_point(|trace| trace.text.end <= done)..]
                    .iter()
                    .take_while(|trace| trace.text.start < done + length)
                {
                    let shown = trace.text.start.max(done)..trace.text.end.min(done + length);
                    let byte = |offset: usize| trace.source.start + offset - trace.text.start;
                    let source = if trace.origin == Origin::Copied {
                        byte(shown.start)..byte(shown.end)
                    } else {
                        trace.source.clone()
                    };
                    let col = |offset: usize| byte_col as usize + offset - done;
                    canvas.trace(Trace { text: col(shown.start)..col(shown.end), source, origin: trace.origin });
                }
                record(done as u32..(done + length) as u32, byte_col);
                done += length;
            });
            if !expanded {
                return done < text.len();
            }
            if done == text.len() {
                return self.ruler().width(text) > self.width();
            }
        }
    }

    fn code_label(&mut self, line: u32, code: &Code) {
        let label = code.label();
        if label.is_empty() || self.setting.options.is_compact && code.title.is_empty() {
            return;
        }
        let icon = self.theme().code_icon(&code.language, &code.title, self.setting.host);
        self.row((line, line), |canvas| {
            if let Some((icon, style)) = icon.filter(|_| canvas.width() >= limits::MIN_TEXT_CELLS) {
                canvas.put(&canvas.theme().spaced(&icon, canvas.ruler()), style);
            }
            canvas.put_cut(label, Style::MUTED);
        });
    }
}
