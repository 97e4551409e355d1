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
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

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

/// The widths of a font's characters.
struct Advances {
    glyphs: Charmap<'static>,
    metrics: GlyphMetrics<'static>,
    units_per_em: f32,
}

impl Advances {
    fn of(file: &'static [u8]) -> Result<Self> {
        let font = FontRef::new(file).map_err(rejected)?;
        Ok(Self {
            glyphs: font.charmap(),
            metrics: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
            units_per_em: font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into(),
        })
    }

    /// What the font lacks is mostly CJK, which is an em wide in any other.
    fn width(&self, text: &str, font_size: f64) -> f64 {
        let advance = |c| self.glyphs.map(c).and_then(|glyph| self.metrics.advance_width(glyph));
        let units: f64 = text.chars().map(|c| f64::from(advance(c).unwrap_or(self.units_per_em))).sum();
        units * font_size / f64::from(self.units_per_em)
    }
}

/// Measures text in the font that `svg.rs` has built in.
fn environment() -> Result<SvgEnvironment> {
    let regular = Advances::of(dejavu::sans::regular())?;
    let bold = Advances::of(dejavu::sans::bold())?;
    let width = move |text: &str, style: &TextStyle| {
        let is_bold = style
            .font_weight
            .as_deref()
            .is_some_and(|weight| weight.starts_with("bold") || weight.parse().is_ok_and(|weight: u32| weight >= 600));
        let font = if is_bold { &bold } else { &regular };
        font.width(text, style.font_size)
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

/// The reply has no `text` for a kind that is best read as its source.
pub fn text(source: &str, cols: usize, is_ambiguous_wide: bool) -> Result<serde_json::Value> {
    limits::confine();
    let text =
        mdrender_diagram::as_text(source, cols, mdrender_diagram::Ruler { is_ambiguous_wide }).map_err(rejected)?;
    Ok(text.map_or(serde_json::json!({}), |text| serde_json::json!({ "text": text })))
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
