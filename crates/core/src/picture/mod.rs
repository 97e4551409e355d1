//! What can be told about a picture without opening it, and how many cells it gets once it has been measured.

mod address;
mod figure;
mod size;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

pub use address::{Address, address, file_name, is_attachment, is_media_file};
pub use figure::figures;
use serde::Deserialize;
pub use size::Size;

/// What a picture is made from.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub enum Subject {
    Image {
        url: Rc<str>,
    },
    /// `cols` is there for diagrams that are drawn as text.
    Fence {
        language: String,
        source: Rc<str>,
        cols: usize,
    },
    Math {
        source: Rc<str>,
    },
}

/// Names a subject across layouts and edits.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct Key(pub u64);

impl Subject {
    pub fn key(&self) -> Key {
        // 53 bits, so that a Lua number holds it.
        Key(BuildHasherDefault::<DefaultHasher>::default().hash_one(self) >> 11)
    }
}

/// What the editor has found out about a subject. Until it says, a page shows the subject's text.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Finding {
    Size(Size),
    Lines(Vec<String>),
    Failure(String),
}
