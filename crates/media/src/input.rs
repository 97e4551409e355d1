//! The things that can become a picture file.

use std::path::PathBuf;

use serde::Deserialize;

use crate::cache::Cache;
use crate::error::{Error, Result};
#[cfg(feature = "diagrams")]
pub use crate::mermaid::text as mermaid_text;
use crate::picture::Picture;
use crate::{external, plantuml};
#[cfg(feature = "diagrams")]
use crate::{math::svg as math_svg, mermaid::picture as mermaid_picture};

/// Pixels per em, a little larger than the text of a diagram.
pub const MATH_SIZE: f64 = 20.0;
/// For a diagram that comes as pixels: about what PlantUML and Graphviz use.
const USUAL_LETTER_HEIGHT: f64 = 14.0;

#[derive(Deserialize, Hash)]
pub struct Mermaid {
    pub source: String,
    pub dark: bool,
    /// The colour behind it.
    pub paper: Option<u32>,
    /// The width that it should keep to, as a multiple of the height of its letters.
    pub most_letters: Option<u32>,
}

#[derive(Deserialize, Hash)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Input {
    File {
        path: PathBuf,
    },
    Data {
        source: String,
    },
    Mermaid(Mermaid),
    Math {
        source: String,
        colour: u32,
    },
    Plantuml {
        source: String,
        runner: plantuml::Runner,
    },
    /// The user's command for a fence: the source goes to its standard input, and a picture comes out.
    Command {
        argv: Vec<String>,
        source: String,
    },
}

impl Input {
    pub fn to_file(&self, cache: &Cache) -> Result<PathBuf> {
        match self {
            Self::File { path } => Ok(path.clone()),
            Self::Data { source } => cache.file("converted", self, || decode_data_uri(source)),
            Self::Mermaid(diagram) => mermaid_picture(diagram, cache),
            Self::Math { source, colour } => cache.file("mermaid", self, || math_svg(source, *colour)),
            Self::Command { argv, source } => {
                cache.file("mermaid", self, || external::filter(&mut external::command(argv)?, source))
            }
            Self::Plantuml { source, runner } => cache.file("mermaid", self, || plantuml::draw(source, runner)),
        }
    }

    /// The pixels per em of the words in a diagram or formula. An image has none that count.
    pub fn letter_height(&self, picture: &Picture) -> Option<f64> {
        match (self, picture) {
            (Self::File { .. } | Self::Data { .. }, _) => None,
            (Self::Math { .. }, _) => Some(MATH_SIZE),
            (_, Picture::Svg(svg)) => svg.letter_height().or(Some(USUAL_LETTER_HEIGHT)),
            _ => Some(USUAL_LETTER_HEIGHT),
        }
    }
}

fn decode_data_uri(uri: &str) -> Result<Vec<u8>> {
    let decoded = data_url::DataUrl::process(uri).ok().and_then(|url| url.decode_to_vec().ok());
    decoded.map(|(bytes, _)| bytes).ok_or_else(|| Error::Corrupt("bad data: URI".into()))
}

/// Through mermaid-cli, if the user has installed it.
#[cfg(not(feature = "diagrams"))]
fn mermaid_picture(diagram: &Mermaid, cache: &Cache) -> Result<PathBuf> {
    let theme = if diagram.dark { "dark" } else { "default" };
    let argv =
        ["mmdc", "--quiet", "-i", "-", "-o", "-", "-e", "png", "-b", "transparent", "-t", theme].map(String::from);
    let draw = || external::filter(&mut external::command(&argv)?, &diagram.source);
    let drawn = cache.file("mermaid", (&diagram.source, theme), draw);
    drawn.map_err(|error| if let Error::NotInstalled(_) = error { Error::NoDiagrams } else { error })
}

#[cfg(not(feature = "diagrams"))]
pub fn mermaid_text(_: &str, _: usize, _: bool) -> Result<serde_json::Value> {
    Err(Error::NoDiagrams)
}

#[cfg(not(feature = "diagrams"))]
fn math_svg(_: &str, _: u32) -> Result<Vec<u8>> {
    Err(Error::NoDiagrams)
}
