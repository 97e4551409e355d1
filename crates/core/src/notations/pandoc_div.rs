//! Pandoc's `::: {.class}`, and the callouts and tabs that Quarto makes of it.

use super::shared::colons;
use super::shared::lower::{Shape, is_callout_kind, tab};
use super::shared::pairs::{is_true, pairs, value_of, words};
use super::shared::remarks::{is_wording, remarks};
use super::{Claimed, Dialects, Graded, Notation, Reader, Spot, split_name};
use crate::parse::assemble::Container;
use crate::tree::{Block, BlockKind, Chunk, Extent, Run, RunKind, TargetKind, Title};

pub struct PandocDiv;

/// What is between the braces, or else the one class.
fn attributes(line: &str) -> Option<&str> {
    let rest = line.strip_prefix(":::")?.trim_matches(':').trim_ascii();
    let braced = || rest.strip_prefix('{')?.strip_suffix('}');
    braced().or(Some(rest).filter(|name| name.starts_with(char::is_alphabetic) && split_name(name).1.is_empty()))
}

/// A heading that has become a title is no longer in the outline.
fn into_title(heading: Block, chunk: &mut Chunk) -> Title {
    // Searched from the end, where the targets of this container are.
    let is_own =
        |target: &crate::tree::Target| target.line == heading.line && matches!(target.kind, TargetKind::Heading { .. });
    if let Some(target) = chunk.targets.iter_mut().rfind(|target| is_own(target))
        && let TargetKind::Heading { slug, .. } = &mut target.kind
    {
        target.kind = TargetKind::Named(std::mem::take(slug).into());
    }
    chunk.markup.push(Run { extent: Extent::opening(heading.extent.closer()), kind: RunKind::Tag });
    let BlockKind::Heading(_, text) = heading.kind else { return Title::default() };
    Title { marker: heading.extent.opener(), text: *text }
}

fn level(block: &Block) -> Option<u8> {
    if let BlockKind::Heading(level, _) = block.kind { Some(level) } else { None }
}

fn take_title(container: &mut Container, blocks: &mut Vec<Block>, chunk: &mut Chunk, _: Extent) {
    if let Container::Callout(callout) = container
        && callout.title.text.text.is_empty()
        && blocks.first().and_then(level).is_some()
    {
        callout.title = into_title(blocks.remove(0), chunk);
    }
}

fn make_tabs(_: &mut Container, blocks: &mut Vec<Block>, chunk: &mut Chunk, _: Extent) {
    let Some(tab_level) = blocks.iter().find_map(level) else { return };
    let mut tabs = Vec::new();
    while let Some(start) =
        blocks.iter().rposition(|block| level(block) == Some(tab_level)).filter(|_| tabs.len() < crate::limits::TABS)
    {
        let mut body = blocks.split_off(start);
        let last = &body[body.len() - 1];
        let (bytes, lines) = (body[0].extent.bytes().start..last.extent.bytes().end, body[0].line..last.last_line + 1);
        tabs.push(tab(into_title(body.remove(0), chunk), bytes, lines, body));
    }
    blocks.extend(tabs.into_iter().rev());
}

impl Notation for PandocDiv {
    fn line_starts(&self) -> &'static [u8] {
        b":"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let attributes = attributes(spot.line)?;
        let claim = colons::opens(spot, spot.line.len())?;
        if spot.line.contains('{') || attributes.starts_with("callout-") || attributes == "panel-tabset" {
            claim.unmistakable(Dialects::PANDOC)
        } else {
            // For other generators, a bare name is the kind of a callout.
            claim.ambiguous(Dialects::PANDOC)
        }
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let attributes = attributes(&reader.text[bytes.clone()]).unwrap_or_default();
        words(attributes).filter_map(|word| word.strip_prefix('#')).for_each(|id| reader.tree.add_target(id.into()));
        let classes = || words(attributes).map(|word| word.trim_start_matches('.'));
        let kind = classes()
            .find_map(|class| class.strip_prefix("callout-").or(Some(class).filter(|class| is_callout_kind(class))));
        let title = value_of(attributes, &["title", "name"]);
        if let Some(kind) = kind.or_else(|| classes().any(|class| class == "callout").then_some("note")) {
            let collapsed = value_of(attributes, &["collapse"]).map(is_true);
            reader.open_body(Shape::Callout { kind, collapsed }, bytes.clone(), title);
            reader.tree.on_close(Box::new(take_title));
        } else {
            reader.open_body(Shape::PLAIN, bytes.clone(), title);
            if classes().any(|class| class == "panel-tabset") {
                reader.tree.on_close(Box::new(make_tabs));
            }
        }
        reader.push_remarks(&remarks(pairs(attributes).filter(|pair| is_wording(pair.key)), &[title]), &bytes);
    }
}
