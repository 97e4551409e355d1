//! Code blocks: a filled rectangle with a label. Long lines are cut until the block is expanded.

use std::rc::Rc;

use super::Switch;
use super::canvas::{Canvas, Gutter};
use super::sheet::{CodeRow, RegionKind};
use crate::parse::{Block, Code};
use crate::style::Style;
use crate::text::code_line;

impl Canvas<'_> {
    pub fn code(&mut self, block: &Block, code: &Rc<Code>) {
        let first_row = self.next_row();
        let cut = self.toggle(Switch::Cut, block.line, false);
        let mut rows = Vec::new();
        let mut overflows = false;
        self.behind(Gutter::repeated(" ", None).on(Style::CODE_BLOCK), |canvas| {
            canvas.code_label(block.line, code);
            for (line, written) in (0..).zip(code.text.split_terminator('\n')) {
                let source_line = (block.line + u32::from(code.fenced) + line).min(block.last_line);
                let text = code_line(written, canvas.ruler());
                overflows |= canvas.code_rows(&text, source_line, cut.open, |bytes, byte_col| {
                    rows.push(CodeRow { line, bytes, byte_col });
                });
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
                    let length = canvas.ruler().fit_some(rest, room).0;
                    canvas.put(&rest[..length], Style::CODE_TEXT);
                    length
                } else {
                    canvas.put_cut(rest, Style::CODE_TEXT)
                };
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
        if label.is_empty() {
            return;
        }
        let icon = self.theme().code_icon(&code.language, &code.title, self.setting.host);
        self.row((line, line), |canvas| {
            if let Some((icon, style)) = icon.filter(|_| canvas.width() >= crate::limits::MIN_TEXT_CELLS) {
                canvas.put(&canvas.theme().spaced(&icon, canvas.ruler()), style);
            }
            canvas.put_cut(label, Style::MUTED);
        });
    }
}
