//! Markdown to styled terminal rows. Nothing here knows of Lua, Neovim, files or the network.
//!
//! ```text
//! text ─▶ parse ─▶ Document ─▶ layout ─▶ Page ─▶ rows, and their spans on request
//! ```
//!
//! Each room uses only those before it: `text` and the other basics, `tree`, `parse`, `notations`, `document`, `layout`,
//! `page`, and then what is made of a document or page. `tests/engine/rooms.rs` holds them to that.

pub mod api;
pub mod complete;
pub mod document;
pub mod excerpt;
mod fingerprint;
pub mod forge;
pub mod highlight;
pub mod inline;
pub mod layout;
pub mod limits;
pub mod link;
pub mod math;
pub mod notations;
pub mod page;
pub mod parse;
pub mod picture;
pub mod restyle;
pub mod style;
pub mod terminal;
pub mod text;
pub mod theme;
pub mod tree;
