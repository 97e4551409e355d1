//! What can be told about a picture without opening it, and how many cells it gets once it has been measured.

mod address;
mod drawn_text;
mod figure;
mod size;

use std::rc::Rc;

pub use address::{Address, address};
pub use drawn_text::{DrawnRow, DrawnText};
pub use figure::figures;
use rustc_hash::FxHashMap;
use serde::Deserialize;
pub use size::{Letters, Size};

use crate::fingerprint::fingerprint;
use crate::tree::Code;

pub const IMAGE_ROWS: usize = 25;
pub const CELL_IMAGE_ROWS: usize = 15;
/// A taller diagram is made smaller, as far as its letters stay legible.
pub const DIAGRAM_ROWS: usize = 60;

pub type PictureInfos = FxHashMap<Key, PictureInfo>;

/// What a picture is made from.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub enum PictureSpec {
    Image {
        url: Rc<str>,
    },
    /// A diagram is laid out to fit `cols`.
    Fence {
        language: String,
        text: Rc<str>,
        cols: usize,
    },
    Math {
        text: Rc<str>,
    },
}

/// Names a picture across layouts and edits.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct Key(pub u64);

impl PictureSpec {
    /// For Mermaid and `other_languages`.
    pub fn of_fence(code: &Code, other_languages: &[String], cols: usize) -> Option<Self> {
        let is_diagram = ["mermaid"]
            .into_iter()
            .chain(other_languages.iter().map(String::as_str))
            .any(|name| name.eq_ignore_ascii_case(&code.language));
        is_diagram.then(|| Self::Fence {
            language: code.language.to_ascii_lowercase(),
            text: code.text.as_str().into(),
            cols,
        })
    }

    /// A diagram keeps its key at any width, so that it stays on the page while it is laid out anew.
    pub fn key(&self) -> Key {
        match self {
            Self::Fence { language, text, .. } => Key(fingerprint((language, text))),
            _ => Key(fingerprint(self)),
        }
    }

    /// The cells that a diagram is to fit.
    pub fn room(&self) -> Option<usize> {
        if let Self::Fence { cols, .. } = self { Some(*cols) } else { None }
    }
}

/// What the editor has found out about a picture. Until it says, a page shows the picture's label or source.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum PictureInfo {
    Size(Size),
    Text(DrawnText),
    Failure(String),
    /// Why it cannot be shown yet.
    Delay(String),
}

impl PictureInfo {
    /// Why there is no picture.
    pub fn cause(&self) -> Option<&str> {
        match self {
            Self::Failure(cause) | Self::Delay(cause) => Some(cause),
            Self::Size(_) | Self::Text(_) => None,
        }
    }
}
