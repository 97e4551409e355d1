//! What the attributes of a tag say for the reader, such as a description or the type of a parameter.
//!
//! Components and shortcodes are made up by each site, so nobody can list the attributes that hold words. All are shown
//! but those that are known to only arrange or address something.

use std::ops::Range;

use super::lower::is_callout_kind;
use super::pairs::Pair;
use crate::parse::reader::Reader;

/// Their values speak for themselves.
const WORDING: [&str; 18] = [
    "title",
    "subtitle",
    "caption",
    "fig-cap",
    "tbl-cap",
    "description",
    "summary",
    "label",
    "text",
    "header",
    "heading",
    "footer",
    "name",
    "alt",
    "tip",
    "attr",
    "question",
    "message",
];
#[rustfmt::skip]
const PRESENTATION: &[&str] = &[
    "class", "classname", "style", "id", "icon", "icontype", "width", "height", "size", "color", "variant", "align", "cols",
    "columns", "horizontal", "stagger", "arrow", "slot", "open", "defaultopen", "default", "defaultvalue", "selected",
    "collapsed", "groupid", "synckey", "querystring", "items", "values", "lang", "loading", "overflow", "linenumbers",
    "fullwidth", "expandable", "href", "src", "to", "url", "link", "attrlink", "img", "image", "target", "rel",
];

pub fn is_wording(key: &str) -> bool {
    WORDING.contains(&key)
}

fn is_presentation(&Pair { key, value, .. }: &Pair) -> bool {
    let name = if key.is_empty() { value } else { key };
    // A parameter's `default="3"` is for the reader, but a tab's bare `default` is not.
    let is_default_value = key == "default" && !matches!(value, "true" | "false");
    let is_for_framework =
        key.contains([':', '@']) || ["v-", "data-", "client:"].iter().any(|lead| name.starts_with(lead));
    PRESENTATION.contains(&name.to_ascii_lowercase().as_str()) && !is_default_value
        || is_for_framework
        || matches!(key, "" | "type" | "context") && is_callout_kind(value)
}

/// All that `pairs` say besides the values in `shown`, which are slices of the same text.
pub fn remarks<'a>(pairs: impl Iterator<Item = Pair<'a>>, shown: &[Option<&str>]) -> String {
    let is_shown = |pair: &Pair| shown.iter().flatten().any(|value| std::ptr::eq(*value, pair.value));
    let said = pairs.filter(|pair| !pair.value.is_empty() && !is_presentation(pair) && !is_shown(pair));
    let phrase = |Pair { key, value, .. }| match key {
        _ if key.is_empty() || is_wording(key) => value.to_owned(),
        _ => format!("{key}: {value}"),
    };
    said.map(phrase).collect::<Vec<_>>().join(", ")
}

impl Reader<'_> {
    /// Adds quiet text, on a line of its own, after the tag at `tag`.
    pub fn push_remarks(&mut self, remarks: &str, tag: &Range<usize>) {
        if !remarks.is_empty() {
            self.tree.text.hard_break();
            self.tree.text.push_label(remarks, None, tag.end..tag.end);
        }
    }
}
