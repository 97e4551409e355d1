//! The text of a whole page, on its way into a buffer.
//!
//! Keeping every sheet would cost as much as laying it out. So a page for a buffer collects only the text as it goes, and
//! lays a sheet out again when it comes on screen.

use std::collections::VecDeque;
use std::ops::Range;

use super::Page;
use crate::layout::sheet::Sheet;
use crate::limits;

/// The text is copied several times on its way, so little of it is under way at once.
const BATCH_BYTES: usize = 32 << 10;
/// For text that was not collected.
const BATCH_ROWS: usize = 2000;

/// Each with its rows. They follow each other from the top of the page.
#[derive(Default)]
pub struct Batches {
    ready: VecDeque<(Range<usize>, String)>,
    bytes: usize,
}

impl Batches {
    /// Takes the text of the sheet for the slot at `start`, if the batches end there.
    pub fn add(&mut self, start: usize, sheet: &Sheet) {
        let (first, rows) = (start.saturating_sub(1), usize::from(start == 0)..sheet.rows.len());
        if rows.is_empty() || self.ready.back().map_or(0, |(rows, _)| rows.end) != first {
            return;
        }
        let text = sheet.text_of_rows(rows.clone());
        if text.len() > BATCH_BYTES * 32 || self.bytes > limits::COLLECTED_TEXT_BYTES {
            return;
        }
        self.bytes += text.len();
        match self.ready.back_mut().filter(|(_, batch)| batch.len() + text.len() <= BATCH_BYTES) {
            Some((all, batch)) => {
                all.end += rows.len();
                batch.push_str(text);
            }
            None => {
                let batch = String::with_capacity(BATCH_BYTES.max(text.len())) + text;
                self.ready.push_back((first..first + rows.len(), batch));
            }
        }
    }
}

impl Page {
    /// The text of the first few of `rows`, and the row after those.
    pub fn batch(&mut self, rows: Range<usize>) -> (String, usize) {
        match self.batches.ready.pop_front_if(|(ready, _)| ready.start == rows.start && ready.end <= rows.end) {
            Some((ready, text)) => (text, ready.end),
            None => {
                let end = rows.end.min(rows.start + BATCH_ROWS);
                (self.text(rows.start..end), end)
            }
        }
    }
}
