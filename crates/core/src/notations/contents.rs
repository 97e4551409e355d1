//! `[TOC]`, `[[_TOC_]]` or `[[toc]]` alone in a paragraph, or kramdown's `{:toc}`: a list of links to the headings.

use std::iter::Peekable;
use std::ops::Range;
use std::rc::Rc;
use std::slice::Iter;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot};
use crate::style::{Span, Style};
use crate::text::safe_url;
use crate::tree::{Block, BlockKind, Extent, Heading, Insert, Item, Link, List, Need, RichText};

pub struct Contents;

/// Of the first `most` headings.
pub fn contents_of(headings: &[Heading], most: usize) -> Rc<[Block]> {
    let mut rest = headings[..headings.len().min(most)].iter().peekable();
    list_below(0, &mut rest).into_iter().collect()
}

fn list_below(level: u8, rest: &mut Peekable<Iter<Heading>>) -> Option<Block> {
    let mut items = Vec::new();
    while let Some(heading) = rest.next_if(|heading| heading.level > level) {
        let mut text =
            RichText::plain(&heading.title[..heading.title.floor_char_boundary(crate::limits::LABEL_BYTES * 2)], 0);
        let bytes = 0..text.text.len();
        if !bytes.is_empty() {
            text.spans.push(Span::new(bytes.clone(), Style::LINK_ANCHOR));
            text.links.push(Link { bytes, url: safe_url(&format!("#{}", heading.slug)).into() });
        }
        let body = [Block::made_up(0, 0, BlockKind::Paragraph(Box::new(text)))]
            .into_iter()
            .chain(list_below(heading.level, rest));
        items.push(Item { line: 0, extent: Extent::default(), task: None, body: body.collect() });
    }
    (!items.is_empty()).then(|| Block::made_up(0, 0, BlockKind::List(Box::new(List { items, ..List::default() }))))
}

pub fn push_contents(bytes: Range<usize>, reader: &mut Reader) {
    let insert = Insert { origin: RichText::default(), blocks: reader.context.answers.contents.clone() };
    reader.tree.add_need(Need::Contents);
    if insert.blocks.is_empty() {
        return reader.push_hidden(bytes);
    }
    reader.push_block(Extent::opening(bytes), BlockKind::Insert(Box::new(insert)));
}

impl Notation for Contents {
    fn line_starts(&self) -> &'static [u8] {
        b"[{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if matches!(spot.line, "{:toc}" | "{: toc}") {
            return Claim::Block(spot.line.len()).unmistakable(Dialects::JEKYLL);
        }
        let is_marker = ["[toc]", "[[toc]]", "[[_toc_]]"].iter().any(|marker| marker.eq_ignore_ascii_case(spot.line));
        let ends_paragraph =
            || spot.later_lines().next().is_none_or(|line| line.text.is_empty() || line.text.starts_with(['#', ':']));
        (is_marker && !spot.in_paragraph && ends_paragraph()).then_some(Claim::Block(spot.line.len()))?.in_place()
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        push_contents(block.bytes, reader);
    }
}
