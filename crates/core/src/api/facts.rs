//! Facts about a document, given as its source text.

use serde::Serialize;

use crate::document::Document;
use crate::tree::{Block, BlockKind, Item, ListShape, Number, Part, Placed};

#[derive(Debug, Serialize)]
pub struct Footnote {
    label: String,
    text: String,
}

/// In order of definition. Of two with one label, the first counts.
pub fn footnotes(document: &Document) -> Vec<Footnote> {
    let mut found = Vec::new();
    for placed in document.footnotes() {
        if let [Block { extent, kind: BlockKind::Footnote(footnote), .. }] = &placed.chunk.blocks[..]
            && footnote.number > found.len()
        {
            let lines =
                document.source().text()[extent.plus(document.base_of(placed)).content()].lines().map(str::trim);
            let text = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
            found.push(Footnote { label: footnote.label.clone(), text });
        }
    }
    found
}

/// The source's lines, with the items of each `N.` list counting up from its first.
pub fn renumbered(document: &Document) -> Vec<String> {
    fn gather<'a>(blocks: &'a [Block], found: &mut Vec<(&'a Item, Option<Number>)>) {
        for block in blocks {
            if let BlockKind::List(list) = &block.kind
                && block.syntax == crate::tree::Syntax::Markdown
            {
                found.extend(
                    list.items
                        .iter()
                        .enumerate()
                        .skip(1)
                        .map(|(index, item)| (item, ListShape::of(list).number(index))),
                );
            }
            block.kind.bodies().into_iter().for_each(|body| gather(body, found));
        }
    }
    let source = document.source();
    let mut lines: Vec<String> = (0..source.line_count()).map(|line| source.line(line).into()).collect();
    let mut renumber = |placed: &Placed, own_number: Option<Number>| {
        let mut items: Vec<_> =
            placed.chunk.list().into_iter().flat_map(|list| &list.items).map(|item| (item, own_number)).collect();
        gather(&placed.chunk.blocks, &mut items);
        for (item, number) in items {
            if let Some(Number { value, delimiter: '.', .. }) = number {
                let marker = item.extent.plus(document.base_of(placed)).opener();
                let (line, start) = source.position(marker.start);
                lines[line as usize].replace_range(start..start + marker.len() - 1, &value.to_string());
            }
        }
    };
    for group in document.groups().chain(document.footnotes().chunks(1)) {
        let shape = matches!(group[0].chunk.part, Part::Item(_)).then(|| document.list_shape(group));
        for (index, placed) in group.iter().enumerate() {
            renumber(placed, shape.filter(|_| index > 0).and_then(|shape| shape.number(index)));
        }
    }
    lines
}
