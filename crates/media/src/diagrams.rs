//! Mermaid and TeX, drawn without a browser.

use merman::svg::{RootBackgroundPostprocessor, SvgPipeline};
use merman::{
    Engine, MermaidConfig, OperationControl, ParseOptions, RenderOutput, RenderRequest, Renderer, SvgRequest,
};
use ratex_layout::LayoutOptions;
use ratex_svg::SvgOptions;
use ratex_types::{Color, MathStyle};

use crate::error::{Error, Result};
use crate::limits;

/// Pixels per em, a little larger than the text of a diagram.
const MATH_SIZE: f64 = 20.0;

pub fn rejected(error: impl std::fmt::Display) -> Error {
    Error::Rejected(error.to_string())
}

pub fn renderer() -> Renderer {
    limits::confine();
    Renderer::new().with_parse_options(ParseOptions::strict())
}

pub fn mermaid_svg(source: &str, dark: bool) -> Result<Vec<u8>> {
    let theme = serde_json::json!({ "theme": if dark { "dark" } else { "default" }, "fontFamily": "sans-serif" });
    let renderer = renderer().with_engine(Engine::new().with_site_config(MermaidConfig::from_value(theme)));
    let pipeline = SvgPipeline::resvg_safe().with_postprocessor(RootBackgroundPostprocessor::new("transparent"));
    let request = SvgRequest { pipeline: Some(pipeline), ..SvgRequest::default() };
    match renderer.render(RenderRequest::svg(source, OperationControl::new(), request)).map_err(rejected)? {
        RenderOutput::Svg(Some(svg)) => Ok(svg.svg().into()),
        _ => Err(rejected("not a Mermaid diagram")),
    }
}

pub fn math_svg(source: &str, colour: u32) -> Result<Vec<u8>> {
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
