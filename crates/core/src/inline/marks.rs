//! What the inline view draws over the source.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::PictureBelow;
use crate::fingerprint::fingerprint;
use crate::style::Style;
use crate::text::Ruler;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// By the level of the heading above.
    Indent,
    Heading,
    Rule,
    Bullet,
    Task,
    Quote,
    Callout,
    Details,
    FrontMatter,
    Code,
    Table,
    Emphasis,
    CodeSpan,
    Link,
    Wikilink,
    Highlight,
    Math,
    Picture,
    Footnote,
    /// Tags that give no style.
    Html,
    /// Escapes, entities, emoji names, tags and comments.
    Text,
}

impl Kind {
    pub fn is_block(self) -> bool {
        self <= Self::Table
    }
}

/// Text in styles that are drawn one over the other.
pub type Segment = (String, Vec<Style>);

pub fn segment_cells(segments: &[Segment], ruler: &Ruler) -> usize {
    segments.iter().map(|segment| ruler.width(&segment.0)).sum()
}

#[derive(Clone, Debug, Hash, PartialEq)]
pub enum Paint {
    Style(Style),
    /// Above the editor's own colours, and beneath every other style.
    Ground(Style),
    /// A background from the start of the bytes to the window's edge.
    Fill(Style),
    Hide,
    Insert(Vec<Segment>),
    /// Inserted space that takes no colour from the text, and stays while the line shows its source.
    Pad(Vec<Segment>),
    /// The end of a line inside a table's cell. Only a painting can show it.
    Break,
    Overlay(Vec<Segment>),
    /// Space after the end of the line, which stays while the line shows its source.
    Tail(Segment),
    /// Covers a blank line from the window's left edge.
    Row(Vec<Segment>),
    /// An overlay that is repeated on each row of a wrapped line.
    Bar(Segment),
    Above(Vec<Vec<Segment>>),
    Below(Vec<Vec<Segment>>),
    HideLine,
    Sign(Segment),
}

impl Paint {
    /// Whether it changes the look of the line's own text.
    pub fn is_on_text(&self) -> bool {
        !matches!(self, Self::Above(_) | Self::Below(_) | Self::HideLine | Self::Sign(_))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub line: u32,
    pub byte_cols: Range<usize>,
    pub paint: Paint,
}

#[derive(Debug)]
pub struct Element {
    pub kind: Kind,
    /// Line and byte column; the end is exclusive.
    pub start: (u32, usize),
    pub end: (u32, usize),
    /// Its marks only make sense together, so the cursor anywhere in it takes them all away.
    pub is_whole: bool,
    pub marks: Vec<Mark>,
    /// What a whole element has in their place then.
    pub open_marks: Vec<Mark>,
    pub picture: Option<PictureBelow>,
}

impl Element {
    /// The lines that it has marks on or is written on, the last included.
    pub fn reach(&self) -> (u32, u32) {
        let is_beside = |mark: &&Mark| matches!(mark.paint, Paint::Row(_));
        let lines = self.marks.iter().filter(is_beside).map(|mark| mark.line);
        lines.fold((self.start.0, self.end.0), |(first, last), line| (first.min(line), last.max(line)))
    }

    /// Equal for elements that are drawn alike, whichever line they start on.
    pub fn fingerprint(&self) -> u64 {
        let marks: Vec<_> = self
            .marks
            .iter()
            .chain(&self.open_marks)
            .map(|mark| (mark.line.wrapping_sub(self.start.0), &mark.byte_cols, &mark.paint))
            .collect();
        fingerprint((self.end.0 - self.start.0, marks))
    }
}
