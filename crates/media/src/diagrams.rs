//! Mermaid and TeX, drawn without a browser.

use merman::svg::{
    DeterministicTextMeasurer, MeasurementProfileId, RootBackgroundPostprocessor, SvgPipeline, TextMeasurementPolicy,
    TextMeasurementProfile, TextMeasurementProfileIdentity, TextStyle,
};
use merman::{
    Engine, MermaidConfig, OperationControl, ParseOptions, RenderOutput, RenderRequest, Renderer, SvgEnvironment,
    SvgRequest,
};
use ratex_layout::LayoutOptions;
use ratex_svg::SvgOptions;
use ratex_types::{Color, MathStyle};

use crate::error::{Error, Result};
use crate::limits;

const FONT: &str = "DejaVu Sans";
const DARK_SLICES: [&str; 6] = ["#3d6fb0", "#a8457a", "#3f8a5c", "#b0702e", "#7256b0", "#2f8a94"];

/// Pixels per em, a little larger than the text of a diagram.
const MATH_SIZE: f64 = 20.0;

pub fn rejected(error: impl std::fmt::Display) -> Error {
    Error::Rejected(error.to_string())
}

pub fn renderer() -> Renderer {
    limits::confine();
    Renderer::new().with_parse_options(ParseOptions::strict())
}

/// Measures text in the font that `svg.rs` has built in.
fn environment() -> Result<SvgEnvironment> {
    let face = |font| ttf_parser::Face::parse(font, 0).map_err(rejected);
    let (regular, bold) = (face(dejavu::sans::regular())?, face(dejavu::sans::bold())?);
    let width = move |text: &str, style: &TextStyle| {
        let is_bold = style
            .font_weight
            .as_deref()
            .is_some_and(|weight| weight.starts_with("bold") || weight.parse().is_ok_and(|weight: u32| weight >= 600));
        let face = if is_bold { &bold } else { &regular };
        // What the font lacks is mostly CJK, which is an em wide in any other.
        let advance =
            |c| face.glyph_index(c).and_then(|glyph| face.glyph_hor_advance(glyph)).unwrap_or(face.units_per_em());
        text.chars().map(|c| f64::from(advance(c))).sum::<f64>() * style.font_size / f64::from(face.units_per_em())
    };
    let identity = TextMeasurementProfileIdentity::new(MeasurementProfileId::new("dejavu").map_err(rejected)?, "1")
        .map_err(rejected)?;
    let measurer = DeterministicTextMeasurer::default().with_width_callback(width);
    let policy = TextMeasurementPolicy::uniform(TextMeasurementProfile::new(identity, measurer));
    Ok(SvgEnvironment::deterministic().with_text_measurement_policy(policy))
}

pub fn mermaid_svg(source: &str, dark: bool) -> Result<Vec<u8>> {
    let mut variables = serde_json::json!({ "fontFamily": FONT });
    if dark {
        // The dark theme's first slices are nearly black.
        for (index, colour) in DARK_SLICES.iter().enumerate() {
            variables[format!("pie{}", index + 1)] = (*colour).into();
        }
    }
    let name = if dark { "dark" } else { "default" };
    let theme = serde_json::json!({ "theme": name, "fontFamily": FONT, "themeVariables": variables });
    let renderer = renderer().with_engine(Engine::new().with_site_config(MermaidConfig::from_value(theme)));
    let pipeline = SvgPipeline::resvg_safe().with_postprocessor(RootBackgroundPostprocessor::new("transparent"));
    let request = SvgRequest { pipeline: Some(pipeline), environment: environment()?, ..SvgRequest::default() };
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
