//! A table as plain data, and back.

use serde::{Deserialize, Serialize};

use super::Styled;
use crate::document::Document;
use crate::layout::hides_header;
use crate::text::Ruler;
use crate::theme::Theme;
use crate::tree::{Align, Block, BlockKind, Cell, Content, Extent, RichText, Table, TableRow};

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct ParsedTable {
    headers: Vec<Styled>,
    rows: Vec<Vec<Styled>>,
    alignments: Vec<Align>,
    col_widths: Vec<usize>,
    empty_header: bool,
}

fn styled(cell: &Content, theme: &Theme) -> Styled {
    fn gather(blocks: &[Block], text: &mut RichText) {
        for block in blocks {
            match &block.kind {
                BlockKind::Paragraph(inline) => text.append((**inline).clone()),
                other => other.bodies().into_iter().for_each(|body| gather(body, text)),
            }
        }
    }
    let (mut text, mut styled) = (RichText::default(), Styled::default());
    match cell {
        Content::Empty => {}
        Content::Text(inline) => text.clone_from(inline),
        Content::Blocks(blocks) => gather(blocks, &mut text),
    }
    styled.push_text(&theme.with_icons(&text));
    styled
}

impl ParsedTable {
    /// The table that `document` starts with.
    pub fn of(document: &Document, theme: &Theme, ruler: &Ruler) -> Option<Self> {
        let group = document.groups().next()?;
        let BlockKind::Table(table) = &group[0].chunk.blocks.first()?.kind else { return None };
        let written: Vec<&TableRow> = match group {
            [_] => table.rows.iter().collect(),
            _ => group.iter().filter_map(|placed| placed.chunk.table()?.rows.first()).collect(),
        };
        let columns = 0..table.aligns.len();
        if columns.len() * written.len() > crate::limits::TABLE_CELLS {
            return None;
        }
        let cells = |row: &&TableRow| columns.clone().map(|column| styled(row.content(column), theme)).collect();
        let mut rows: Vec<Vec<Styled>> = written.iter().map(cells).collect();
        let widest = |column: usize| rows.iter().map(|row| ruler.width(&row[column].text)).max().unwrap_or(0);
        let col_widths = columns.clone().map(widest).collect();
        let headers = if table.has_header { rows.remove(0) } else { columns.map(|_| Styled::default()).collect() };
        let empty_header = !table.has_header || hides_header(table, &written);
        Some(Self { headers, rows, alignments: table.aligns.to_vec(), col_widths, empty_header })
    }

    /// Lines are those of a pipe table: the header, the delimiter row, then the others.
    pub fn to_document(&self) -> Document {
        let columns = self.rows.iter().map(Vec::len).fold(self.headers.len().max(1), usize::max);
        let header = (!self.empty_header).then_some((0, &self.headers));
        let row = |(line, cells): (u32, &Vec<Styled>)| {
            let cell = |column: usize| {
                let text = cells.get(column).map(|cell| cell.to_text(line)).unwrap_or_default();
                Cell { extent: Extent::default(), content: Content::Text(Box::new(text)) }
            };
            TableRow { line, extent: Extent::default(), cells: (0..columns).map(cell).collect() }
        };
        let rows = header.into_iter().chain((2..).zip(&self.rows)).map(row).collect();
        let aligns = (0..columns).map(|column| self.alignments.get(column).copied().unwrap_or_default()).collect();
        let kind = BlockKind::Table(Box::new(Table { aligns, has_header: !self.empty_header, rows }));
        Document::of_block(Block::made_up(0, self.rows.len() as u32 + 1, kind))
    }
}
