//! The things that can become a picture file.

use std::path::PathBuf;

use serde::Deserialize;

use crate::cache::Cache;
#[cfg(feature = "diagrams")]
pub use crate::diagrams::text as mermaid_text;
#[cfg(feature = "diagrams")]
use crate::diagrams::{math_svg, mermaid_svg as mermaid};
use crate::error::{Error, Result};
use crate::{external, plantuml};

#[derive(Deserialize, Hash)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Input {
    File {
        path: PathBuf,
    },
    Data {
        source: String,
    },
    Mermaid {
        source: String,
        dark: bool,
    },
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
    pub fn into_file(self, cache: &Cache) -> Result<PathBuf> {
        match &self {
            Self::File { path } => Ok(path.clone()),
            Self::Data { source } => cache.file("converted", &self, || decode_data_uri(source)),
            Self::Mermaid { source, dark } => cache.file("mermaid", &self, || mermaid(source, *dark)),
            Self::Math { source, colour } => cache.file("mermaid", &self, || math_svg(source, *colour)),
            Self::Command { argv, source } => {
                cache.file("mermaid", &self, || external::filter(&mut external::command(argv)?, source))
            }
            Self::Plantuml { source, runner } => cache.file("mermaid", &self, || plantuml::draw(source, runner)),
        }
    }
}

fn decode_data_uri(uri: &str) -> Result<Vec<u8>> {
    let decoded = data_url::DataUrl::process(uri).ok().and_then(|url| url.decode_to_vec().ok());
    decoded.map(|(bytes, _)| bytes).ok_or_else(|| Error::Corrupt("bad data: URI".into()))
}

/// Through mermaid-cli, if the user has installed it.
#[cfg(not(feature = "diagrams"))]
fn mermaid(source: &str, dark: bool) -> Result<Vec<u8>> {
    let theme = if dark { "dark" } else { "default" };
    let argv =
        ["mmdc", "--quiet", "-i", "-", "-o", "-", "-e", "png", "-b", "transparent", "-t", theme].map(String::from);
    external::filter(&mut external::command(&argv)?, source)
        .map_err(|error| if let Error::NotInstalled(_) = error { Error::NoDiagrams } else { error })
}

#[cfg(not(feature = "diagrams"))]
pub fn mermaid_text(_: &str, _: usize, _: bool) -> Result<serde_json::Value> {
    Err(Error::NoDiagrams)
}

#[cfg(not(feature = "diagrams"))]
fn math_svg(_: &str, _: u32) -> Result<Vec<u8>> {
    Err(Error::NoDiagrams)
}
