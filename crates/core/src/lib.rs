//! Markdown to styled terminal rows. Nothing here knows of Lua, Neovim, files or the network.
//!
//! ```text
//! text ─▶ parse ─▶ Document ─▶ layout ─▶ Page ─▶ rows, and their spans on request
//! ```

mod fingerprint;
pub mod highlight;
pub mod layout;
pub mod library;
pub mod limits;
pub mod link;
mod math;
pub mod parse;
pub mod picture;
pub mod source;
pub mod style;
pub mod text;
pub mod theme;
