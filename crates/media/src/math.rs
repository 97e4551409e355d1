//! TeX, typeset without a browser.

use ratex_layout::LayoutOptions;
use ratex_svg::SvgOptions;
use ratex_types::{Color, MathStyle};

use crate::error::{Result, rejected};
use crate::input::MATH_SIZE;
use crate::limits;

pub fn svg(source: &str, colour: u32) -> Result<Vec<u8>> {
    limits::confine();
    let colour = Color::from_hex(&format!("#{colour:06x}")).unwrap_or(Color::BLACK);
    let options = LayoutOptions::default().with_style(MathStyle::Display).with_color(colour);
    let layout = ratex_layout::layout(&ratex_parser::parse(source).map_err(rejected)?, &options);
    let drawing = SvgOptions {
        font_size: MATH_SIZE,
        padding: 2.0,
        stroke_width: 1.0,
        embed_glyphs: true,
        ..SvgOptions::default()
    };
    Ok(ratex_svg::render_to_svg(&ratex_layout::to_display_list(&layout), &drawing).into())
}
