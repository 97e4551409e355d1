//! Asks the notations about a place, and masks what they claim.

use std::ops::Range;

use super::line::{Line, end_of_line};
use super::{
    Body, BodyPlace, CODE_INDENT, Claim, Ending, Kind, Leaf, Progress, Scanner, Spot, closes_fence, run_length,
};
use crate::limits;
use crate::parse::dialect::{Dialects, Grade};
use crate::parse::mask::{BLOCK_STAND_IN, Mask, Purpose, TEXT_STAND_IN};
use crate::parse::notation::Notation;

impl<'a> Scanner<'a> {
    /// The masks for the runs in a part of one line.
    pub fn scan_text(mut self, bytes: Range<usize>) -> Vec<Mask> {
        self.text = &self.text[..bytes.end];
        self.line_start = bytes.start;
        let line = Line::new(self.text, bytes.start, bytes.end);
        self.claim_in_text(&mut Progress { line, depth: 0, dropped: 0, has_begun: true }, false);
        self.masks
    }

    fn spot(&self, at: usize, line_end: usize) -> Spot<'a, '_> {
        Spot {
            text: self.text,
            at,
            line_start: self.line_start,
            lookahead: &self.lookahead,
            endings: &self.bodies,
            line: &self.text[at..line_end.max(at)],
            starts_line: false,
            in_paragraph: self.leaf == Leaf::Paragraph,
            in_html: self.leaf == Leaf::Html,
            takes_blocks: false,
            follows_term: false,
        }
    }

    /// The first claim that counts, with its notation and the dialects that it gives evidence of.
    fn first_claim(
        &self,
        mut candidates: impl Iterator<Item = (u8, &'static dyn Notation)>,
        spot: &Spot<'a, '_>,
    ) -> Option<(u8, Claim<'a>, Dialects)> {
        candidates.find_map(|(index, notation)| match notation.claim(spot)? {
            (_, grade @ Grade::Ambiguous(dialects)) if !self.notations.counts(index, grade, self.evidence) => {
                self.lookahead.missed.set(self.lookahead.missed.get() | dialects);
                None
            }
            (claim, Grade::Unmistakable(dialects)) => Some((index, claim, dialects)),
            (claim, _) => Some((index, claim, Dialects::NONE)),
        })
    }

    /// Notes the evidence on the mask of the claim at `at`, so that it goes when an edit removes that.
    fn record_witness(&mut self, at: usize, dialects: Dialects) {
        let mut recent = self.masks.iter_mut().rev().take_while(|mask| mask.bytes.start >= at);
        if let Some(mask) = recent.find(|mask| mask.bytes.start == at) {
            mask.witness = dialects;
        }
    }

    /// Says whether a block was claimed at the start of the line's content.
    pub(super) fn claim_start(&mut self, progress: &mut Progress<'a>) -> bool {
        let (at, content) = (progress.line.content_start(), progress.line.content());
        let is_ended = |body: &Body| matches!(body.ending, Ending::Fence(run) if closes_fence(content, run));
        if let Some(index) = self.bodies.iter().rposition(is_ended) {
            self.close_body(progress, index, at..at + content.len());
            return true;
        }
        let mut candidates = self.notations.at_line_start(content.as_bytes()[0]).peekable();
        if candidates.peek().is_none() {
            return false;
        }
        let follows_description = matches!(self.sibling(progress), Some(Kind::Item(_, b':')));
        let spot = Spot {
            starts_line: true,
            takes_blocks: true,
            follows_term: follows_description || self.term_depth == Some(progress.depth) && self.blank_lines <= 1,
            ..self.spot(at, at + content.len())
        };
        let Some((notation, claim, witness)) = self.first_claim(candidates, &spot) else { return false };
        let is_taken = self.take_block(progress, at, notation, claim);
        self.record_witness(at, witness);
        is_taken
    }

    /// The container that the line has left, at the depth where it goes on.
    fn sibling(&self, progress: &Progress) -> Option<Kind> {
        self.containers.get(progress.depth).map(|container| container.kind)
    }

    /// Says whether it has stopped at a block, after which the line starts anew.
    pub(super) fn claim_in_text(&mut self, progress: &mut Progress<'a>, takes_blocks: bool) -> bool {
        let (text, notations) = (self.text, self.notations);
        let (mut at, mut spans) = (progress.line.at, CodeSpans::default());
        let mut end = at + text[at..progress.line.end].trim_ascii_end().len();
        while self.has_room()
            && let Some(sign) = notations.next_sign(&text.as_bytes()[..end], at.min(end))
        {
            at = spans.skip_to(&text[..end], at, sign);
            if at > sign {
                continue;
            }
            let spot = Spot { takes_blocks, ..self.spot(at, end) };
            let Some((notation, claim, witness)) = self.first_claim(notations.at_sign(text.as_bytes()[at]), &spot)
            else {
                at += if text.as_bytes()[at] == b'\\' {
                    1 + usize::from(text[at + 1..].starts_with(|c: char| c.is_ascii()))
                } else {
                    1
                };
                continue;
            };
            match self.take_text(at, notation, claim) {
                Some(length) => {
                    self.record_witness(at, witness);
                    at += length;
                }
                // A body must end even where no block can start.
                None if (takes_blocks || matches!(claim, Claim::Closes(..)))
                    && self.take_block(progress, at, notation, claim) =>
                {
                    return true;
                }
                None => at += 1,
            }
            if at > progress.line.end {
                progress.line = self.line_from(at);
                end = at + text[at..progress.line.end].trim_ascii_end().len();
            }
        }
        false
    }

    fn line_from(&mut self, at: usize) -> Line<'a> {
        self.line_start = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
        Line::new(self.text, at, end_of_line(self.text, at))
    }

    fn body_named(&self, name: &str) -> Option<usize> {
        self.bodies.iter().rposition(|body| body.ending.is_tag(name))
    }

    /// Returns its length, if the claim is for a run.
    fn take_text(&mut self, at: usize, notation: u8, claim: Claim<'a>) -> Option<usize> {
        let length = match claim {
            Claim::Text(length) => length,
            Claim::OpensText(length, name) if self.bodies.len() < limits::BLOCK_DEPTH => {
                self.bodies.push(Body { ending: Ending::Tag(name), place: BodyPlace::Text });
                length
            }
            Claim::Closes(length, name) => {
                self.bodies
                    .truncate(self.body_named(name).filter(|&index| self.bodies[index].place == BodyPlace::Text)?);
                length
            }
            Claim::Punctuated { length, after } if self.leaf != Leaf::Html => {
                let places = [at].into_iter().chain(after.then_some(at + length));
                self.masks.extend(places.map(|place| Mask::new(place..place, TEXT_STAND_IN, Purpose::Punctuation)));
                return Some(length);
            }
            Claim::Unread(length) if self.leaf != Leaf::Html => {
                self.masks.push(Mask::steering(at..at + length, ""));
                return Some(length);
            }
            Claim::Nothing => {
                self.masks.push(Mask::steering(at..at, ""));
                return Some(1);
            }
            _ => return None,
        };
        // In HTML the parser would not tell of it.
        if self.leaf != Leaf::Html {
            self.masks.push(Mask::new(at..at + length, TEXT_STAND_IN, Purpose::Text(notation)));
        }
        Some(length)
    }

    /// Says whether the claim is for a block, and there is room for it.
    fn take_block(&mut self, progress: &mut Progress<'a>, at: usize, notation: u8, claim: Claim<'a>) -> bool {
        let has_room = progress.depth.max(self.bodies.len()) < limits::BLOCK_DEPTH;
        // Our list must not go on with a real one.
        let bullet = if matches!(self.sibling(progress), Some(Kind::Item(_, b'+'))) { "*" } else { "+" };
        match claim {
            Claim::Block(length) => {
                self.mask_block(
                    progress,
                    at..at + length,
                    BLOCK_STAND_IN.into(),
                    Purpose::Block { notation, has_body: false },
                );
                self.term_depth = Some(progress.depth);
            }
            Claim::Opens(length, ending) if has_room => {
                self.mask_block(
                    progress,
                    at..at + length,
                    BLOCK_STAND_IN.into(),
                    Purpose::Block { notation, has_body: true },
                );
                self.push_container(progress, Kind::Body { makes_code: !matches!(ending, Ending::Tag(_)) });
                self.bodies.push(Body { ending, place: BodyPlace::Container(progress.depth - 1) });
            }
            Claim::Closes(length, name) => {
                let found = self.body_named(name).filter(|&index| self.bodies[index].place != BodyPlace::Text);
                return found.map(|index| self.close_body(progress, index, at..at + length)).is_some();
            }
            Claim::Indents(length, width) if has_room => {
                let (indent, with) = (progress.line.indent(), format!("{bullet:width$}{BLOCK_STAND_IN}"));
                let indent = if self.leaf == Leaf::Html { 0 } else { indent };
                self.mask_block(progress, at..at + length, with, Purpose::Item { notation, joins: false });
                self.push_container(progress, Kind::Item(indent + width, b'!'));
            }
            Claim::Describes if has_room => {
                self.masks.push(Mask::new(at..at + 1, bullet, Purpose::Item { notation, joins: true }));
                self.open_item(progress, 1, b':');
            }
            Claim::Underlines(length) => {
                let start = self.text_start;
                self.masks.truncate(self.masks.partition_point(|mask| mask.bytes.end <= start));
                progress.line = Line::new(self.text, start, end_of_line(self.text, start));
                return self.take_block(progress, start, notation, Claim::Block(at + length - start));
            }
            Claim::EndsHtml(length) => self.end_html(progress, at + length),
            _ => return false,
        }
        true
    }

    fn end_html(&mut self, progress: &mut Progress<'a>, at: usize) {
        self.begin_block(progress);
        self.is_html_cut = true;
        progress.line = Line::new(self.text, at, progress.line.end);
        self.break_line(at..at);
        self.move_rest_down(progress);
    }

    fn close_body(&mut self, progress: &mut Progress<'a>, index: usize, bytes: Range<usize>) {
        let depth_of = |body: &Body| match body.place {
            BodyPlace::Container(depth) if depth < progress.depth => Some(depth),
            _ => None,
        };
        let (depth, count) = (depth_of(&self.bodies[index]), self.bodies[index..].iter().filter_map(depth_of).count());
        self.bodies.truncate(index);
        if let Some(depth) = depth {
            if !progress.has_begun && bytes.start == progress.line.content_start() {
                // The line may be indented as if it were in an item of the body.
                let start = self.containers[depth].reached.0;
                self.masks.truncate(self.masks.partition_point(|mask| mask.bytes.start < start));
                let start = self.masks.last().map_or(start, |last| last.bytes.end.max(start));
                self.masks.extend((start < bytes.start).then(|| Mask::steering(start..bytes.start, "")));
                progress.line = Line::new(self.text, bytes.start, progress.line.end);
            }
            progress.depth = depth;
            progress.has_begun = progress.line.at < bytes.start || progress.has_begun;
            progress.dropped = 0;
        }
        self.mask_block(progress, bytes, BLOCK_STAND_IN.into(), Purpose::Closes(count as u8));
    }

    /// Gives the stand-in a line of its own, and moves on to what follows it.
    fn mask_block(&mut self, progress: &mut Progress<'a>, bytes: Range<usize>, with: String, purpose: Purpose) {
        let (in_html, is_first) = (self.leaf == Leaf::Html, bytes.start == progress.line.content_start());
        let is_sharing = !is_first
            || progress.line.indent() >= CODE_INDENT && !in_html
            || progress.has_begun && matches!(purpose, Purpose::Closes(_));
        self.begin_block(progress);
        // Only a blank line ends HTML.
        for _ in 0..usize::from(is_sharing) + usize::from(in_html) {
            self.break_line(bytes.start..bytes.start);
        }
        self.is_html_cut = self.is_html_cut || in_html;
        progress.has_begun = true;
        let line_end = progress.line.end;
        progress.line =
            if bytes.end > line_end { self.line_from(bytes.end) } else { Line::new(self.text, bytes.end, line_end) };
        self.masks.push(Mask::new(bytes, with, purpose));
        self.move_rest_down(progress);
    }

    /// Gives what is left of the line a line of its own.
    fn move_rest_down(&mut self, progress: &mut Progress<'a>) {
        if !progress.line.content().is_empty() {
            let blanks = progress.line.drop_indent(usize::MAX).0;
            self.break_line(blanks);
        }
    }

    /// Starts a new line inside the containers that are open.
    fn break_line(&mut self, bytes: Range<usize>) {
        let mut with = String::from("\n");
        for container in &self.containers {
            match container.kind {
                Kind::Quote => with.push_str("> "),
                Kind::Item(width, _) => with.extend(std::iter::repeat_n(' ', width)),
                Kind::Body { .. } => {}
            }
        }
        self.masks.push(Mask::steering(bytes, with));
    }
}

/// Passes over the code spans of a line.
#[derive(Default)]
struct CodeSpans {
    /// A bit for each length of run that has no partner further on.
    unpaired: u64,
}

impl CodeSpans {
    /// `goal`, or the end of the span that it is in.
    fn skip_to(&mut self, line: &str, mut at: usize, goal: usize) -> usize {
        let next_run = |from: usize, end: usize| {
            let start = from + memchr::memchr(b'`', line.as_bytes().get(from..end)?)?;
            Some(start..start + run_length(&line[start..]))
        };
        while let Some(opener) = next_run(at, goal) {
            let bit = 1_u64.checked_shl(opener.len() as u32).filter(|bit| self.unpaired & bit == 0).unwrap_or(0);
            let mut runs = std::iter::successors(Some(opener.clone()), |run| next_run(run.end, line.len())).skip(1);
            let closer = (bit != 0).then(|| runs.find(|run| run.len() == opener.len())).flatten();
            self.unpaired |= if closer.is_none() { bit } else { 0 };
            at = closer.unwrap_or(opener).end;
        }
        at.max(goal)
    }
}
