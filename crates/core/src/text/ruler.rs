//! Displayed width, in cells.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::script::is_han_or_kana;

type Oracle = Box<dyn Fn(&str) -> Option<usize>>;

/// Measures printable text. By default it follows the Unicode tables.
#[derive(Default)]
pub struct Ruler {
    oracle: Option<Oracle>,
    ask_about_everything: bool,
    answers: RefCell<FxHashMap<Box<str>, usize>>,
}

impl Ruler {
    /// A ruler that asks `oracle` once about each cluster on which editors and Unicode may disagree.
    /// With `custom_widths` the user has overridden some widths, so even Han and kana are asked about.
    pub fn with_oracle(oracle: impl Fn(&str) -> Option<usize> + 'static, custom_widths: bool) -> Self {
        Self { oracle: Some(Box::new(oracle)), ask_about_everything: custom_widths, answers: RefCell::default() }
    }

    pub fn width(&self, text: &str) -> usize {
        if text.is_ascii() { text.len() } else { clusters(text).map(|cluster| self.cluster_width(cluster)).sum() }
    }

    /// The bytes and cells of the longest run of whole clusters that starts `text` and fits in `cells`.
    pub fn fit(&self, text: &str, cells: usize) -> (usize, usize) {
        // One byte more than fits is looked at, as it could start a combining mark.
        if text.as_bytes()[..text.len().min(cells.saturating_add(1))].is_ascii() {
            let length = text.len().min(cells);
            return (length, length);
        }
        let (mut bytes, mut used) = (0, 0);
        for cluster in clusters(text) {
            let width = self.cluster_width(cluster);
            if used + width > cells {
                break;
            }
            bytes += cluster.len();
            used += width;
        }
        (bytes, used)
    }

    /// All of `text` if it fits in `cells`, or else what fits beside an ellipsis.
    pub fn fit_with_ellipsis(&self, text: &str, cells: usize) -> (usize, usize) {
        match self.fit(text, cells) {
            whole if whole.0 == text.len() => whole,
            _ => self.fit(text, cells.saturating_sub(self.width("…"))),
        }
    }

    /// As `fit`, but never empty, so that a loop over `text` ends.
    pub fn fit_some(&self, text: &str, cells: usize) -> (usize, usize) {
        match self.fit(text, cells) {
            (0, _) => clusters(text).next().map_or((0, 0), |first| (first.len(), self.cluster_width(first))),
            fitted => fitted,
        }
    }

    fn cluster_width(&self, cluster: &str) -> usize {
        if cluster.len() == 1 {
            return 1;
        }
        let undisputed = !self.ask_about_everything && cluster.len() == 3 && cluster.starts_with(is_han_or_kana);
        let Some(oracle) = self.oracle.as_ref().filter(|_| !undisputed) else { return cluster.width() };
        if let Some(&width) = self.answers.borrow().get(cluster) {
            return width;
        }
        let width = oracle(cluster).unwrap_or_else(|| cluster.width());
        self.answers.borrow_mut().insert(cluster.into(), width);
        width
    }
}

/// Grapheme clusters, without the cost of the full rules between characters that never join.
fn clusters(mut text: &str) -> impl Iterator<Item = &str> {
    let stands_alone = |c: char| c.is_ascii() || is_han_or_kana(c);
    std::iter::from_fn(move || {
        let mut chars = text.chars();
        let first = chars.next()?;
        let simple = stands_alone(first) && chars.next().is_none_or(stands_alone);
        let length = if simple { first.len_utf8() } else { text.graphemes(true).next()?.len() };
        // Neovim draws lam and alef as one ligature.
        let alef = text[length..].strip_prefix(['آ', 'أ', 'إ', 'ا']).filter(|_| first == 'ل' && length == 2);
        let (cluster, rest) = text.split_at(alef.map_or(length, |after| text.len() - after.len()));
        text = rest;
        Some(cluster)
    })
}
