//! The pieces of lines and boxes, each one cell wide.

use serde::Deserialize;

use crate::text::Ruler;

pub struct Strokes {
    pub bar: &'static str,
    pub rule: &'static str,
    heavy_rule: &'static str,
    /// Left end, junction and right end of a table's top, inner and bottom lines.
    pub top: [&'static str; 3],
    pub inner: [&'static str; 3],
    pub bottom: [&'static str; 3],
    /// In the rule under a header, it shows the side that a column is aligned to.
    pub alignment: &'static str,
}

/// The borders that the user can choose for a table.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Border {
    #[default]
    Single,
    Rounded,
    Double,
    Heavy,
    Ascii,
    /// Only rules between rows.
    None,
}

const SINGLE: Strokes = Strokes {
    bar: "│",
    rule: "─",
    heavy_rule: "━",
    top: ["┌", "┬", "┐"],
    inner: ["├", "┼", "┤"],
    bottom: ["└", "┴", "┘"],
    alignment: "━",
};
const ROUNDED: Strokes = Strokes { top: ["╭", "┬", "╮"], bottom: ["╰", "┴", "╯"], ..SINGLE };
const DOUBLE: Strokes =
    Strokes {
        bar: "║", rule: "═", top: ["╔", "╦", "╗"], inner: ["╠", "╬", "╣"], bottom: ["╚", "╩", "╝"], ..SINGLE
    };
const HEAVY: Strokes = Strokes {
    bar: "┃",
    rule: "━",
    top: ["┏", "┳", "┓"],
    inner: ["┣", "╋", "┫"],
    bottom: ["┗", "┻", "┛"],
    alignment: "═",
    ..SINGLE
};
const ASCII: Strokes =
    Strokes { bar: "|", rule: "-", heavy_rule: "=", top: ["+"; 3], inner: ["+"; 3], bottom: ["+"; 3], alignment: ":" };
const NONE: Strokes = Strokes { bar: " ", inner: [" "; 3], ..SINGLE };

impl Strokes {
    /// The line under a heading, for the levels that have one.
    pub fn under_heading(&self, level: u8) -> Option<&'static str> {
        [self.heavy_rule, self.rule].get(usize::from(level) - 1).copied()
    }

    pub fn fitting(ruler: &Ruler) -> &'static Self {
        Self::of(Border::Single, ruler)
    }

    /// Under `ambiwidth=double` box drawing is two cells wide and cannot close a column of odd width.
    pub fn of(border: Border, ruler: &Ruler) -> &'static Self {
        match border {
            _ if ruler.width("│─━┌┬┐├┼┤└┴┘") != 12 => &ASCII,
            Border::Single => &SINGLE,
            Border::Rounded => &ROUNDED,
            Border::Double => &DOUBLE,
            Border::Heavy => &HEAVY,
            Border::Ascii => &ASCII,
            Border::None => &NONE,
        }
    }
}
