//! Lists: a bullet, number or task box, with the item hanging beside it.

use super::canvas::{Canvas, Gutter};
use super::sheet::RegionKind;
use crate::tree::{Item, List, ListShape, Number};

impl Canvas<'_> {
    pub fn list(&mut self, list: &List) {
        let shape = ListShape::of(list);
        for (index, item) in list.items.iter().enumerate() {
            if index > 0 && list.loose {
                self.gap(item.line);
            }
            self.item(item, shape.number(index), list.loose);
        }
    }

    pub fn item(&mut self, item: &Item, number: Option<Number>, is_loose: bool) {
        let first_row = self.next_row();
        let (marker, style) = self.theme().list_marker(item.task, number, self.list_depth, self.ruler());
        self.list_depth += 1;
        self.behind(Gutter::hanging(marker, style), |canvas| {
            if is_loose || item.body.is_empty() {
                canvas.body(item.line, &item.body);
            } else {
                item.body.iter().for_each(|block| canvas.block(block));
            }
        });
        self.list_depth -= 1;
        if let Some(task) = item.task {
            self.region(first_row, RegionKind::Task(task));
        }
    }
}
