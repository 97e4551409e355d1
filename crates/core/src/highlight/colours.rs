//! The syntax colours that have been found for code blocks, a portion at a time.
//!
//! Colouring all code when a page opens would take longer than laying it out. A portion is some lines of one block,
//! which are coloured when they first come on screen.

use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::{Token, brackets};
use crate::limits;
use crate::style::Span;
use crate::text::{Ruler, code_line};
use crate::tree::Code;

const PORTION_LINES: usize = 100;

/// Tokens past this byte of a line are dropped, as Vim's `synmaxcol` does.
pub(super) const LINE_BYTES: usize = 3000;

/// Lines of a code block that have no colours yet.
pub struct Portion {
    pub code: Rc<Code>,
    pub lines: Range<usize>,
}

/// Spans by block, portion and line. The weak pointer keeps another block from getting the same address.
#[derive(Default)]
pub struct Colours(FxHashMap<(*const Code, usize), (Weak<Code>, LineSpans)>);

type LineSpans = Vec<Vec<Span>>;

impl Colours {
    /// `None` for a line that has not been looked at, or whose language nobody knows.
    pub fn of_line(&self, code: &Rc<Code>, line: usize) -> Option<&[Span]> {
        self.0.get(&(Rc::as_ptr(code), line / PORTION_LINES))?.1.get(line % PORTION_LINES).map(Vec::as_slice)
    }

    /// The portions that `lines` of `code` still need.
    pub fn missing(&self, code: &Rc<Code>, lines: Range<usize>) -> impl Iterator<Item = Portion> {
        let is_wanted = !code.language.is_empty() && code.text.len() <= limits::HIGHLIGHT_BYTES;
        (lines.start / PORTION_LINES..lines.end.div_ceil(PORTION_LINES))
            .filter(move |&index| is_wanted && !self.0.contains_key(&(Rc::as_ptr(code), index)))
            .map(|index| Portion { code: code.clone(), lines: index * PORTION_LINES..(index + 1) * PORTION_LINES })
    }

    /// Keeps `tokens`, which may come from the editor and so are checked. With a ruler, spans are in bytes of the
    /// lines as a page shows them; without, as they are written.
    pub fn store(
        &mut self,
        Portion { code, lines }: &Portion,
        mut tokens: Vec<Token>,
        rainbow_brackets: bool,
        ruler: Option<&Ruler>,
    ) {
        let texts: Vec<&str> = code.text.lines().skip(lines.start).take(PORTION_LINES).collect();
        if rainbow_brackets {
            tokens.extend(brackets::by_depth(&code.text, lines.clone(), &tokens));
        }
        let mut spans = vec![Vec::new(); if tokens.is_empty() { 0 } else { texts.len() }];
        for Token { line, span } in tokens {
            let Some(index) = line.checked_sub(lines.start).filter(|&index| index < texts.len()) else { continue };
            let shown = |byte: u32| {
                let end = texts[index].floor_char_boundary((byte as usize).min(LINE_BYTES));
                ruler.map_or(end, |ruler| code_line(&texts[index][..end], ruler).len())
            };
            spans[index].extend(
                Some(Span::new(shown(span.start)..shown(span.end), span.style)).filter(|span| span.start < span.end),
            );
        }
        self.0.retain(|_, (code, _)| code.strong_count() > 0);
        self.0.insert((Rc::as_ptr(code), lines.start / PORTION_LINES), (Rc::downgrade(code), spans));
    }
}
