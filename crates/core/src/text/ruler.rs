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
        if text.is_ascii() { text.len() } else { self.fit(text, usize::MAX).1 }
    }

    /// The bytes and cells of the longest run of whole clusters that starts `text` and fits in `cells`.
    pub fn fit(&self, text: &str, cells: usize) -> (usize, usize) {
        // One byte more than fits is looked at, as it could start a combining mark.
        if text.as_bytes()[..text.len().min(cells.saturating_add(1))].is_ascii() {
            let length = text.len().min(cells);
            return (length, length);
        }
        let (mut bytes, mut used) = (0, 0);
        loop {
            // The last of a run of ASCII may have a mark on it.
            let plain = text.as_bytes()[bytes..]
                .iter()
                .take((cells - used).saturating_add(1))
                .take_while(|byte| byte.is_ascii());
            let plain = plain.count().saturating_sub(1);
            bytes += plain;
            used += plain;
            // So may the last of a run of Han and kana.
            let room = if self.ask_about_everything { 0 } else { (cells - used) / 2 + 1 };
            let wide = text[bytes..].chars().take(room).take_while(|&c| is_han_or_kana(c)).count().saturating_sub(1);
            bytes += 3 * wide;
            used += 2 * wide;
            let Some(cluster) = first_cluster(&text[bytes..]) else { return (bytes, used) };
            let width = self.cluster_width(cluster);
            if width > cells - used {
                return (bytes, used);
            }
            bytes += cluster.len();
            used += width;
        }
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
            (0, _) => first_cluster(text).map_or((0, 0), |first| (first.len(), self.cluster_width(first))),
            fitted => fitted,
        }
    }

    fn cluster_width(&self, cluster: &str) -> usize {
        if cluster.len() == 1 {
            return 1;
        }
        if !self.ask_about_everything && cluster.len() == 3 && cluster.starts_with(is_han_or_kana) {
            return 2;
        }
        let Some(oracle) = &self.oracle else { return cluster.width() };
        if let Some(&width) = self.answers.borrow().get(cluster) {
            return width;
        }
        let width = oracle(cluster).unwrap_or_else(|| cluster.width());
        self.answers.borrow_mut().insert(cluster.into(), width);
        width
    }
}

/// Two of these never form one cluster: Latin, Greek, punctuation, symbols, Han and kana.
fn stands_alone(c: char) -> bool {
    matches!(c, '\0'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{2010}'..='\u{2027}' | '\u{2070}'..='\u{209f}' | '\u{2100}'..='\u{2bff}' | '\u{3000}'..='\u{3029}' | '\u{ff01}'..='\u{ff60}')
        || is_han_or_kana(c)
}

/// A grapheme cluster, without the cost of the full rules where they are not needed.
fn first_cluster(text: &str) -> Option<&str> {
    let mut chars = text.chars();
    let first = chars.next()?;
    if stands_alone(first) && chars.next().is_none_or(stands_alone) {
        return Some(&text[..first.len_utf8()]);
    }
    let length = text.graphemes(true).next()?.len();
    // Neovim draws lam and alef as one ligature.
    let alef = text[length..].strip_prefix(['آ', 'أ', 'إ', 'ا']).filter(|_| first == 'ل' && length == 2);
    Some(&text[..alef.map_or(length, |after| text.len() - after.len())])
}
