//! A picture file of any kind, told by its content.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use crate::error::{Error, Result};
use crate::frames::Detail;
use crate::limits;
use crate::svg::Svg;
use crate::video::Video;

/// Browsers take shorter delays for mistakes and show such frames for a tenth of a second.
const SHORTEST_DELAY_MS: u32 = 20;

/// Frames, each with the milliseconds it is shown for.
pub type Frames<'a> = Box<dyn Iterator<Item = Result<(RgbaImage, u32)>> + 'a>;

pub enum Picture<'a> {
    Raster(&'a Path, ImageFormat),
    Svg(Box<Svg>),
    Video(Video<'a>),
}

fn reader(path: &Path) -> Result<BufReader<File>> {
    Ok(BufReader::new(File::open(path)?))
}

fn decoder(path: &Path, format: ImageFormat) -> Result<impl ImageDecoder> {
    let decoder = ImageReader::with_format(reader(path)?, format).into_decoder()?;
    limits::check_pixels(decoder.dimensions())?;
    Ok(decoder)
}

impl<'a> Picture<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        limits::confine();
        let mut head = Vec::new();
        File::open(path)?.take(4096).read_to_end(&mut head)?;
        if let Some(video) = Video::recognise(path, &head) {
            return Ok(Self::Video(video));
        }
        let bytes = path.metadata()?.len();
        if bytes > limits::FILE_BYTES {
            return Err(Error::TooLarge(format!("{} MB", bytes >> 20)));
        }
        match image::guess_format(&head).ok().filter(ImageFormat::reading_enabled) {
            Some(format) => Ok(Self::Raster(path, format)),
            None if Svg::recognise(&head) => Ok(Self::Svg(Box::new(Svg::parse(&std::fs::read(path)?)?))),
            None => Err(Error::UnknownFormat),
        }
    }

    pub fn is_video(&self) -> bool {
        matches!(self, Self::Video(_))
    }

    pub fn is_animated(&self) -> bool {
        self.is_video() || self.animation().is_ok_and(|frames| frames.is_some_and(|frames| frames.take(2).count() > 1))
    }

    /// Upright, in pixels.
    pub fn size(&self) -> Result<(u32, u32)> {
        match self {
            Self::Raster(path, format) => {
                use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
                let mut decoder = decoder(path, *format)?;
                let (width, height) = decoder.dimensions();
                let lies_sideways =
                    matches!(decoder.orientation(), Ok(Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH));
                Ok(if lies_sideways { (height, width) } else { (width, height) })
            }
            Self::Svg(svg) => Ok(svg.size()),
            Self::Video(video) => video.size(),
        }
    }

    /// The frames at `size`: all of them if `animate`, else the first.
    pub fn frames(&self, size: (u32, u32), animate: bool) -> Result<Frames<'_>> {
        let still = |image| -> Frames { Box::new(std::iter::once(Ok((image, 0)))) };
        match self {
            Self::Svg(svg) => Ok(still(svg.draw(Detail { width: size.0, height: size.1, left: 0, top: 0 }, size)?)),
            Self::Video(video) => video.frames(size, if animate { limits::FRAMES } else { 1 }),
            Self::Raster(path, format) => match self.animation()?.filter(|_| animate) {
                Some(frames) => Ok(Box::new(frames.map(move |frame| {
                    let frame = frame?;
                    let delay = std::time::Duration::from(frame.delay()).as_millis() as u32;
                    Ok((resized(frame.into_buffer(), size), if delay < SHORTEST_DELAY_MS { 100 } else { delay }))
                }))),
                None => {
                    let mut decoder = decoder(path, *format)?;
                    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
                    let mut image = DynamicImage::from_decoder(decoder)?;
                    image.apply_orientation(orientation);
                    Ok(still(resized(image.into_rgba8(), size)))
                }
            },
        }
    }

    /// So many pixels of the enlarged picture. SVG is drawn anew, and so stays sharp.
    pub fn detail(&self, detail: Detail, size: (u32, u32)) -> Result<RgbaImage> {
        if let Self::Svg(svg) = self {
            return svg.draw(detail, size);
        }
        let first = self.frames(self.size()?, false)?.next();
        let (whole, _) = first.ok_or_else(|| Error::Corrupt("it has no frame".into()))??;
        // The first pixel and the number of pixels of the picture that cover a stretch of the enlarged one.
        let covering = |start: u32, length: u32, enlarged: u32, own: u32| {
            let own_pixel = |pixel: u32| f64::from(pixel) * f64::from(own) / f64::from(enlarged);
            let first = (own_pixel(start) as u32).min(own - 1);
            (first, (own_pixel(start + length).ceil() as u32).clamp(first + 1, own) - first)
        };
        let (left, width) = covering(detail.left, size.0, detail.width, whole.width());
        let (top, height) = covering(detail.top, size.1, detail.height, whole.height());
        Ok(resized(image::imageops::crop_imm(&whole, left, top, width, height).to_image(), size))
    }

    fn animation(&self) -> Result<Option<image::Frames<'static>>> {
        let Self::Raster(path, format) = self else { return Ok(None) };
        Ok(match format {
            ImageFormat::Gif => Some(GifDecoder::new(reader(path)?)?.into_frames()),
            ImageFormat::WebP => Some(WebPDecoder::new(reader(path)?)?)
                .filter(WebPDecoder::has_animation)
                .map(AnimationDecoder::into_frames),
            ImageFormat::Png => {
                let decoder = PngDecoder::new(reader(path)?)?;
                if decoder.is_apng()? { Some(decoder.apng()?.into_frames()) } else { None }
            }
            _ => None,
        })
    }
}

fn resized(image: RgbaImage, (width, height): (u32, u32)) -> RgbaImage {
    match image.width() {
        _ if image.dimensions() == (width, height) => image,
        // Averaging is as good as a filter for a large reduction, and many times faster.
        wide if wide >= 3 * width => image::imageops::thumbnail(&image, width, height),
        _ => image::imageops::resize(&image, width, height, image::imageops::FilterType::CatmullRom),
    }
}
