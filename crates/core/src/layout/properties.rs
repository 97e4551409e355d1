//! Front matter: one `key: value` row each. Long values are cut until expanded.

use super::Switch;
use super::canvas::{Canvas, Gutter};
use super::sheet::RegionKind;
use crate::style::Style;
use crate::tree::{Property, RichText};

impl Canvas<'_> {
    pub fn properties(&mut self, properties: &[Property]) {
        self.paragraph(&RichText::plain("Properties", 0), Some(Style::TITLE));
        for Property { line, key, value: text } in properties {
            let cut = self.toggle(Switch::Cut, *line, false);
            let first_row = self.next_row();
            let mut overflows = false;
            self.labelled(&RichText::plain(key, *line), Style::MUTED, |canvas| {
                overflows = canvas.ruler().width(&text.text) > canvas.width();
                if cut.open {
                    canvas.paragraph(text, Some(Style::VALUE));
                } else {
                    canvas.cut_paragraph(text, Some(Style::VALUE));
                }
            });
            if overflows {
                self.region(first_row, RegionKind::Toggle(cut));
            }
        }
    }

    /// `label: ` with what `draw` writes hanging beside it, or below it if the label is long.
    pub fn labelled(&mut self, label: &RichText, style: Style, draw: impl FnOnce(&mut Self)) {
        let cells = self.ruler().width(&label.text) + 2;
        if label.text.is_empty() {
            draw(self);
        } else if cells <= self.width() / 2
            && cells + crate::limits::MIN_TEXT_CELLS <= self.width()
            && !label.text.contains('\n')
        {
            self.behind(Gutter::hanging(format!("{}: ", label.text), style), draw);
        } else {
            self.paragraph(&RichText { text: format!("{}:", label.text), ..label.clone() }, Some(style));
            self.behind(Gutter::repeated("  ", None), draw);
        }
    }
}
