//! Changes to text that has been collected already.

use super::{Position, TextBuilder, Waiting};
use crate::limits;
use crate::style::{Span, Style};
use crate::text::{last_bytes, open_bracket};
use crate::tree::{Extent, Origin, Piece, RichText, RunKind};

impl TextBuilder<'_> {
    /// Adds a delimiter that pairs up with the next of its kind. A pair styles what is between.
    pub fn push_delimiter(&mut self, written: &'static str, byte: usize, (opens, closes): (bool, bool), style: Style) {
        let partner = self.waiting.iter().position(|waiting| waiting.written == written);
        if let Some(opener) = partner.filter(|_| closes).map(|index| self.waiting.remove(index)) {
            self.style_from(opener.start, written.len(), style);
            let extent = Extent::enclosed(opener.byte..byte + written.len(), written.len());
            return self.add_run(extent, RunKind::Styled(style));
        }
        let start = self.begin_text('=');
        self.is_sealed = true;
        self.add(written, byte, Origin::Copied);
        self.is_sealed = true;
        if opens {
            self.waiting.retain(|waiting| waiting.written != written);
            self.waiting.push(Waiting { written, byte, start });
        }
    }

    /// Takes the `]` that the text ends in, and its `[`, for the delimiters of a run. Says whether there are such.
    pub fn drop_brackets(&mut self) -> bool {
        let text = &self.text.text;
        let near = last_bytes(text, limits::SPAN_BYTES);
        let opener = near.strip_suffix(']').and_then(open_bracket).map(|offset| text.len() - near.len() + offset);
        let written = |offset: usize| {
            self.text.pieces.trace(offset..offset + 1).next().filter(|trace| trace.origin == Origin::Copied)
        };
        let Some((opener, closer)) = opener.and_then(|offset| written(offset).zip(written(text.len() - 1))) else {
            return false;
        };
        for bracket in [&closer, &opener] {
            let (offset, pieces) = (bracket.text.start, &mut self.text.pieces.0);
            let index = pieces.partition_point(|piece| piece.start as usize <= offset) - 1;
            let rest = Piece { start: offset as u32 + 1, byte: bracket.source.end as u32, ..pieces[index] };
            let has_rest = pieces.get(index + 1).map_or(self.text.text.len(), |next| next.start as usize) > offset + 1;
            let kept = index + usize::from((pieces[index].start as usize) < offset);
            pieces.drain(kept..index + 1);
            if has_rest {
                pieces.insert(kept, rest);
            }
            self.text.text.remove(offset);
            self.move_offsets(offset, |later| later - 1);
        }
        self.add_run(Extent::enclosed(opener.source.start..closer.source.end, 1).plus(self.base), RunKind::Tag);
        true
    }

    /// Turns everything from the delimiter at `start` into a styled span, without the delimiter.
    fn style_from(&mut self, start: Position, length: usize, style: Style) {
        self.text.text.replace_range(start.offset..start.offset + length, "");
        let pieces = &mut self.text.pieces.0;
        pieces.remove(pieces.partition_point(|piece| (piece.start as usize) < start.offset));
        self.move_offsets(start.offset, |offset| offset.saturating_sub(length).max(start.offset));
        self.text.spans.insert(start.span, Span::new(start.offset..self.text.text.len(), style));
        self.positions().filter(|later| later.span >= start.span).for_each(|later| later.span += 1);
    }

    pub(super) fn drop_pieces_from(&mut self, offset: usize) {
        while self.text.pieces.0.pop_if(|piece| piece.start as usize >= offset).is_some() {}
    }

    fn positions(&mut self) -> impl Iterator<Item = &mut Position> {
        let open = self.open.iter_mut().filter_map(|open| open.start.as_mut());
        open.chain(self.waiting.iter_mut().map(|waiting| &mut waiting.start))
    }

    /// Applies `to` to every stored offset past `from`.
    pub(super) fn move_offsets(&mut self, from: usize, to: impl Fn(usize) -> usize) {
        let moved = |offset: usize| if offset > from { to(offset) } else { offset };
        let RichText { spans, links, images, icons, pieces, .. } = &mut self.text;
        // Of the spans that start earlier, only those that were open at `from` can reach past it.
        let first = spans.partition_point(|span| (span.start as usize) < from).saturating_sub(4 * limits::INLINE_DEPTH);
        for span in &mut spans[first..] {
            *span = Span::new(moved(span.start as usize)..moved(span.end as usize), span.style);
        }
        let links = links.iter_mut().rev().map(|link| &mut link.bytes);
        let images = images.iter_mut().rev().map(|image| &mut image.bytes);
        for bytes in links.take_while(|bytes| bytes.end >= from).chain(images.take_while(|bytes| bytes.end >= from)) {
            *bytes = moved(bytes.start)..moved(bytes.end);
        }
        let starts =
            pieces.0.iter_mut().rev().map(|piece| &mut piece.start).take_while(|start| **start as usize > from);
        // An image's icon is listed after those of the images inside it.
        let icons = icons.iter_mut().rev().take(4 * limits::INLINE_DEPTH).map(|icon| &mut icon.0);
        starts.chain(icons).for_each(|start| *start = moved(*start as usize) as u32);
        self.positions().for_each(|position| position.offset = moved(position.offset));
    }
}
