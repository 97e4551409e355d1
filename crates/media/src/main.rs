//! Does one job per run: a JSON request on standard input, a JSON reply on standard output.
//!
//! Pictures are untrusted. Here a hang or a huge allocation ends a process that holds nobody's text.

mod blocks;
mod cache;
mod crash;
mod crop;
mod error;
mod external;
mod frames;
mod input;
mod iterm;
mod limits;
#[cfg(feature = "diagrams")]
mod math;
#[cfg(feature = "diagrams")]
mod mermaid;
mod picture;
mod plantuml;
mod sixel;
mod svg;
mod video;

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::picture::Picture;

/// Raised with every change that the other side would misread, here and in `lua/md-render/_image/helper.lua`.
const INTERFACE: u32 = 4;
/// That of the latest release. An editor that has been updated speaks it until it is restarted.
const RELEASED_INTERFACE: u32 = 3;

#[derive(Deserialize)]
struct Request {
    cache: PathBuf,
    cache_bytes: u64,
    #[serde(flatten)]
    job: Job,
}

#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "snake_case")]
enum Job {
    About,
    /// Makes a file of the input, if it is not one, and measures it.
    Probe {
        input: input::Input,
    },
    /// A Mermaid diagram in box-drawing characters.
    Text {
        source: String,
        cols: usize,
        #[serde(default)]
        is_ambiguous_wide: bool,
    },
    Frames {
        path: PathBuf,
        area: frames::Area,
        animate: bool,
    },
    Crop {
        frames: Vec<PathBuf>,
        crop: crop::Crop,
        #[serde(flatten)]
        encoding: crop::Encoding,
    },
    Blocks {
        path: PathBuf,
        area: frames::Area,
        background: u32,
    },
}

fn run() -> Result<Value> {
    let request: Value = serde_json::from_reader(std::io::stdin().lock())?;
    if request["interface"] != INTERFACE && request["interface"] != RELEASED_INTERFACE {
        return Err(Error::Stale);
    }
    let Request { cache, cache_bytes, job } = serde_json::from_value(request)?;
    let cache = Cache::new(cache, cache_bytes);
    let reply = match job {
        Job::About => {
            return Ok(json!({ "version": env!("CARGO_PKG_VERSION"), "diagrams": cfg!(feature = "diagrams") }));
        }
        Job::Probe { input } => {
            let path = input.to_file(&cache)?;
            let picture = Picture::open(&path)?;
            let (width, height) = picture.size()?;
            let mut reply = json!({
                "path": path,
                "width": width,
                "height": height,
                "video": picture.is_video(),
                "animated": picture.is_animated(),
            });
            if let Some(height) = input.letter_height(&picture) {
                reply["letter_height"] = height.into();
            }
            reply
        }
        Job::Text { source, cols, is_ambiguous_wide } => input::mermaid_text(&source, cols, is_ambiguous_wide)?,
        Job::Frames { path, area, animate } => json!({ "frames": frames::cached(&path, area, animate, &cache)? }),
        Job::Crop { frames, crop, encoding } => {
            let strips = frames.iter().map(|frame| crop::strips(frame, crop, encoding, &cache));
            json!({ "frames": strips.collect::<Result<Vec<_>>>()? })
        }
        Job::Blocks { path, area, background } => {
            json!({ "pixels": blocks::pixels(&Picture::open(&path)?, area, background)? })
        }
    };
    cache.trim();
    Ok(reply)
}

fn failure(error: &Error) -> Value {
    let is_crash = matches!(error, Error::Crashed(_));
    json!({ "error": error.to_string(), "needs_build": error.needs_build(), "is_crash": is_crash })
}

fn main() {
    println!("{}", crash::guarded(run).unwrap_or_else(|error| failure(&error)));
}
