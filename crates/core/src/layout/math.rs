//! Block math: in two dimensions if that fits, or else wrapped like text.

use super::canvas::Canvas;
use crate::math;
use crate::style::Style;
use crate::tree::{Align, Block, RichText};

impl Canvas<'_> {
    pub fn math(&mut self, block: &Block, tex: &str) {
        let ruler = self.ruler();
        let widest = |rows: &[String]| rows.iter().map(|row| ruler.width(row)).max().unwrap_or(0);
        let first = self.next_row();
        match math::stacked(tex, ruler) {
            Some(rows) if widest(&rows) <= self.most_width() => {
                let cells = widest(&rows);
                self.ask_for(cells);
                for row in &rows {
                    self.row((block.line, block.last_line), |canvas| {
                        canvas.pad_to_align(cells);
                        canvas.put(row, Style::MATH);
                    });
                }
            }
            Some(_) => self.paragraph(&RichText::plain(&math::one_line(tex), block.line), Some(Style::MATH)),
            None => {
                self.align = Align::Left;
                tex.split('\n')
                    .for_each(|source| self.paragraph(&RichText::plain(source, block.line), Some(Style::MATH)));
            }
        }
        self.sheet.rows[first..].iter_mut().for_each(|row| row.last_line = block.last_line);
    }
}
