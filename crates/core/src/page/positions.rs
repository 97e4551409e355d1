//! From a place on the page to a byte of the source, and back. Lines, rows and byte columns count from 0.
//!
//! Sheets do not keep where their text came from, which would slow every layout. The one that is asked about is laid
//! out once more, with traces.

use std::ops::Range;
use std::rc::Rc;

use super::Page;
use super::slot::Slot;
use crate::document::Document;
use crate::layout::canvas::Setting;
use crate::layout::chunk::lay_out;
use crate::layout::sheet::Sheet;
use crate::limits;
use crate::tree::{Origin, Trace};

/// The rows of a page, and the text on them with the bytes of the document behind it.
pub(super) type Traces = Rc<[(usize, Trace)]>;

impl Page {
    /// The first row that shows anything from `line` on, or else the first of the footnotes. `u32::MAX` is after them.
    pub fn row_from(&self, line: u32) -> usize {
        let chunks = if line == u32::MAX { &self.slots[..] } else { &self.slots[..self.chunk_count] };
        let index = chunks.partition_point(|slot| line == u32::MAX || slot.line + slot.chunk.last_line < line);
        let Some(slot) = chunks.get(index) else { return chunks.last().map_or(0, |last| last.page_row(last.rows())) };
        slot.page_row(self.sheet(slot).rows.iter().take_while(|row| slot.line + row.last_line < line).count())
    }

    pub(super) fn traces(&self, document: &Document, slot: &Slot) -> Traces {
        let mut last = self.last_traced.borrow_mut();
        if let Some((_, traces)) = last.as_ref().filter(|(start, _)| *start == slot.start) {
            return traces.clone();
        }
        let (mut sheet, base) = (Sheet::default(), document.source().start_of(slot.line));
        let setting = Setting { is_tracing: true, ..self.setting(slot.toggles.as_deref().unwrap_or_default()) };
        lay_out(&slot.chunk, &slot.group_place, setting, &mut sheet);
        let placed = |(row, Trace { text, source, origin }): (usize, Trace)| {
            // No cursor stands on a line's end, which a page shows as a space.
            let cut =
                usize::from(origin == Origin::Copied && document.source().text()[..base + source.end].ends_with('\n'));
            let trace = Trace {
                text: text.start..text.end - cut,
                source: base + source.start..base + source.end - cut,
                origin,
            };
            (!trace.text.is_empty()).then(|| (slot.page_row(row), trace))
        };
        last.insert((slot.start, sheet.traces.into_iter().filter_map(placed).collect())).1.clone()
    }

    fn traces_around(&self, document: &Document, row: usize) -> Traces {
        self.locate(row).map_or_else(Traces::default, |(slot, _)| self.traces(document, slot))
    }

    /// Those of the sheet that shows `byte`. Its line may be shared by several chunks, or have an aside on it.
    fn traces_of(&self, document: &Document, line: u32, byte: usize) -> Traces {
        let bytes = |slot: &Slot| {
            let (first, last) = (slot.chunk.blocks.first()?, slot.chunk.blocks.last()?);
            let base = document.source().start_of(slot.line);
            Some(base + first.extent.bytes().start..base + last.extent.bytes().end)
        };
        let (chunks, footnotes) = self.slots.split_at(self.chunk_count);
        let mut near = [footnotes, chunks].into_iter().flat_map(|slots| {
            let started = &slots[..slots.partition_point(|slot| slot.line <= line)];
            let first = started.partition_point(|slot| slot.line + slot.chunk.last_line < line);
            started[first..].iter().take(limits::SHEETS_ON_LINE)
        });
        let own = near.find(|slot| slot.rows() > 0 && bytes(slot).is_some_and(|bytes| bytes.contains(&byte)));
        own.map_or_else(|| self.traces_around(document, self.rows_of(line).start), |slot| self.traces(document, slot))
    }

    /// The source bytes of the character at a place. A bullet, border or margin stands for the text after it, or else
    /// for the last before it. `None` on a row that shows no text of the source.
    pub fn bytes_at(&self, document: &Document, row: usize, byte_col: usize) -> Option<Range<usize>> {
        let traces = self.traces_around(document, row);
        let mut on_row = traces.iter().filter(|found| found.0 == row).map(|found| &found.1);
        let trace = on_row.clone().find(|trace| byte_col < trace.text.end).or_else(|| on_row.next_back())?;
        if trace.origin != Origin::Copied {
            return Some(trace.source.clone());
        }
        let (text, offset) =
            (document.source().text(), byte_col.clamp(trace.text.start, trace.text.end - 1) - trace.text.start);
        let start = text.floor_char_boundary(trace.source.start + offset);
        Some(start..text.ceil_char_boundary(start + 1))
    }

    /// The line and byte column that a place on the page stands for.
    pub fn source_at(&self, document: &Document, row: usize, byte_col: usize) -> (u32, usize) {
        let source = document.source();
        let byte = self
            .bytes_at(document, row, byte_col)
            .map_or_else(|| source.content_start(self.row(row).lines.start), |bytes| bytes.start);
        source.position(byte)
    }

    /// The row and byte column that show a byte of the source. Markup gets the nearest text of its line.
    pub fn cell_at(&self, document: &Document, line: u32, byte_col: usize) -> (usize, usize) {
        let (source, first_row) = (document.source(), self.rows_of(line).start);
        let line_bytes = source.bytes_of(line..line + 1);
        let byte = line_bytes.start + byte_col.min(source.line(line).len().saturating_sub(1));
        let traces = self.traces_of(document, line, byte);
        let on_line = || {
            traces
                .iter()
                .filter(|(_, trace)| trace.source.start < line_bytes.end && trace.source.end > line_bytes.start)
        };
        let next = on_line().filter(|(_, trace)| byte < trace.source.end).min_by_key(|(_, trace)| trace.source.start);
        let Some((row, trace)) = next.or_else(|| on_line().max_by_key(|(_, trace)| trace.source.end)) else {
            let text = self.row(first_row).text;
            return (first_row, text.find(|c| c != ' ').unwrap_or(0));
        };
        // A cursor that has not left the margin stays there, and so off a link that opens the line.
        if byte_col == 0 && byte < trace.source.start {
            return (*row, 0);
        }
        let offset = if trace.origin == Origin::Copied { byte.saturating_sub(trace.source.start) } else { 0 };
        (*row, self.row(*row).text.floor_char_boundary((trace.text.start + offset).min(trace.text.end - 1)))
    }

    /// The rows and byte columns that show `byte_cols` of a source line.
    pub fn cells_of(&self, document: &Document, line: u32, byte_cols: Range<usize>) -> Vec<(usize, Range<usize>)> {
        let base = document.source().start_of(line);
        let bytes = base + byte_cols.start..base + byte_cols.end;
        let shown = |(row, trace): &(usize, Trace)| Some((*row, trace.text_for(&bytes)?));
        self.traces_of(document, line, base + byte_cols.start).iter().filter_map(shown).collect()
    }
}
