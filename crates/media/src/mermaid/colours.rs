//! Keeps a diagram's words legible on the editor's background, and on the fills that its author has chosen.

use merman::MermaidConfig;
use serde_json::{Value, json};

use crate::input::Mermaid;

const DARK_SLICES: [&str; 6] = ["#3d6fb0", "#a8457a", "#3f8a5c", "#b0702e", "#7256b0", "#2f8a94"];
const DARK_INK: &str = "#1a1a1a";
const LIGHT_INK: &str = "#f2f2f2";
/// A fill of this luminance has as much contrast with either ink.
const MIDDLE_LUMINANCE: f64 = 0.19;

#[derive(Hash)]
pub enum Colours {
    /// Our theme, on a background of this colour.
    Editors { is_dark: bool, paper: u32 },
    /// The author's theme, which brings its own background where the editor's would not suit it.
    Authors { background: &'static str },
}

impl Colours {
    pub fn new(diagram: &Mermaid, own_config: &MermaidConfig) -> Self {
        let own_config = own_config.as_value();
        let has_own_colours = own_config["themeVariables"]
            .as_object()
            .is_some_and(|variables| variables.keys().any(|name| !name.starts_with("font")));
        let theme = own_config["theme"].as_str().or(has_own_colours.then_some("default"));
        match theme.map(|name| name.contains("dark") || own_config["themeVariables"]["darkMode"] == true) {
            None => Self::Editors { is_dark: diagram.dark, paper: diagram.paper },
            Some(true) if diagram.dark && !has_own_colours => Self::Editors { is_dark: true, paper: diagram.paper },
            Some(is_dark) if is_dark == diagram.dark => Self::Authors { background: "transparent" },
            Some(is_dark) => Self::Authors { background: if is_dark { "#1e1e1e" } else { "#f4f4f4" } },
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
        let Self::Editors { is_dark, paper } = *self else { return };
        let variables = &mut config["themeVariables"];
        variables["edgeLabelBackground"] = format!("#{paper:06x}").into();
        if !is_dark {
            return;
        }
        // The dark theme has grey words on grey in labels and notes, and its first slices are nearly black.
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
        }
        config["theme"] = "dark".into();
        // The bands of a sequence are mostly pale, and lie behind words that are not theirs.
        config["themeCSS"] = "rect.rect { fill-opacity: 0.22; }".into();
    }
}

/// `None` for a colour that is not known here, or through which the background shows.
fn luminance(colour: &str) -> Option<f64> {
    let colour: svgtypes::Color = colour.trim().parse().ok()?;
    let linear = |channel: u8| (f64::from(channel) / 255.0).powf(2.2);
    let luminance = 0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) + 0.0722 * linear(colour.blue);
    (colour.alpha > 200).then_some(luminance)
}

/// Gives an ink to each `style` and `classDef` that sets only a fill. Authors pick fills for one theme's ink.
pub fn with_legible_fills(source: &str) -> String {
    let with_ink = |line: &str| {
        let mut words = line.trim().splitn(3, ' ');
        let properties = words.next().filter(|word| matches!(*word, "style" | "classDef")).and(words.nth(1))?;
        let properties = properties.strip_suffix(';').unwrap_or(properties);
        let value_of = |wanted: &str| {
            let mut pairs = properties.split(',').filter_map(|property| property.split_once(':'));
            pairs.find(|(name, _)| name.trim() == wanted).map(|(_, value)| value)
        };
        if value_of("color").is_some() || properties.contains(';') {
            return None;
        }
        let ink = if luminance(value_of("fill")?)? > MIDDLE_LUMINANCE { DARK_INK } else { LIGHT_INK };
        Some(format!("{},color:{ink}", line.trim_end().trim_end_matches(';')))
    };
    source.lines().map(|line| with_ink(line).unwrap_or_else(|| line.into()) + "\n").collect()
}
