//! A picture as PNG files that exactly fill a rectangle of cells.

use std::path::{Path, PathBuf};

use image::codecs::png::PngEncoder;
use image::{RgbaImage, imageops};
use serde::{Deserialize, Serialize};

use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::limits;
use crate::picture::Picture;

#[derive(Clone, Copy, Deserialize, Hash)]
pub struct Area {
    pub cols: u32,
    pub rows: u32,
    pub cell_width: u32,
    pub cell_height: u32,
    /// Set if it shows only a part of the picture.
    pub detail: Option<Detail>,
}

/// The size to which a picture is enlarged, and where in that an area starts. All are in pixels.
#[derive(Clone, Copy, Deserialize, Hash)]
pub struct Detail {
    pub width: u32,
    pub height: u32,
    pub left: u32,
    pub top: u32,
}

#[derive(Deserialize, Serialize)]
pub struct Frame {
    file: PathBuf,
    delay_ms: u32,
    width: u32,
    height: u32,
}

impl Area {
    fn pixels(self) -> (u32, u32) {
        (self.cols.saturating_mul(self.cell_width), self.rows.saturating_mul(self.cell_height))
    }

    /// The largest size of that shape that fits. A picture within a cell of it is left sharp.
    fn fit(self, (width, height): (u32, u32)) -> (u32, u32) {
        let (room_width, room_height) = self.pixels();
        match (room_width.checked_sub(width), room_height.checked_sub(height)) {
            (Some(across), Some(down)) if across < self.cell_width || down < self.cell_height => (width, height),
            _ => scaled(
                (width, height),
                (f64::from(room_width) / f64::from(width)).min(f64::from(room_height) / f64::from(height)),
            ),
        }
    }
}

fn scaled((width, height): (u32, u32), by: f64) -> (u32, u32) {
    let side = |pixels: u32| ((f64::from(pixels) * by).round() as u32).max(1);
    (side(width), side(height))
}

pub fn png(image: &RgbaImage) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    image.write_with_encoder(PngEncoder::new(&mut png))?;
    Ok(png)
}

/// Made anew when the file has changed.
pub fn cached(path: &Path, area: Area, animate: bool, cache: &Cache) -> Result<Vec<Frame>> {
    let metadata = path.metadata()?;
    let made_from = (path, metadata.len(), metadata.modified()?, area, animate);
    let index = cache.path("converted", made_from);
    let known = std::fs::read(&index).ok().and_then(|json| serde_json::from_slice::<Vec<Frame>>(&json).ok());
    if let Some(frames) = known.filter(|frames| frames.iter().all(|frame| frame.file.exists())) {
        return Ok(frames);
    }
    let mut frames = Vec::new();
    draw(&Picture::open(path)?, area, animate, |canvas, delay_ms| {
        let file = cache.path("converted", (made_from, frames.len()));
        cache.write(&file, &png(&canvas)?)?;
        frames.push(Frame { file, delay_ms, width: canvas.width(), height: canvas.height() });
        Ok(())
    })?;
    cache.write(&index, &serde_json::to_vec(&frames)?)?;
    Ok(frames)
}

/// Hands over each frame, centred on a transparent canvas of the area's shape.
pub fn draw(
    picture: &Picture,
    area: Area,
    animate: bool,
    mut take: impl FnMut(RgbaImage, u32) -> Result<()>,
) -> Result<()> {
    let (width, height) = limits::check_pixels(area.pixels())?;
    if let Some(detail) = area.detail {
        let size =
            (detail.width.saturating_sub(detail.left).min(width), detail.height.saturating_sub(detail.top).min(height));
        return take(centred(&picture.detail(detail, limits::check_pixels(size)?)?, (width, height)), 0);
    }
    // The terminal scales a frame up to its cells, so an animation can afford to be smaller.
    let shrink =
        if animate { (f64::from(limits::FRAME_PIXELS) / f64::from(width * height)).sqrt().min(1.0) } else { 1.0 };
    let (size, (width, height)) = (scaled(area.fit(picture.size()?), shrink), scaled((width, height), shrink));
    let most = limits::FRAMES.min((limits::ANIMATION_PIXELS / (width * height)).max(1) as usize);
    let mut frames = picture.frames(size, animate)?.take(most);
    let first = frames.next().ok_or_else(|| Error::Corrupt("it has no frame".into()))??;
    // A damaged animation plays as far as it can.
    let mut frames = std::iter::once(first).chain(frames.map_while(Result::ok));
    frames.try_for_each(|(frame, delay_ms)| take(centred(&frame, (width, height)), delay_ms))
}

fn centred(frame: &RgbaImage, (width, height): (u32, u32)) -> RgbaImage {
    let mut canvas = RgbaImage::new(width, height);
    let margin = |room: u32, used: u32| (i64::from(room) - i64::from(used)) / 2;
    imageops::replace(&mut canvas, frame, margin(width, frame.width()), margin(height, frame.height()));
    canvas
}
