//! The containers that HTML's block tags open.

use std::ops::Range;

use super::{Start, attribute};
use crate::limits;
use crate::parse::assemble::{Assembler, Container, Owner};
use crate::parse::grid::{CellShape, Grid};
use crate::tree::{Align, Details, Extent, List};

pub const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];

fn alignment(tag: &Start) -> Option<Align> {
    let styled = || Some(attribute(tag, "style")?.split_once("text-align:")?.1.split(';').next()?.to_owned());
    match attribute(tag, "align").or_else(styled)?.trim().to_ascii_lowercase().as_str() {
        "left" => Some(Align::Left),
        "center" | "middle" => Some(Align::Center),
        "right" => Some(Align::Right),
        _ => None,
    }
}

/// A `<p>` ends where the next block starts.
pub fn close_paragraph(tree: &mut Assembler) {
    if tree.innermost_owner() == Some(Owner::Tag("p")) {
        tree.close_tag(&["p"], &[], 0..0);
    }
}

/// Ends the container that an aligned heading was put in.
pub fn close_alignment(tree: &mut Assembler) {
    if tree.innermost_owner() == Some(Owner::Tag("align")) {
        tree.close_tag(&["align"], &[], 0..0);
    }
}

pub fn open_block(name: &'static str, tag: &Start, bytes: Range<usize>, tree: &mut Assembler) {
    close_paragraph(tree);
    // These end tags may be left out.
    match name {
        "li" => tree.close_tag(&["li"], &["ul", "ol", "table"], 0..0),
        "dt" | "dd" => tree.close_tag(&["dt", "dd"], &["dl", "table"], 0..0),
        "td" | "th" => tree.close_tag(&["td", "th"], &["table"], 0..0),
        "tr" => tree.close_tag(&["tr"], &["table"], 0..0),
        _ => {}
    }
    let number = |key| attribute(tag, key).and_then(|value| value.trim().parse::<u32>().ok());
    let extra = |key| (number(key).unwrap_or(1) as usize).clamp(1, limits::CELL_SPAN) - 1;
    let container = match name {
        "blockquote" => Container::Quote,
        "details" => {
            Container::Details(Box::new(Details { open: attribute(tag, "open").is_some(), ..Details::default() }))
        }
        "summary" => Container::Title,
        "ul" => Container::List(List::default()),
        "ol" => {
            Container::List(List { numbering: Some((number("start").unwrap_or(1).into(), '.')), ..List::default() })
        }
        "li" => Container::Item(None),
        "dt" => Container::Term,
        "dd" => Container::Description,
        "figcaption" | "caption" => Container::Caption,
        "table" => Container::Table(Grid::default()),
        "tr" => Container::Row,
        "td" | "th" => Container::Cell(CellShape {
            header: name == "th",
            align: alignment(tag),
            extra_columns: extra("colspan"),
            extra_rows: extra("rowspan"),
        }),
        "center" => Container::Aligned(Align::Center),
        _ => match HEADINGS.iter().position(|&heading| heading == name) {
            Some(index) => {
                alignment(tag).into_iter().for_each(|align| {
                    tree.open(Container::Aligned(align), Owner::Tag("align"), Extent::bare(bytes.start..bytes.start))
                });
                Container::Heading(index as u8 + 1)
            }
            None => alignment(tag).map_or(Container::Group, Container::Aligned),
        },
    };
    tree.open(container, Owner::Tag(name), Extent::opening(bytes));
}
