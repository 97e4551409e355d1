//! The engine's results in the shapes of the public library API.

mod content;
mod line;
mod sources;
mod styled;
mod table;

pub use content::{CodeBlock, Content, Fold, Region, States};
pub use line::RenderedLine;
pub use sources::{Footnote, footnotes, renumbered};
pub use styled::Styled;
pub use table::ParsedTable;
