//! [`Document`](crate::parse::Document) to [`Page`]: rows of text that fit a width, and what is on them.

mod alone;
mod batches;
mod blocks;
mod callout;
mod canvas;
mod code;
mod columns;
mod groups;
mod heading;
mod insert;
mod inside;
mod list;
mod math;
mod options;
mod page;
mod paragraph;
mod picture;
mod positions;
mod properties;
mod query;
mod share;
mod sheet;
mod slot;
mod switches;
mod table;
mod table_plan;
mod update;

pub(crate) use alone::{lay_out_insert, lay_out_table};
pub(crate) use columns::{border_cells, stays_most};
pub use options::{LayoutOptions, Overflow};
pub use page::{Hunk, Page};
pub use query::{Place, Position, Stop};
pub use sheet::{CodeRow, PictureRegion, Region, RegionKind, RowKind, RowView};
pub use switches::{Switch, Toggle};
pub(crate) use table_plan::hides_header;
