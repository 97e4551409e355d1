//! One chunk to one sheet: rows of text that fit a width, and what is on them. Each kind of block has a file.

mod addresses;
mod blocks;
mod callout;
pub(crate) mod canvas;
pub(crate) mod chunk;
mod code;
pub(crate) mod columns;
mod heading;
mod insert;
mod list;
mod math;
mod off_page;
mod options;
mod paragraph;
mod picture;
mod properties;
pub(crate) mod sheet;
mod table;
pub(crate) mod table_plan;
mod toggle;
pub(crate) mod widening;

pub use addresses::Addresses;
pub(crate) use blocks::is_parted_in_source;
pub(crate) use columns::border_cells;
pub(crate) use off_page::{lay_out_block, lay_out_insert, lay_out_table};
pub use options::{LayoutOptions, Overflow};
pub use sheet::{CodeRow, PictureRegion, Region, RegionKind, RowKind, RowView};
pub(crate) use table_plan::hides_header;
pub use toggle::{Switch, Toggle};
