//! The engine's results in the shapes of the public library API.

mod content;

pub use content::{CodeBlock, Content, ContentOptions, Fold, Region};
