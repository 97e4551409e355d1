//! Lists: a bullet, number or task box, with the item hanging beside it.

use super::canvas::{Canvas, Gutter};
use super::sheet::RegionKind;
use crate::parse::{Item, List};

impl Canvas<'_> {
    pub fn list(&mut self, list: &List) {
        for (index, item) in list.items.iter().enumerate() {
            if index > 0 && list.loose {
                self.gap(item.line);
            }
            let first_row = self.next_row();
            let (marker, style) = self.theme().list_marker(list, index, self.list_depth, self.ruler());
            self.list_depth += 1;
            self.behind(Gutter::hanging(marker, style), |canvas| canvas.item(item, list.loose));
            self.list_depth -= 1;
            item.task.into_iter().for_each(|task| self.region(first_row, RegionKind::Task(task)));
        }
    }

    fn item(&mut self, item: &Item, loose: bool) {
        if loose || item.body.is_empty() {
            self.body(item.line, &item.body);
        } else {
            item.body.iter().for_each(|block| self.block(block));
        }
    }
}
