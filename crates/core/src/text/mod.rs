//! Text as a terminal shows it: how wide it is, where it may break and what must not be printed.

mod align;
mod breaks;
mod clean;
pub mod encoding;
pub mod enlarged;
mod literal;
mod phrase_key;
mod phrases;
mod ruler;
mod script;
mod wrap;

pub use align::Align;
pub use clean::{code_line, code_pieces, is_invisible, printable, printable_char, safe_url};
pub use literal::{fenced, literal};
pub use phrases::Phrases;
pub use ruler::Ruler;
pub use script::{Script, is_hangul, is_pictograph, is_unspaced, joins_without_space, subscript, superscript};
pub use wrap::{Line, wrap, wrap_between_words, wrap_keeping};

/// As `split('\n')`, which is several times slower.
pub fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The end of `text`, with no more than `most` bytes. A search backwards that stops there keeps a long line linear.
pub fn last_bytes(text: &str, most: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(most))..]
}

/// The offset of the `[` that a `]` after `text` would close.
pub fn open_bracket(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().rposition(|byte| {
        depth += i32::from(byte == b']') - i32::from(byte == b'[');
        depth == 0
    })
}

/// Several times quicker than adding them one by one.
pub fn push_spaces(text: &mut String, count: usize) {
    const SPACES: &str = "                                                                                ";
    (0..count).step_by(SPACES.len()).for_each(|done| text.push_str(&SPACES[..SPACES.len().min(count - done)]));
}
