//! What changes the look of a page.

use serde::Deserialize;

use super::addresses::Addresses;
use crate::theme::Theme;

/// What happens to a table that is wider than the page.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Overflow {
    #[default]
    Wrap,
    Truncate,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayoutOptions {
    /// In cells, the indent included.
    pub width: usize,
    pub indent: String,
    pub table_overflow: Overflow,
    /// Expanded code keeps one row per line, however long, instead of wrapping.
    pub long_code_rows: bool,
    /// A word or address that is too long for a row runs over its end, so that it can be copied whole.
    pub whole_words: bool,
    pub addresses: Addresses,
    /// As few rows as the source has: no labels, underlines or outer borders, and no blank row that it lacks. Code wraps
    /// between words.
    pub is_compact: bool,
    pub rainbow_brackets: bool,
    /// Headings leave room to be drawn large.
    pub large_headings: bool,
    /// Fences that the user has a command for, in lower case.
    pub diagram_languages: Vec<String>,
    pub theme: Theme,
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self {
            width: 80,
            indent: "  ".into(),
            table_overflow: Overflow::Wrap,
            long_code_rows: false,
            whole_words: false,
            addresses: Addresses::None,
            is_compact: false,
            rainbow_brackets: false,
            large_headings: false,
            diagram_languages: Vec::new(),
            theme: Theme::default(),
        }
    }
}
