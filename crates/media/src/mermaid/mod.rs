//! Mermaid, drawn without a browser.

mod colours;
mod fonts;
mod narrower;

use std::path::PathBuf;

use merman::svg::{RootBackgroundPostprocessor, SvgPipeline};
use merman::{
    Engine, MermaidConfig, OperationControl, ParseOptions, RenderOutput, RenderRequest, Renderer, SvgRequest,
};
use serde_json::{Value, json};

use self::colours::Colours;
use self::narrower::Layout;
use crate::cache::Cache;
use crate::error::{Result, rejected};
use crate::input::Mermaid;
use crate::limits;
use crate::svg::Svg;

/// The first layout that is narrow enough, or else the narrowest.
pub fn picture(diagram: &Mermaid, cache: &Cache) -> Result<PathBuf> {
    limits::confine();
    let parsed = Engine::new().parse_diagram_for_render_model_sync(&diagram.source, ParseOptions::strict());
    let parsed = parsed.map_err(rejected)?.ok_or_else(|| rejected("not a Mermaid diagram"))?;
    let colours = Colours::new(diagram, &parsed.metadata().config);
    let draw = |layout: &Layout| -> Result<(PathBuf, f64)> {
        let path = cache.file("mermaid", (layout, &colours), || svg(layout, &colours))?;
        let drawing = Svg::parse(&std::fs::read(&path)?)?;
        Ok((path, drawing.letter_height().map_or(0.0, |height| f64::from(drawing.size().0) / height)))
    };
    let (mut best, mut least_width) = draw(&Layout::usual(&diagram.source))?;
    for layout in narrower::layouts(&diagram.source, parsed.model()) {
        if diagram.most_letters.is_none_or(|most| least_width <= f64::from(most)) {
            break;
        }
        if let Some((path, width)) = draw(&layout).ok().filter(|(_, width)| *width < least_width) {
            best = path;
            least_width = width;
        }
    }
    Ok(best)
}

fn svg(layout: &Layout, colours: &Colours) -> Result<Vec<u8>> {
    let mut config = layout.config();
    config["fontFamily"] = fonts::FONT.into();
    config["themeVariables"]["fontFamily"] = fonts::FONT.into();
    colours.configure(&mut config);
    let engine = Engine::new().with_site_config(MermaidConfig::from_value(config));
    let renderer = Renderer::new().with_engine(engine).with_parse_options(ParseOptions::strict());
    let pipeline = SvgPipeline::resvg_safe().with_postprocessor(RootBackgroundPostprocessor::new(colours.background()));
    let request = SvgRequest { pipeline: Some(pipeline), environment: fonts::environment()?, ..SvgRequest::default() };
    let source = colours::with_legible_fills(&layout.source);
    match renderer.render(RenderRequest::svg(&source, OperationControl::new(), request)).map_err(rejected)? {
        RenderOutput::Svg(Some(svg)) => Ok(svg.svg().into()),
        _ => Err(rejected("not a Mermaid diagram")),
    }
}

/// The reply has no `text` for a kind that is best read as its source.
pub fn text(source: &str, cols: usize, is_ambiguous_wide: bool) -> Result<Value> {
    limits::confine();
    let ruler = mdrender_diagram::Ruler { is_ambiguous_wide };
    let text = mdrender_diagram::as_text(source, cols, ruler).map_err(rejected)?;
    Ok(text.map_or(json!({}), |text| json!({ "text": text })))
}
