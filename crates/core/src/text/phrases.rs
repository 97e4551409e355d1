//! Phrase boundaries in Japanese and Chinese, from BudouX.

use std::cell::{LazyCell, OnceCell, RefCell};
use std::ops::Range;
use std::thread::LocalKey;

use budouy::Parser;
use budouy::model::{
    load_default_japanese_parser, load_default_simplified_chinese_parser, load_default_traditional_chinese_parser,
};

use super::script::is_kana;

/// The characters on each side of a place that a model looks at.
const CONTEXT: usize = 3;
/// The places that are asked about at once. Wrapping goes backwards from the end of a row, seldom further than this.
const PLACES: usize = 4;

/// Frequent characters that simplified Chinese writes differently.
const TRADITIONAL: &str = "們這個說為與對學會來時國後麼於體點開關實現還當經";

type Model = LocalKey<LazyCell<Parser>>;

thread_local! {
    static JAPANESE: LazyCell<Parser> = LazyCell::new(load_default_japanese_parser);
    static SIMPLIFIED: LazyCell<Parser> = LazyCell::new(load_default_simplified_chinese_parser);
    static TRADITIONAL_MODEL: LazyCell<Parser> = LazyCell::new(load_default_traditional_chinese_parser);
}

/// The models read only 2 MB a second, so they are shown just the text around the places in question.
#[derive(Default)]
pub struct Phrases {
    model: OnceCell<&'static Model>,
    /// The offsets that were last asked about, and those of them at which a phrase starts.
    known: RefCell<(Range<usize>, Vec<usize>)>,
}

impl Phrases {
    /// `text` is the same in every call.
    pub fn start_at(&self, text: &str, offset: usize) -> bool {
        let mut known = self.known.borrow_mut();
        if !known.0.contains(&offset) {
            let back = |count: usize| text[..offset].char_indices().nth_back(count - 1).map_or(0, |found| found.0);
            let start = back(PLACES - 1 + CONTEXT);
            let end = text[offset..].char_indices().nth(CONTEXT).map_or(text.len(), |found| offset + found.0);
            let (window, model) = (&text[start..end], self.model.get_or_init(|| model_for(text)));
            let indices = model.with(|parser| parser.parse_boundaries(window));
            let starts = indices.into_iter().filter_map(|index| Some(start + window.char_indices().nth(index)?.0));
            *known = (back(PLACES - 1)..offset + 1, starts.collect());
        }
        known.1.contains(&offset)
    }
}

fn model_for(text: &str) -> &'static Model {
    match text {
        _ if text.contains(is_kana) => &JAPANESE,
        _ if text.contains(|c| TRADITIONAL.contains(c)) => &TRADITIONAL_MODEL,
        _ => &SIMPLIFIED,
    }
}
