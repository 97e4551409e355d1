//! A picture as two pixels per cell, for terminals without graphics.

use color_quant::NeuQuant;
use image::{Rgba, RgbaImage, imageops};

use crate::error::Result;
use crate::frames::{self, Area};
use crate::picture::Picture;

/// Each pair of colours takes one of Neovim's 20,000 highlight groups.
const COLOURS: usize = 64;

/// Stands for a pixel that shows the terminal's own background.
const TRANSPARENT: i32 = -1;

/// Gives each pixel the colour that it has over `background`, and leaves its alpha.
pub fn blend(image: &mut RgbaImage, background: u32) {
    for Rgba([colour @ .., alpha]) in image.pixels_mut() {
        for (channel, under) in colour.iter_mut().zip(&background.to_be_bytes()[1..]) {
            *channel =
                ((u32::from(*channel) * u32::from(*alpha) + u32::from(*under) * u32::from(255 - *alpha)) / 255) as u8;
        }
    }
}

/// `2 × rows` lists of `cols` colours.
pub fn pixels(picture: &Picture, area: Area, background: u32) -> Result<Vec<Vec<i32>>> {
    let mut small = RgbaImage::default();
    frames::draw(picture, area, false, |mut canvas, _| {
        // Blended before it is averaged, or transparent pixels would darken the edges.
        blend(&mut canvas, background);
        small = imageops::thumbnail(&canvas, area.cols, 2 * area.rows);
        Ok(())
    })?;
    let opaque = |&Rgba([red, green, blue, _]): &Rgba<u8>| [red, green, blue, 255];
    // The quantiser learns from many more samples than a small picture has.
    let samples: Vec<u8> = small.pixels().flat_map(opaque).cycle().take(4 * small.pixels().len().max(20_000)).collect();
    let palette = NeuQuant::new(1, COLOURS, &samples);
    let colour = |pixel: &Rgba<u8>| {
        let mut rgba = opaque(pixel);
        palette.map_pixel(&mut rgba);
        if pixel[3] < 32 { TRANSPARENT } else { i32::from_be_bytes([0, rgba[0], rgba[1], rgba[2]]) }
    };
    Ok(small.rows().map(|row| row.map(colour).collect()).collect())
}
