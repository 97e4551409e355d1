//! Raised and lowered text: in Unicode's own characters, or else marked as in a formula.

use std::ops::Range;

use super::{Position, TextBuilder};
use crate::text::Script;
use crate::tree::{Extent, Origin, Piece, RunKind};

/// Longer text is hard to read in raised characters.
const SHIFTED_BYTES: usize = 8;

impl TextBuilder<'_> {
    /// Ends the script whose text begins at `start`. `extent` is that of its tags.
    pub(super) fn end_script(&mut self, script: Script, start: Position, extent: Extent) {
        // A mark stands for its tag, and can lead to only one line.
        let has_broken_tag = [extent.opener(), extent.closer()].into_iter().any(|tag| self.source[tag].contains('\n'));
        if self.shift_script(start, script) || has_broken_tag || !self.would_be_misread(start, extent.closer()) {
            return self.add_run(extent, RunKind::Tag);
        }
        let (opener, closer) = script.marks(&self.text.text[start.offset..]);
        self.insert_replacement(start.offset, opener, extent.opener());
        let is_followed = self.source[extent.closer().end..].starts_with(char::is_alphanumeric);
        // White space before the end tag comes after the mark.
        let gap = self.gap.take();
        match closer {
            "" if is_followed && gap.is_none() => self.push_replacement(" ", extent.closer()),
            "" => self.add_run(Extent::opening(extent.closer()), RunKind::Tag),
            _ => self.push_replacement(closer, extent.closer()),
        }
        self.gap = gap;
    }

    /// Whether the text from `start` on would seem to be part of what is beside it. READMEs also use these tags for
    /// small print and to move a picture, and a reference in brackets or a dagger speaks for itself.
    fn would_be_misread(&self, start: Position, closer: Range<usize>) -> bool {
        let (before, content) = self.text.text.split_at(start.offset);
        let after = if self.gap.is_none() { &self.source[closer.end..] } else { "" };
        let is_digit = |c: char| c.is_ascii_digit();
        let has_picture = self.text.images.last().is_some_and(|image| image.bytes.end > start.offset);
        if has_picture || content.starts_with('[') && content.ends_with(']') {
            return false;
        } else if !content.contains(char::is_alphanumeric) {
            return before.ends_with(is_digit) && after.starts_with(is_digit);
        }
        let follows_number = before.trim_end_matches(' ').ends_with(is_digit) && content.starts_with(is_digit);
        before.ends_with(|c: char| !c.is_whitespace()) || follows_number || after.starts_with(char::is_alphanumeric)
    }

    /// Puts `text`, which stands for the source at `bytes`, before the piece that starts at `offset`.
    fn insert_replacement(&mut self, offset: usize, text: &str, bytes: Range<usize>) {
        let line = self.text.line_at(offset);
        self.text.text.insert_str(offset, text);
        self.move_offsets(offset, |later| later + text.len());
        let pieces = &mut self.text.pieces.0;
        let index = pieces.partition_point(|piece| (piece.start as usize) < offset);
        if let Some(first) = pieces.get_mut(index).filter(|piece| piece.start as usize == offset) {
            first.start += text.len() as u32;
        }
        let byte = bytes.start.saturating_sub(self.base) as u32;
        pieces.insert(index, Piece { start: offset as u32, byte, line, origin: Origin::Replaces(bytes.len() as u32) });
        self.waiting.retain(|waiting| waiting.start.offset < offset);
    }

    /// Rewrites a short script in raised or lowered characters, and says whether Unicode has them all.
    pub(super) fn shift_script(&mut self, start: Position, script: Script) -> bool {
        let old = &self.text.text[start.offset..];
        let is_word = old.len() > 3 && old.bytes().all(|byte| byte.is_ascii_alphabetic());
        let Some(new) = (old.len() <= SHIFTED_BYTES && !is_word).then(|| script.shifted(old)).flatten() else {
            return false;
        };
        let offsets = |text: &str| -> Vec<usize> { text.char_indices().map(|at| at.0).chain([text.len()]).collect() };
        let from = offsets(old);
        let to = offsets(&new);
        let characters = from.windows(2).map(|pair| start.offset + pair[0]..start.offset + pair[1]);
        let traces: Vec<_> = characters.filter_map(|character| self.text.pieces.trace(character).next()).collect();
        let mut pieces: Vec<_> = traces
            .iter()
            .map(|trace| {
                let start = trace.text.start as u32;
                let line = self.text.line_at(trace.text.start);
                Piece {
                    start,
                    line,
                    byte: trace.source.start as u32,
                    origin: Origin::Replaces(trace.source.len() as u32),
                }
            })
            .collect();
        pieces.dedup_by_key(|piece| piece.byte);
        self.drop_pieces_from(start.offset);
        self.text.pieces.0.extend(pieces);
        self.text.text.replace_range(start.offset.., &new);
        self.waiting.retain(|waiting| waiting.start.offset < start.offset);
        self.move_offsets(start.offset, |offset| {
            start.offset + to[from.partition_point(|&at| at < offset - start.offset)]
        });
        true
    }
}
