//! Headings: an icon, hanging text, and a rule under the top two levels.

use super::Switch;
use super::canvas::{Canvas, Gutter};
use super::sheet::RegionKind;
use crate::style::Style;
use crate::tree::{Align, Block, RichText};

impl Canvas<'_> {
    pub fn heading(&mut self, block: &Block, level: u8, text: &RichText) {
        let style = Style::HEADINGS[usize::from(level) - 1];
        let first_row = self.next_row();
        let folded = (!self.toggle(Switch::Section, block.line, true).open).then(|| self.with_fold_sign(text, true));
        let icon = match self.align {
            Align::Left => self.theme().spaced(&self.theme().heading_icon(level), self.ruler()),
            Align::Center | Align::Right => String::new(),
        };
        self.enlarged(level, &text.text, |canvas| {
            canvas.behind(Gutter::hanging(icon, style), |canvas| {
                canvas.paragraph(folded.as_ref().unwrap_or(text), Some(style))
            })
        });
        self.region(first_row, RegionKind::Heading);
        if let Some(stroke) = self.setting.strokes.under_heading(level).filter(|_| !self.setting.options.is_compact) {
            self.rule(block.last_line, stroke);
        }
    }

    pub fn with_fold_sign(&self, text: &RichText, collapsed: bool) -> RichText {
        let mut signed = text.clone();
        signed.push_str(&format!(" {}", self.theme().fold_sign(collapsed)));
        signed
    }
}
