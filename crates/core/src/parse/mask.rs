//! Teaches the CommonMark parser the notations that it lacks.
//!
//! The parser reads a copy of the source in which what a notation has claimed is replaced by a stand-in: an HTML
//! processing instruction for a block, a list marker for the head of an indented body, and one character for a run.

use std::borrow::Cow;
use std::ops::Range;

use super::dialect::Dialects;
use crate::tree::offsets::Movable;

/// It interrupts paragraphs, lists and tables, and ends with its line.
pub const BLOCK_STAND_IN: &str = "<?>";
/// Emphasis takes it for punctuation, which is what every claimed run starts and ends with.
pub const TEXT_STAND_IN: &str = "\u{fffc}";

/// Text that the parser reads in place of some of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    pub bytes: Range<usize>,
    pub with: Cow<'static, str>,
    pub purpose: Purpose,
    /// The dialects that it is evidence of.
    pub witness: Dialects,
}

/// Notations are given by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It only steers the parser, as dropped indentation does.
    Steering,
    /// A stand-in for a sign that is only text, or for no text beside delimiters of emphasis.
    Punctuation,
    Text(u8),
    Block {
        notation: u8,
        has_body: bool,
    },
    /// The head of an indented body. One that `joins` belongs to the block before it.
    Item {
        notation: u8,
        joins: bool,
    },
    /// The end of this many bodies.
    Closes(u8),
}

impl Mask {
    pub fn new(bytes: Range<usize>, with: impl Into<Cow<'static, str>>, purpose: Purpose) -> Self {
        Self { bytes, with: with.into(), purpose, witness: Dialects::NONE }
    }

    pub fn steering(bytes: Range<usize>, with: impl Into<Cow<'static, str>>) -> Self {
        Self::new(bytes, with, Purpose::Steering)
    }
}

impl Movable for Mask {
    fn byte(&self) -> u32 {
        self.bytes.start as u32
    }

    fn shift(&mut self, by: u32) {
        let shifted = |byte: usize| (byte as u32).wrapping_add(by) as usize;
        self.bytes = shifted(self.bytes.start)..shifted(self.bytes.end);
    }
}
