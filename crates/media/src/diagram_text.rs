//! Mermaid in box-drawing characters, for terminals without graphics.

use merman::ascii::{AsciiLayoutProfile, AsciiOutput, AsciiProjection, AsciiRenderOptions};
use merman::{AsciiRequest, OperationControl, RenderError, RenderOutput, RenderRequest};

use crate::diagrams::{rejected, renderer};
use crate::error::Result;

/// The first form that fits in `cols`, or else the narrowest. `None` for a diagram that has no drawing as text.
pub fn draw(source: &str, cols: usize) -> Result<Option<String>> {
    let usual = AsciiRenderOptions::unicode();
    let compact = usual.with_layout_profile(AsciiLayoutProfile::Compact);
    let tight = compact.with_flowchart_node_label_wrap_width((cols / 5).max(10)).with_sequence_participant_spacing(1);
    let upright = top_down(source);
    let Some(mut best) = render(source, usual)? else { return Ok(None) };
    for (source, options) in [(source, compact), (&upright, usual), (&upright, compact), (&upright, tight)] {
        if best.emitted_extent.width <= cols {
            break;
        }
        // Not every kind of diagram has every form.
        if let Ok(Some(other)) = render(source, options)
            && other.emitted_extent.width < best.emitted_extent.width
        {
            best = other;
        }
    }
    Ok(Some(best.text))
}

fn render(source: &str, options: AsciiRenderOptions) -> Result<Option<AsciiOutput>> {
    let request = AsciiRequest { options, ..AsciiRequest::default() };
    match renderer().render(RenderRequest::ascii(source, OperationControl::new(), request)) {
        // The other projection lists the fields of merman's model, and is harder to read than the source.
        Ok(RenderOutput::Ascii(Some(output))) => {
            Ok((output.projection == AsciiProjection::Diagrammatic).then_some(output))
        }
        Ok(_) => Err(rejected("not a Mermaid diagram")),
        Err(RenderError::Ascii(_)) => Ok(None),
        Err(error) => Err(rejected(error)),
    }
}

/// The same diagram, with whatever runs sideways running down.
fn top_down(source: &str) -> String {
    let turn = |line: &str| {
        let mut words = line.split([' ', '\t', ';', '\n']).filter(|word| !word.is_empty());
        match (words.next(), words.next()) {
            (Some("graph" | "flowchart" | "direction"), Some(way @ ("LR" | "RL"))) => line.replacen(way, "TB", 1),
            _ => line.to_owned(),
        }
    };
    source.split_inclusive('\n').map(turn).collect()
}
