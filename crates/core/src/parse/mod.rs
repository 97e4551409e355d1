//! Text to chunks. Only this room sees pulldown-cmark's events.
//!
//! `scan` runs first and masks what the notations claim. `reader` has pulldown-cmark read a copy with those masks, and
//! turns its events, the HTML and the claims into calls on the `assemble`r and the `text_builder`.

pub(crate) mod assemble;
pub(crate) mod budget;
pub(crate) mod definitions;
pub(crate) mod dialect;
pub mod enabled;
pub(crate) mod grid;
mod home;
pub(crate) mod html;
pub(crate) mod mask;
pub(crate) mod notation;
pub(crate) mod options;
pub(crate) mod prose;
pub(crate) mod reader;
pub mod scan;
pub(crate) mod text_builder;
mod windows_path;

pub use dialect::{Provenance, sign_names};
pub use home::Home;
pub use options::{Autolink, LineBreaks, ParseOptions};
