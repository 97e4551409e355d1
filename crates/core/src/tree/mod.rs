//! What a text has been read as: blocks, their rich text, and where each is in the source. It has no parser.

mod anchors;
mod blocks;
mod list_shape;
pub(crate) mod offsets;
mod position;
mod rich_text;
mod source;

pub use anchors::*;
pub use blocks::*;
pub use list_shape::*;
pub use position::*;
pub use rich_text::*;
pub use source::*;

pub use crate::text::Align;
