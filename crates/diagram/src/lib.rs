//! Mermaid diagrams as text that fits a width.
//!
//! merman reads the source, and `kinds` lowers what it finds to a graph, a sequence or a listing. A graph or sequence
//! that cannot be drawn within the width, or not without doubt about an edge, becomes a listing too.

mod graph;
mod grid;
mod kinds;
mod label;
mod listing;
mod marker;
mod reading;
mod ruler;
mod sequence;

use serde::Serialize;

use crate::grid::Grid;
use crate::kinds::Diagram;
use crate::listing::Listing;
pub use crate::reading::read;
pub use crate::ruler::Ruler;

/// A run of one row. It has its column, so that an editor which measures some letter otherwise can keep lines straight.
#[derive(Debug, Serialize)]
pub struct Piece {
    pub col: usize,
    pub text: String,
    /// A border, line or arrow, and not the diagram's own words.
    pub is_stroke: bool,
}

#[derive(Debug, Serialize)]
pub struct Text {
    pub rows: Vec<Vec<Piece>>,
    /// False for a list or table.
    pub is_drawing: bool,
}

/// The diagram within `cols` cells. `None` for a kind that has no form as text, and an error for what Mermaid rejects.
pub fn as_text(source: &str, cols: usize, ruler: Ruler) -> Result<Option<Text>, String> {
    let (parsed, _) = read(source)?;
    let Some((diagram, own_title)) = kinds::lower(&parsed) else { return Ok(None) };
    let title = label::plain(own_title.or(parsed.metadata().title.as_deref()).unwrap_or_default());
    let drawing = match &diagram {
        Diagram::Graph(graph) => graph.drawing(cols, ruler),
        Diagram::Sequence(sequence) => sequence.drawing(cols, ruler),
        Diagram::Listing(_) => None,
    };
    let drawing = drawing.and_then(|drawing| under_title(&title, &drawing, cols, ruler));
    let is_drawing = drawing.is_some();
    let grid = drawing.unwrap_or_else(|| listing_of(diagram).write(&title, cols, ruler));
    let rows = grid.into_rows(ruler);
    Ok((!rows.is_empty()).then_some(Text { rows, is_drawing }))
}

fn listing_of(diagram: Diagram) -> Listing {
    match diagram {
        Diagram::Graph(graph) => graph.listing(),
        Diagram::Sequence(sequence) => sequence.listing(),
        Diagram::Listing(listing) => listing,
    }
}

fn under_title(title: &str, drawing: &Grid, cols: usize, ruler: Ruler) -> Option<Grid> {
    let title = ruler.wrap(title, cols);
    let width = title.width.max(drawing.width());
    let top = if title.is_empty() { 0 } else { title.height() + 1 };
    if width > cols {
        return None;
    }
    let mut grid = Grid::default();
    grid.centred(width / 2, 0, &title);
    grid.stamp((width - drawing.width()) / 2, top, drawing);
    Some(grid)
}
