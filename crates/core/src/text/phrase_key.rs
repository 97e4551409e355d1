//! How `build.rs` and `phrases.rs` name a weight of a phrase model.

/// For up to three characters. Those of the last plane, which is for private use, count as those of the first.
pub fn key(feature: usize, chars: impl Iterator<Item = char>) -> u64 {
    chars.fold(0, |key, c| key << 20 | u64::from(c) & 0xf_ffff) << 4 | feature as u64
}
