//! How the inline view looks.

use std::collections::BTreeMap;
use std::num::NonZero;

use serde::Deserialize;

use super::Kind;
use crate::layout::LayoutOptions;
use crate::theme::Border;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct InlineOptions {
    /// Its width is that of the narrowest window's text.
    pub layout: LayoutOptions,
    /// How far rules reach, if that is further: a window cuts off what is too much.
    pub rule_width: usize,
    /// Whether the window hides what is marked as hidden. If not, nothing is put in its place either.
    pub conceals: bool,
    pub wraps: bool,
    /// No line gets taller, shorter or any line beside it.
    pub keep_heights: bool,
    /// The first line of fenced code is hidden like the last, as Neovim hides both when it sizes a hover.
    pub hides_fences: bool,
    /// Wrapped rows are indented past the markers of quotes, so bars can be repeated on them.
    pub hangs: bool,
    /// Cells for each level of heading.
    pub indent: usize,
    pub looks: BTreeMap<Kind, Look>,
    /// Prose that wraps is painted over, so that hidden text leaves no gaps.
    pub flows: bool,
    /// The editor's tree-sitter highlighter is on.
    pub has_captures: bool,
    /// The kinds for which the user has a handler.
    pub handled: Vec<Kind>,
    /// In a commit message, what starts git's own lines.
    pub comment_leader: Option<String>,
    pub tab_stop: Option<NonZero<u16>>,
}

impl InlineOptions {
    pub(super) fn tab_stop(&self) -> usize {
        self.tab_stop.map_or(4, |cells| cells.get().into())
    }
}

/// The user's changes to one kind of element.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Look {
    pub off: bool,
    /// By level or depth, in a cycle.
    #[serde(rename = "icon")]
    pub icons: Vec<String>,
    pub hl: Option<String>,
    /// A line under the top two levels of heading.
    pub rule: bool,
    /// These three are for headings and code.
    pub width: Width,
    pub padding: usize,
    pub sign: bool,
    /// These two are for tables.
    pub border: Border,
    pub alignment_marks: bool,
}

impl Look {
    pub(super) const DEFAULT: Self = Self {
        off: false,
        icons: Vec::new(),
        hl: None,
        rule: false,
        width: Width::Full,
        padding: 0,
        sign: false,
        border: Border::Single,
        alignment_marks: false,
    };
}

/// How far a background reaches.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Width {
    /// To the window's edge.
    #[default]
    Full,
    /// As far as the text does.
    Block,
}
