//! Keeps a diagram's words legible on the editor's background, and on the fills that its author has chosen.

use merman::diagrams::flowchart::FlowchartModel;
use merman::{ParsedDiagramRender, RenderSemanticModel as Model};
use serde_json::{Value, json};

use crate::input::Mermaid;

const DARK_SLICES: [&str; 6] = ["#3d6fb0", "#a8457a", "#3f8a5c", "#b0702e", "#7256b0", "#2f8a94"];
/// The bands of a sequence are mostly pale, and lie behind words that are not theirs. The root of a mindmap is grey on
/// grey.
const DARK_STYLES: &str = "rect.rect { fill-opacity: 0.22; stroke: #6b7078; } \
    .section-root rect, .section-root path, .section-root circle, .section-root polygon { fill: #39404e; } \
    .section-root text, .section-root span { fill: #f2f2f2; color: #f2f2f2; }";
const DARK_INK: &str = "#1a1a1a";
const LIGHT_INK: &str = "#f2f2f2";
/// A fill of this luminance has as much contrast with either ink.
const MIDDLE_LUMINANCE: f64 = 0.19;

#[derive(Hash)]
pub enum Colours {
    /// Our theme, on a background of this colour.
    Editors { is_dark: bool, paper: u32 },
    /// The theme that it was made for, which brings its own background where the editor's would not suit it.
    Authors { background: &'static str },
}

impl Colours {
    pub fn new(diagram: &Mermaid, parsed: &ParsedDiagramRender) -> Self {
        let own_config = parsed.metadata().config.as_value();
        let has_own_colours = own_config["themeVariables"]
            .as_object()
            .is_some_and(|variables| variables.keys().any(|name| !name.starts_with("font")));
        let paper = diagram.paper.unwrap_or(if diagram.dark { 0x000000 } else { 0xffffff });
        let editors = Self::Editors { is_dark: diagram.dark, paper };
        let keeps_light_theme = has_own_colours || diagram.dark && needs_pale_paper(&diagram.source, parsed);
        let Some(theme) = own_config["theme"].as_str().or(keeps_light_theme.then_some("default")) else {
            return editors;
        };
        let is_dark = theme.contains("dark") || own_config["themeVariables"]["darkMode"] == true;
        if is_dark != diagram.dark {
            Self::Authors { background: if is_dark { "#1e1e1e" } else { "#f4f4f4" } }
        } else if is_dark && !has_own_colours {
            editors
        } else {
            Self::Authors { background: "transparent" }
        }
    }

    pub fn background(&self) -> &'static str {
        match self {
            Self::Editors { .. } => "transparent",
            Self::Authors { background } => background,
        }
    }

    pub fn configure(&self, config: &mut Value) {
        config["theme"] = "default".into();
        // A border with a gradient fades away on one side, and a straight rule with one is not drawn at all.
        config["themeVariables"]["useGradient"] = false.into();
        let Self::Editors { is_dark, paper } = *self else { return };
        let variables = &mut config["themeVariables"];
        variables["edgeLabelBackground"] = format!("#{paper:06x}").into();
        if !is_dark {
            return;
        }
        // The dark theme has grey words on grey in labels and notes, and its first slices and branches are nearly black.
        let legible = json!({
            "textColor": LIGHT_INK,
            "primaryTextColor": LIGHT_INK,
            "labelBackgroundColor": format!("#{paper:06x}"),
            "noteBkgColor": "#3d3a24",
            "noteBorderColor": "#8f8652",
            "noteTextColor": "#f7f2d4",
            "actorLineColor": "#6b7078",
            "clusterBkg": "#2a2d34",
        });
        for (name, colour) in legible.as_object().into_iter().flatten() {
            variables[name] = colour.clone();
        }
        for (index, colour) in DARK_SLICES.iter().enumerate() {
            variables[format!("pie{}", index + 1)] = (*colour).into();
            variables[format!("cScale{index}")] = (*colour).into();
            variables[format!("cScaleLabel{index}")] = LIGHT_INK.into();
        }
        config["theme"] = "dark".into();
        config["themeCSS"] = DARK_STYLES.into();
    }
}

/// `None` for a colour that is not known here, or through which the background shows.
fn is_pale(colour: &str) -> Option<bool> {
    let colour: svgtypes::Color = colour.trim().parse().ok()?;
    let linear = |channel: u8| (f64::from(channel) / 255.0).powf(2.2);
    let luminance = 0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) + 0.0722 * linear(colour.blue);
    (colour.alpha > 200).then_some(luminance > MIDDLE_LUMINANCE)
}

/// The value of one of the properties that a style has, such as `fill:#fff`.
fn value_of<'a>(wanted: &str, properties: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let mut pairs = properties.into_iter().filter_map(|property| property.split_once(':'));
    pairs.find(|(name, _)| name.trim() == wanted).map(|(_, value)| value)
}

/// The properties of a `style` or `classDef` that has the line to itself.
fn properties_on(line: &str) -> Option<Vec<&str>> {
    let (keyword, rest) = line.trim().split_once(' ')?;
    let (_names, properties) = rest.trim_start().split_once(' ')?;
    let properties = properties.strip_suffix(';').unwrap_or(properties);
    (matches!(keyword, "style" | "classDef") && !properties.contains(';')).then(|| properties.split(',').collect())
}

/// Whether it has dark lines or letters that no theme changes, or a pale area on which light lines would be lost.
fn needs_pale_paper(source: &str, parsed: &ParsedDiagramRender) -> bool {
    let has_bare_dark_ink = |properties: Vec<&str>| {
        let is_pale_at = |name| value_of(name, properties.iter().copied()).and_then(is_pale);
        is_pale_at("color") == Some(false) && is_pale_at("fill").is_none()
    };
    let has_pale_group = |model: &FlowchartModel| {
        let Some(written) = parsed.flowchart_render_context() else { return false };
        model.subgraphs.iter().enumerate().any(|(index, group)| {
            let (classes, styles) = written.effective_subgraph_css(index, group);
            let of_classes = classes.iter().filter_map(|class| model.class_defs.get(class)).flatten();
            value_of("fill", styles.iter().chain(of_classes).map(String::as_str)).and_then(is_pale) == Some(true)
        })
    };
    match parsed.model() {
        Model::C4(_) | Model::Packet(_) | Model::QuadrantChart(_) => true,
        Model::Flowchart(model) if has_pale_group(model) => true,
        _ => source.contains("$$") || source.lines().filter_map(properties_on).any(has_bare_dark_ink),
    }
}

/// Gives an ink to each `style` and `classDef` that sets only a fill. Authors pick fills for one theme's ink.
pub fn with_legible_fills(source: &str) -> String {
    let with_ink = |line: &str| {
        let properties = properties_on(line)?;
        if value_of("color", properties.iter().copied()).is_some() {
            return None;
        }
        let ink = if is_pale(value_of("fill", properties)?)? { DARK_INK } else { LIGHT_INK };
        Some(format!("{},color:{ink}", line.trim_end().trim_end_matches(';')))
    };
    source.lines().map(|line| with_ink(line).unwrap_or_else(|| line.into()) + "\n").collect()
}

/// Whether these shown letters have such an ink in them, because a line of a label only looked like a `style`.
pub fn has_added_ink(letters: &str) -> bool {
    [DARK_INK, LIGHT_INK].iter().any(|ink| letters.contains(&format!(",color:{ink}")))
}
