//! A part of a frame as the bytes that draw it at the cursor, for terminals that keep no pictures.

use std::path::{Path, PathBuf};

use image::{RgbaImage, imageops};
use serde::Deserialize;

use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::frames::Area;
use crate::{iterm, limits, sixel};

#[derive(Clone, Copy, Deserialize, Hash)]
#[serde(rename_all = "snake_case")]
pub enum Protocol {
    Sixel,
    Iterm,
}

/// In cells of the picture.
#[derive(Clone, Copy, Deserialize, Hash)]
pub struct Crop {
    pub top: u32,
    pub left: u32,
    pub rows: u32,
    pub cols: u32,
}

/// `frame` is a PNG of ours that has the shape of `area`.
pub fn encoded(
    frame: &Path,
    area: Area,
    crop: Crop,
    protocol: Protocol,
    background: u32,
    cache: &Cache,
) -> Result<PathBuf> {
    cache.file("converted", (frame, area, crop, protocol, background), || {
        limits::confine();
        let png = std::fs::read(frame)?;
        let cut = || -> Result<RgbaImage> {
            let whole = image::load_from_memory(&png)?.into_rgba8();
            let (across, down) = (|cols| cols * whole.width() / area.cols, |rows| rows * whole.height() / area.rows);
            let part =
                imageops::crop_imm(&whole, across(crop.left), down(crop.top), across(crop.cols), down(crop.rows));
            Some(part.to_image()).filter(|part| !part.is_empty()).ok_or(Error::Crashed)
        };
        match protocol {
            Protocol::Sixel => sixel::encode(cut()?, background),
            Protocol::Iterm if (crop.rows, crop.cols) == (area.rows, area.cols) => Ok(iterm::encode(&png, crop)),
            Protocol::Iterm => Ok(iterm::encode(&crate::frames::png(&cut()?)?, crop)),
        }
    })
}
