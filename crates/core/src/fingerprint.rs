//! A hash that callers can hold as a floating-point number.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

/// 53 bits, which a double holds exactly.
pub fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value) >> 11
}
