//! The engine's results in the shapes of the public API.

mod content;
mod facts;
mod hanging;
mod line;
mod styled;
mod table;

pub use content::{CodeBlock, Content, Expandable, Fold, States};
pub use facts::{Footnote, footnotes, renumbered};
pub use hanging::{Hanging, list_marker_type};
pub use line::RenderedLine;
pub use styled::Styled;
pub use table::ParsedTable;
