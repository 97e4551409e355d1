//! Marks and edits for the source buffer itself: the inline view, and the commands that toggle a style.

mod blocks;
mod drawn;
mod inlines;
mod marks;
mod options;
mod pictures;
mod restyle;
mod table;
mod walk;

pub use drawn::{DrawnLine, drawn_lines};
pub use marks::{Chunk, Element, Kind, Mark, Paint};
pub use options::{InlineOptions, Look};
pub use pictures::PictureBelow;
pub use restyle::{Replacement, Selection, TextStyle, toggle_style};
pub use walk::{Surface, elements};
