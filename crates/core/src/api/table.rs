//! A table as plain data, and back.

use serde::{Deserialize, Serialize};

use super::Styled;
use crate::parse::{Align, Block, BlockKind, Cell, Document, RichText, Table, TableRow};
use crate::text::Ruler;

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct ParsedTable {
    headers: Vec<Styled>,
    rows: Vec<Vec<Styled>>,
    alignments: Vec<Align>,
    col_widths: Vec<usize>,
    empty_header: bool,
}

fn styled(cell: &Cell) -> Styled {
    fn gather(blocks: &[Block], text: &mut RichText) {
        for block in blocks {
            match &block.kind {
                BlockKind::Paragraph(inline) => text.append(inline.clone()),
                other => other.bodies().into_iter().for_each(|body| gather(body, text)),
            }
        }
    }
    let (mut text, mut styled) = (RichText::default(), Styled::default());
    match cell {
        Cell::Empty => {}
        Cell::Text(inline) => text.clone_from(inline),
        Cell::Blocks(blocks) => gather(blocks, &mut text),
    }
    styled.push_inline(&text);
    styled
}

impl ParsedTable {
    /// The table that `document` starts with.
    pub fn of(document: &Document, ruler: &Ruler) -> Option<Self> {
        let BlockKind::Table(table) = &document.chunks().first()?.chunk.blocks.first()?.kind else { return None };
        let mut rows: Vec<Vec<Styled>> = table.rows.iter().map(|row| row.cells.iter().map(styled).collect()).collect();
        let widest = |column: usize| rows.iter().map(|row| ruler.width(&row[column].text)).max().unwrap_or(0);
        let col_widths = (0..table.aligns.len()).map(widest).collect();
        let headers =
            if table.has_header { rows.remove(0) } else { table.aligns.iter().map(|_| Styled::default()).collect() };
        Some(Self { headers, rows, alignments: table.aligns.clone(), col_widths, empty_header: !table.has_header })
    }

    /// Lines are those of a pipe table: the header, the delimiter row, then the others.
    pub fn to_document(&self) -> Document {
        let columns = self.rows.iter().map(Vec::len).fold(self.headers.len().max(1), usize::max);
        let header = (!self.empty_header).then_some((0, &self.headers));
        let row = |(line, cells): (u32, &Vec<Styled>)| {
            let cell = |column: usize| {
                let text = cells.get(column).map(|cell| cell.to_inline(line)).unwrap_or_default();
                Cell::of(vec![Block { line, last_line: line, kind: BlockKind::Paragraph(text) }])
            };
            TableRow { line, cells: (0..columns).map(cell).collect() }
        };
        let rows = header.into_iter().chain((2..).zip(&self.rows)).map(row).collect();
        let aligns = (0..columns).map(|column| self.alignments.get(column).copied().unwrap_or_default()).collect();
        let kind = BlockKind::Table(Box::new(Table { aligns, has_header: !self.empty_header, rows }));
        Document::of_block(Block { line: 0, last_line: self.rows.len() as u32 + 1, kind })
    }
}
