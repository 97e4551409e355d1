//! Lists: a bullet, number or task box, with the item hanging beside it.

use super::canvas::{Canvas, Gutter};
use super::sheet::MarkKind;
use crate::parse::{Item, List};

impl Canvas<'_> {
    pub fn list(&mut self, list: &List) {
        for (index, item) in list.items.iter().enumerate() {
            if index > 0 && list.loose {
                self.gap(item.line);
            }
            let first_row = self.next_row();
            let marker = self.marker(list, index);
            self.list_depth += 1;
            self.behind(marker, |canvas| canvas.item(item, list.loose));
            self.list_depth -= 1;
            item.task.into_iter().for_each(|task| self.mark(first_row, MarkKind::Task(task)));
        }
    }

    fn item(&mut self, item: &Item, loose: bool) {
        if loose || item.body.is_empty() {
            self.body(item.line, &item.body);
        } else {
            item.body.iter().for_each(|block| self.block(block));
        }
    }

    fn marker(&self, list: &List, index: usize) -> Gutter {
        let (bullet, style) = self.theme().bullet(self.list_depth);
        match (list.items[index].task, list.numbering) {
            (Some(task), _) => {
                let (icon, style) = self.theme().task(task.state);
                Gutter::hanging(self.theme().spaced(&icon, self.ruler()), style)
            }
            (None, Some((first, delimiter))) => {
                let digits = (first + list.items.len() as u64 - 1).checked_ilog10().unwrap_or(0) as usize + 1;
                Gutter::hanging(format!("{:>digits$}{delimiter} ", first + index as u64), style)
            }
            (None, None) => Gutter::hanging([bullet, " "].concat(), style),
        }
    }
}
