//! Lays out something that is on no page, for the inline view and the API.

use super::canvas::{Canvas, Setting};
use super::sheet::Sheet;
use super::{LayoutOptions, RowView, Switch, Toggle};
use crate::limits;
use crate::picture::PictureInfos;
use crate::theme::{Host, Strokes};
use crate::tree::{Block, Insert, Table, TableRow};

fn lay_out<T>(
    options: &LayoutOptions,
    host: &Host,
    draw: impl FnOnce(&mut Canvas),
    describe: impl Fn(RowView) -> T,
) -> Vec<T> {
    let (mut sheet, infos, strokes) = (Sheet::default(), PictureInfos::default(), Strokes::fitting(&host.ruler));
    let setting = Setting { options, host, strokes, toggles: &[], infos: &infos, is_tracing: false, is_foreign: false };
    draw(&mut Canvas::new(setting, options.width.clamp(limits::MIN_TEXT_CELLS, limits::PAGE_CELLS), &mut sheet));
    (0..sheet.rows.len()).map(|row| describe(sheet.view(row, 0))).collect()
}

/// The rows of a table, as `describe` sees them.
pub(crate) fn lay_out_table<T>(
    table: &Table,
    rows: &[&TableRow],
    options: &LayoutOptions,
    host: &Host,
    describe: impl Fn(RowView) -> T,
) -> Vec<T> {
    let cut = Toggle { switch: Switch::Cut, line: 0, open: true };
    lay_out(options, host, |canvas| _ = canvas.table_rows(table, rows, 0, cut), describe)
}

pub(crate) fn lay_out_block<T>(
    block: &Block,
    options: &LayoutOptions,
    host: &Host,
    describe: impl Fn(RowView) -> T,
) -> Vec<T> {
    lay_out(options, host, |canvas| canvas.foreign_blocks(block, std::slice::from_ref(block)), describe)
}

/// The rows of an insert without its origin. It stops at the first block that starts after `most` rows.
pub(crate) fn lay_out_insert<T>(
    (block, insert): (&Block, &Insert),
    most: usize,
    options: &LayoutOptions,
    host: &Host,
    describe: impl Fn(RowView) -> T,
) -> Vec<T> {
    let draw_blocks = |canvas: &mut Canvas| {
        for (index, inner) in insert.blocks.iter().enumerate() {
            if canvas.next_row() > most {
                break;
            } else if index > 0 {
                canvas.gap(block.line);
            }
            canvas.foreign_blocks(block, std::slice::from_ref(inner));
        }
    };
    lay_out(options, host, |canvas| canvas.behind_origin(insert, draw_blocks), describe)
}
