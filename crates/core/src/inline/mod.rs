//! Marks and edits for the source buffer itself: the inline view, and the commands that toggle a style.

mod blocks;
mod drawn;
pub(crate) mod inlines;
mod marks;
mod options;
mod pictures;
mod table;
mod walk;

pub use drawn::{DrawnLine, drawn_lines};
pub use marks::{Element, Kind, Mark, Paint, Segment};
pub use options::{InlineOptions, Look};
pub use pictures::PictureBelow;
pub use walk::{Viewport, elements};
