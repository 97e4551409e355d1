//! Callouts and `<details>`: a title, and a tinted body that may fold.

use std::borrow::Cow;

use super::Switch;
use super::canvas::{Canvas, Gutter};
use super::sheet::RegionKind;
use crate::style::Style;
use crate::tree::{Callout, Details, RichText};

fn or_label<'a>(title: &'a RichText, label: &str, line: u32) -> Cow<'a, RichText> {
    if title.text.is_empty() { Cow::Owned(RichText::plain(label, line)) } else { Cow::Borrowed(title) }
}

impl Canvas<'_> {
    pub fn callout(&mut self, line: u32, callout: &Callout) {
        let look = self.theme().callout(&callout.kind);
        let style = look.style();
        let fold = callout.collapsed.map(|collapsed| self.toggle(Switch::Fold, line, !collapsed));
        let mut title = or_label(&callout.title.text, &look.label, line);
        if let Some(fold) = fold {
            title = Cow::Owned(self.with_fold_sign(&title, !fold.open));
        }
        self.behind(self.bar(style).on(look.background()), |canvas| {
            let first_row = canvas.next_row();
            let icon = Gutter::hanging(canvas.theme().spaced(&look.icon, canvas.ruler()), style);
            if callout.is_untitled {
                return canvas.body(line, &callout.body);
            }
            canvas.behind(icon, |canvas| canvas.paragraph(&title, Some(style)));
            fold.into_iter().for_each(|fold| canvas.region(first_row, RegionKind::Toggle(fold)));
            if fold.is_none_or(|fold| fold.open) {
                canvas.blocks(&callout.body);
            }
        });
    }

    pub fn details(&mut self, line: u32, details: &Details) {
        let fold = self.toggle(Switch::Fold, line, details.open);
        let first_row = self.next_row();
        self.behind(Gutter::hanging(if fold.open { "▼ " } else { "▶ " }, Style::TITLE), |canvas| {
            canvas.paragraph(&or_label(&details.summary.text, "Details", line), Some(Style::TITLE));
        });
        // The `<details>` tag is often on the line above its summary, and must lead here too.
        self.sheet.rows[first_row].first_line = line;
        self.region(first_row, RegionKind::Toggle(fold));
        if fold.open {
            self.behind(self.bar(Style::DETAILS_BAR).on(Style::DETAILS_BG), |canvas| canvas.blocks(&details.body));
        }
    }
}
