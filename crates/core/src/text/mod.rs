//! Text as a terminal shows it: how wide it is, where it may break and what must not be printed.

mod breaks;
mod clean;
mod phrases;
mod ruler;
mod script;
mod wrap;

pub use clean::{code_line, code_pieces, is_invisible, printable, printable_char, safe_url};
pub use ruler::Ruler;
pub use script::{is_unspaced, joins_without_space, subscript, superscript};
pub use wrap::{Line, wrap};
