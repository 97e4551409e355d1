//! GitHub's emoji names, such as `:tada:`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Found, Meaning, Notation, ParseOptions, Prose, is_word, prefix_length};
use crate::style::Style;

pub struct Emoji;

fn by_name(name: &str) -> Option<&'static str> {
    static BY_NAME: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        include_str!(concat!(env!("OUT_DIR"), "/emoji.txt")).lines().filter_map(|line| line.split_once(' ')).collect()
    });
    (!name.is_empty()).then(|| BY_NAME.get(name).copied())?
}

impl Notation for Emoji {
    fn triggers(&self) -> &'static [u8] {
        b":"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let rest = &prose.text[at + 1..];
        let name = &rest[..prefix_length(rest, |c| is_word(c) || c == '+' || c == '-')];
        let end = at + name.len() + 2;
        // `10:100:1` and `a::b::c` are not pictures.
        if !rest[name.len()..].starts_with(':') || prose.follows_word(at) || prose.char_at(end).is_some_and(is_word) {
            return None;
        }
        // `:tada::tada:` is two pictures, but `std::thread::` is a path.
        let in_path = prose.text[..at].strip_suffix(':').is_some_and(|head| {
            let word = &head[head.trim_end_matches(is_word).len()..];
            !word.is_empty() && by_name(word).is_none()
        });
        let emoji = by_name(name).filter(|_| !in_path)?;
        Some(Found { label: Some(emoji.into()), ..Found::bare(at..end, Meaning::Styled(Style::EMOJI)) })
    }
}
