//! Phrase boundaries in Japanese and Chinese, from BudouX.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

use budouy::Parser;
use budouy::model::{
    load_default_japanese_parser, load_default_simplified_chinese_parser, load_default_traditional_chinese_parser,
};
use rustc_hash::FxHashMap;

use super::script::is_kana;

/// The models read about 2 MB a second, so a resize reuses their answers, for this much text.
const CACHE_BYTES: usize = 4 << 20;

/// Frequent characters that simplified Chinese writes differently.
const TRADITIONAL: &str = "們這個說為與對學會來時國後麼於體點開關實現還當經";

#[derive(Default)]
struct Cache {
    boundaries: FxHashMap<Box<str>, Rc<[usize]>>,
    bytes: usize,
}

thread_local! {
    static JAPANESE: LazyCell<Parser> = LazyCell::new(load_default_japanese_parser);
    static SIMPLIFIED: LazyCell<Parser> = LazyCell::new(load_default_simplified_chinese_parser);
    static TRADITIONAL_MODEL: LazyCell<Parser> = LazyCell::new(load_default_traditional_chinese_parser);
    static CACHE: RefCell<Cache> = RefCell::default();
}

/// The byte offsets at which a phrase of `text` starts, ascending.
pub fn boundaries(text: &str) -> Rc<[usize]> {
    CACHE.with_borrow_mut(|cache| {
        if let Some(known) = cache.boundaries.get(text) {
            return known.clone();
        }
        if cache.bytes > CACHE_BYTES {
            *cache = Cache::default();
        }
        let found = segment(text);
        cache.bytes += text.len();
        cache.boundaries.insert(text.into(), found.clone());
        found
    })
}

fn segment(text: &str) -> Rc<[usize]> {
    let model = match text {
        _ if text.contains(is_kana) => &JAPANESE,
        _ if text.contains(|c| TRADITIONAL.contains(c)) => &TRADITIONAL_MODEL,
        _ => &SIMPLIFIED,
    };
    let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
    model.with(|parser| parser.parse_boundaries(text)).into_iter().map(|index| offsets[index]).collect()
}
