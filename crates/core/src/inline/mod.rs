//! The inline view: marks over the source buffer itself, made from the document tree.

mod blocks;
mod builder;
mod code;
mod commit;
mod containers;
mod html;
mod in_place;
mod marks;
mod options;
mod pictures;
mod repaint;
mod shown_line;
mod table;
mod text;
mod viewport;
mod walk;

pub use code::uncoloured;
pub use marks::{Element, Kind, Mark, Paint, Segment};
pub use options::{InlineOptions, Look, Width};
pub use pictures::PictureBelow;
pub use repaint::{Others, Painting, Pane, Repaint};
pub use table::MeasuredRows;
pub use viewport::Viewport;
pub use walk::{Drawing, draw};
