//! SVG, drawn by resvg. It may embed pictures, but cannot name any file or URL.

use std::sync::Arc;

use image::RgbaImage;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{FontdbResolver, Group, Node, Options, Resolvers, Tree};

use crate::error::{Error, Result};
use crate::frames::Detail;

const SANS_SERIF: [&str; 6] = ["Arial", "Liberation Sans", "Helvetica", "Noto Sans", "Open Sans", "DejaVu Sans"];
const MONOSPACE: [&str; 5] = ["Menlo", "Consolas", "DejaVu Sans Mono", "Liberation Mono", "Noto Sans Mono"];

pub struct Svg(Tree);

impl Svg {
    pub fn recognise(head: &[u8]) -> bool {
        let head = String::from_utf8_lossy(head).to_ascii_lowercase();
        head.contains("<svg") && !head.contains("<html")
    }

    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let fonts = FontdbResolver::new(system_fonts);
        let mut resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
        resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
        Tree::from_data(bytes, &Options::default(), &resolvers)
            .map(Self)
            .map_err(|error| Error::Corrupt(error.to_string()))
    }

    pub fn size(&self) -> (u32, u32) {
        self.0.size().to_int_size().dimensions()
    }

    /// The pixels per em that all but a tenth of its letters have at least. That leaves out the odd tiny number.
    pub fn letter_height(&self) -> Option<f64> {
        let mut heights = Vec::new();
        collect_letter_heights(self.0.root(), &mut heights);
        heights.sort_by(f32::total_cmp);
        heights.get(heights.len() / 10).map(|&height| f64::from(height)).filter(|height| *height >= 1.0)
    }

    pub fn draw(&self, detail: Detail, (width, height): (u32, u32)) -> Result<RgbaImage> {
        let too_large = || Error::TooLarge(format!("{width}×{height} pixels"));
        let mut pixmap = Pixmap::new(width, height).ok_or_else(too_large)?;
        let own = self.0.size();
        let scale = Transform::from_scale(detail.width as f32 / own.width(), detail.height as f32 / own.height());
        let transform = scale.post_translate(-(detail.left as f32), -(detail.top as f32));
        resvg::render(&self.0, transform, &mut pixmap.as_mut());
        RgbaImage::from_raw(width, height, pixmap.take_demultiplied()).ok_or_else(too_large)
    }
}

/// One entry for each letter.
fn collect_letter_heights(group: &Group, heights: &mut Vec<f32>) {
    for node in group.children() {
        match node {
            Node::Group(inner) => collect_letter_heights(inner, heights),
            Node::Text(text) => {
                let scale = text.abs_transform().get_scale().1;
                for span in text.chunks().iter().flat_map(|chunk| chunk.spans()) {
                    heights.extend((span.start()..span.end()).map(|_| span.font_size().get() * scale));
                }
            }
            Node::Path(_) | Node::Image(_) => {}
        }
    }
}

/// The generic families default to Windows fonts, and text in a family that is missing is not drawn.
fn system_fonts() -> Database {
    let mut fonts = Database::new();
    // First, so that diagrams are drawn in the very font that they were measured in. It also serves a machine with none.
    for font in [dejavu::sans::regular(), dejavu::sans::bold()] {
        fonts.load_font_source(Source::Binary(Arc::new(font)));
    }
    fonts.load_system_fonts();
    let families: Vec<String> = fonts.faces().flat_map(|face| &face.families).map(|family| family.0.clone()).collect();
    let first_of = |wanted: &[&str]| {
        wanted.iter().find_map(|name| families.iter().find(|family| family == name)).or(families.first())
    };
    if let (Some(sans_serif), Some(monospace)) = (first_of(&SANS_SERIF), first_of(&MONOSPACE)) {
        fonts.set_sans_serif_family(sans_serif);
        fonts.set_serif_family(sans_serif);
        fonts.set_monospace_family(monospace);
    }
    fonts
}
