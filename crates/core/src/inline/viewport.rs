//! The lines that get marks, and all that the marks depend on.

use std::borrow::Cow;
use std::ops::Range;

use super::marks::segment_cells;
use super::{InlineOptions, MeasuredRows, Paint};
use crate::document::Document;
use crate::highlight::Colours;
use crate::limits;
use crate::picture::PictureInfos;
use crate::text::{Ruler, printable, push_spaces};
use crate::theme::{Host, Strokes, Theme};

pub struct Viewport<'a> {
    pub document: &'a Document,
    pub lines: Range<u32>,
    pub options: &'a InlineOptions,
    pub host: &'a Host,
    pub infos: &'a PictureInfos,
    pub colours: &'a Colours,
    pub rows: &'a MeasuredRows,
}

impl Viewport<'_> {
    pub(super) fn ruler(&self) -> &Ruler {
        &self.host.ruler
    }

    pub(super) fn theme(&self) -> &Theme {
        &self.options.layout.theme
    }

    pub(super) fn strokes(&self) -> &'static Strokes {
        Strokes::fitting(self.ruler())
    }

    pub(super) fn width(&self) -> usize {
        self.options.layout.width.clamp(1, limits::PAGE_CELLS)
    }

    /// That of the widest window.
    pub(super) fn rule_width(&self) -> usize {
        self.options.rule_width.clamp(self.width(), limits::PAGE_CELLS)
    }

    /// With spaces for tabs, as the editor shows it.
    pub(super) fn expanded<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if !text.contains('\t') {
            return printable(text);
        }
        let (mut expanded, tab_stop) = (String::new(), self.options.tab_stop());
        for (index, between) in text.split('\t').enumerate() {
            if index > 0 {
                let cells = tab_stop - self.ruler().width(&expanded) % tab_stop;
                push_spaces(&mut expanded, cells);
            }
            expanded += &printable(between);
        }
        expanded.into()
    }

    pub(super) fn cells(&self, text: &str) -> usize {
        self.ruler().width(&self.expanded(text))
    }

    /// The cells that marks put into a line.
    pub(super) fn inserted_cells(&self, paint: &Paint) -> usize {
        let (Paint::Insert(segments) | Paint::Pad(segments)) = paint else { return 0 };
        segment_cells(segments, self.ruler())
    }
}
