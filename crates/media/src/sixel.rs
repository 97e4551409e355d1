//! DEC's Sixel graphics.

use icy_sixel::{BackgroundMode, SixelImage};
use image::RgbaImage;

use crate::blocks::blend;
use crate::error::{Error, Result};

pub const BAND_PIXELS: u32 = 6;

pub fn encode(mut image: RgbaImage, background: u32) -> Result<Vec<u8>> {
    // A pixel is either there or not.
    blend(&mut image, background);
    image.pixels_mut().for_each(|pixel| pixel[3] = if pixel[3] < 8 { 0 } else { 255 });
    // A last band that is not full would reach into the next row.
    let (width, height) = (image.width() as usize, (image.height() / BAND_PIXELS * BAND_PIXELS).max(1) as usize);
    let mut pixels = image.into_raw();
    pixels.truncate(width * height * 4);
    let sixel = SixelImage::from_rgba(pixels, width, height).with_background_mode(BackgroundMode::Transparent);
    sixel.encode().map(String::into_bytes).map_err(|error| Error::Corrupt(error.to_string()))
}
