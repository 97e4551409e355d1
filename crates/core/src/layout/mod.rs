//! [`Document`](crate::parse::Document) to [`Page`]: rows of text that fit a width, and what is on them.

mod blocks;
mod callout;
mod canvas;
mod code;
mod columns;
mod heading;
mod list;
mod math;
mod options;
mod page;
mod paragraph;
mod picture;
mod properties;
mod query;
mod sheet;
mod switches;
mod table;

pub(crate) use columns::border_cells;
pub use options::{LayoutOptions, Overflow};
pub(crate) use page::lay_out_block;
pub use page::{Hunk, Page};
pub use query::{Place, Position, Stop};
pub use sheet::{CodeRow, PictureRegion, Region, RegionKind, RowKind, RowView};
pub use switches::{Switch, Toggle};
