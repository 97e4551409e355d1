//! Has merman measure text in the font that will draw it.

use merman::SvgEnvironment;
use merman::svg::{
    DeterministicTextMeasurer, MeasurementProfileId, TextMeasurementPolicy, TextMeasurementProfile,
    TextMeasurementProfileIdentity, TextStyle,
};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

use crate::error::{Result, rejected};

pub const FONT: &str = "DejaVu Sans";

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
pub fn environment() -> Result<SvgEnvironment> {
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
