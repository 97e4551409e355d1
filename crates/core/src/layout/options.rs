//! What changes the look of a page.

use serde::Deserialize;

use super::addresses::Addresses;
use crate::limits;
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
    /// The spaces at the start of `indent`, and the cells beyond `width`, that a wide block may take.
    pub spare_left: usize,
    pub spare_right: usize,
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
    /// The key that opens a picture in the viewer, for the label of a diagram that is too small to read.
    pub enlarge_key: Option<String>,
    pub theme: Theme,
}

impl LayoutOptions {
    /// The same, with sizes that a page can have.
    pub(crate) fn within_limits(self) -> Self {
        let width = self.width.clamp(limits::MIN_TEXT_CELLS, limits::PAGE_CELLS);
        let margin = self.indent.bytes().take_while(|&byte| byte == b' ').count();
        let spare_right = self.spare_right.min(limits::PAGE_CELLS - width);
        Self { width, spare_left: self.spare_left.min(margin).min(width), spare_right, ..self }
    }
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self {
            width: 80,
            indent: "  ".into(),
            spare_left: 0,
            spare_right: 0,
            table_overflow: Overflow::Wrap,
            long_code_rows: false,
            whole_words: false,
            addresses: Addresses::None,
            is_compact: false,
            rainbow_brackets: false,
            large_headings: false,
            diagram_languages: Vec::new(),
            enlarge_key: None,
            theme: Theme::default(),
        }
    }
}
