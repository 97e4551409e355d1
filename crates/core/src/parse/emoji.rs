//! GitHub's emoji names.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

fn all() -> impl DoubleEndedIterator<Item = (&'static str, &'static str)> {
    include_str!(concat!(env!("OUT_DIR"), "/emoji.txt")).lines().filter_map(|line| line.split_once(' '))
}

pub fn by_name(name: &str) -> Option<&'static str> {
    static BY_NAME: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| all().collect());
    (!name.is_empty()).then(|| BY_NAME.get(name).copied())?
}

pub fn name_of(emoji: &str) -> Option<&'static str> {
    // Reversed, so that of several names the first wins.
    static NAMES: LazyLock<FxHashMap<&str, &str>> =
        LazyLock::new(|| all().rev().map(|(name, emoji)| (emoji, name)).collect());
    NAMES.get(emoji).copied()
}
