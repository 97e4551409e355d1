//! Mermaid, drawn without a browser.

mod colours;
mod fonts;
mod markup;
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

/// Mermaid's, in pixels. A diagram that fits with such letters is not measured any further.
const USUAL_LETTER_HEIGHT: f64 = 16.0;

/// The first layout that is narrow enough, or else the narrowest.
pub fn picture(diagram: &Mermaid, cache: &Cache) -> Result<PathBuf> {
    limits::confine();
    let (parsed, source) = mdrender_diagram::read(&diagram.source).map_err(rejected)?;
    let colours = Colours::new(diagram, &parsed);
    let mut best = Drawing::new(&Layout::usual(&source, parsed.model()), &colours, cache)?;
    let most_letters = diagram.most_letters.map_or(f64::INFINITY, f64::from);
    if best.width <= most_letters * USUAL_LETTER_HEIGHT {
        return Ok(best.path);
    }
    let letter_height = Svg::parse(&std::fs::read(&best.path)?)?.letter_height().unwrap_or(USUAL_LETTER_HEIGHT);
    let most_width = most_letters * letter_height;
    for layout in narrower::layouts(&source, parsed.model(), best.width / most_width) {
        if best.width <= most_width {
            break;
        }
        // A layout may have changed the source, and counts only if it still shows the very same letters.
        if let Ok(other) = Drawing::new(&layout, &colours, cache)
            && other.width < best.width
            && other.sorted_letters == best.sorted_letters
        {
            best = other;
        }
    }
    Ok(best.path)
}

struct Drawing {
    path: PathBuf,
    width: f64,
    sorted_letters: Vec<char>,
}

impl Drawing {
    fn new(layout: &Layout, colours: &Colours, cache: &Cache) -> Result<Self> {
        let draw = || {
            let mended = svg(&without_misread_markup(&colours::with_legible_fills(&layout.source)), layout, colours);
            let mended = mended.ok().filter(|svg| !colours::has_added_ink(&markup::letters(svg)));
            let drawn = mended.map_or_else(|| svg(&layout.source, layout, colours), Ok)?;
            Ok(if layout.is_flowchart { markup::with_edges_in_front(drawn) } else { drawn }.into_bytes())
        };
        let path = cache.file("mermaid", (layout, colours), draw)?;
        let drawn = std::fs::read_to_string(&path)?;
        let mut sorted_letters: Vec<_> = markup::letters(&drawn).chars().collect();
        sorted_letters.sort_unstable();
        Ok(Self { path, width: markup::width(&drawn).unwrap_or(0.0), sorted_letters })
    }
}

/// merman drops the tags of scripts, so that 2<sup>10</sup> would read as 210. It also leaves no room for the further
/// lines of a note on a class, unless they are parted by tags.
fn without_misread_markup(source: &str) -> String {
    let signs = [("<sup>", "^"), ("</sup>", ""), ("<sub>", "_"), ("</sub>", "")];
    let source = signs.iter().fold(source.to_owned(), |source, (tag, sign)| source.replace(tag, sign));
    let is_class_note = |line: &str| ["note for ", "note \""].iter().any(|start| line.trim_start().starts_with(start));
    let mended = |line: &str| if is_class_note(line) { line.replace("\\n", "<br>") } else { line.to_owned() };
    source.split_inclusive('\n').map(mended).collect()
}

fn svg(source: &str, layout: &Layout, colours: &Colours) -> Result<String> {
    let mut config = layout.config();
    config["fontFamily"] = fonts::FONT.into();
    config["themeVariables"]["fontFamily"] = fonts::FONT.into();
    colours.configure(&mut config);
    let engine = Engine::new().with_site_config(MermaidConfig::from_value(config));
    let renderer = Renderer::new().with_engine(engine).with_parse_options(ParseOptions::strict());
    let pipeline = SvgPipeline::resvg_safe().with_postprocessor(RootBackgroundPostprocessor::new(colours.background()));
    let request = SvgRequest { pipeline: Some(pipeline), environment: fonts::environment()?, ..SvgRequest::default() };
    match renderer.render(RenderRequest::svg(source, OperationControl::new(), request)).map_err(rejected)? {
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
