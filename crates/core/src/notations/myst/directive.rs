//! Directives: a fence of colons or backticks marked `{name}`, with `:option:` lines under it.

use std::ops::Range;

use super::braced_name;
use crate::notations::contents::push_contents;
use crate::notations::fence_options::apply_option;
use crate::notations::math::push_block;
use crate::notations::shared::colons;
use crate::notations::shared::lower::{Shape, is_callout_kind, option};
use crate::notations::shared::pairs::Pair;
use crate::notations::shared::remarks::{is_wording, remarks};
use crate::notations::{Claim, Claimed, Dialects, Ending, Graded, Reader, Spot};
use crate::parse::assemble::Container;
use crate::parse::scan::{closes_fence, run_length};
use crate::parse::text_builder::Effect;
use crate::tree::{Block, BlockKind, Cell, Chunk, Code, Content, Extent, Image, Length, Syntax, Table, TableRow};

/// Their content is no Markdown.
const VERBATIM: [&str; 10] = [
    "code",
    "code-block",
    "code-cell",
    "sourcecode",
    "literalinclude",
    "include",
    "math",
    "mermaid",
    "toctree",
    "contents",
];
const WRAPPERS: [&str; 14] = [
    "tab-set",
    "grid",
    "grid-item",
    "grid-item-card",
    "card",
    "sidebar",
    "margin",
    "topic",
    "rubric",
    "table",
    "list-table",
    "epigraph",
    "glossary",
    "figure-md",
];
const OTHERS: [&str; 12] = [
    "admonition",
    "seealso",
    "versionadded",
    "versionchanged",
    "deprecated",
    "dropdown",
    "toggle",
    "tab",
    "tab-item",
    "figure",
    "image",
    "div",
];

struct Head<'a> {
    fence: &'a str,
    name: &'a str,
    argument: &'a str,
}

fn head(line: &str) -> Option<Head<'_>> {
    let (fence, rest) = line.split_at(run_length(line));
    let (name, argument) = braced_name(rest.trim_ascii_start()).filter(|_| fence.len() >= 3)?;
    let is_known =
        is_callout_kind(name) || [&VERBATIM[..], &WRAPPERS, &OTHERS].iter().any(|names| names.contains(&name));
    // Any other fence of backticks stays code, as Quarto's `{python}` must.
    (is_known || fence.starts_with(':')).then_some(Head { fence, name, argument: argument.trim_ascii() })
}

/// Up to the end of the options, which are `:key: value` lines or YAML between `---`.
fn head_length(spot: &Spot) -> usize {
    let (mut length, mut lines) = (spot.line.len(), spot.later_lines().peekable());
    if lines.next_if(|line| line.text == "---").is_some() {
        let is_inside = |text: &str| !text.is_empty() && !text.starts_with([':', '`', '~']);
        return lines
            .take_while(|line| is_inside(line.text))
            .find(|line| line.text == "---")
            .map_or(length, |line| line.end());
    }
    let is_option = |text: &str| text.strip_prefix(':').and_then(option).is_some();
    while let Some(line) = lines
        .next_if(|line| is_option(line.text) || length > spot.line.len() && line.indent > 0 && !line.text.is_empty())
    {
        length = line.end();
    }
    length
}

pub fn claim<'a>(spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
    let Head { fence, name, argument } = head(spot.line)?;
    if VERBATIM.contains(&name) {
        let length = spot.through(fence, true, |line| closes_fence(line, fence).then_some(line.len()))?;
        return Claim::Block(length).unmistakable(Dialects::MYST);
    }
    let mut length = head_length(spot);
    // What follows `{note}` is the start of its text.
    if is_callout_kind(name) && length == spot.line.len() {
        length = spot.line[..length - argument.len()].trim_ascii_end().len();
    }
    let claim =
        if fence.starts_with(':') { colons::opens(spot, length)? } else { Claim::Opens(length, Ending::Fence(fence)) };
    claim.unmistakable(Dialects::MYST)
}

struct Directive<'a> {
    head: Head<'a>,
    options: Vec<(&'a str, &'a str)>,
}

pub fn read(Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
    let (text, lines) = (reader.text, reader.lines_in(bytes.clone(), bytes.start));
    let Some(head) = head(&text[lines[0].clone()]) else { return };
    let later = lines[1..].iter().map(|line| text[line.clone()].trim_ascii());
    let is_yaml = later.clone().next() == Some("---");
    let count = match later.clone().skip(1).position(|line| line == "---").filter(|_| is_yaml) {
        _ if has_body => lines.len() - 1,
        Some(count) => count + 2,
        None => later.clone().take_while(|line| line.strip_prefix(':').and_then(option).is_some()).count(),
    };
    let directive = Directive {
        head,
        options: later.take(count).filter_map(|line| option(line.trim_start_matches(':'))).collect(),
    };
    directive.get("name").or(directive.get("label")).into_iter().for_each(|name| reader.tree.add_target(name.into()));
    if has_body {
        directive.open(bytes, reader);
    } else {
        directive.push_verbatim(Extent::new(bytes, lines[count].end..lines[lines.len() - 1].start), reader);
    }
}

impl<'a> Directive<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        self.options.iter().find(|option| option.0 == key).map(|option| option.1)
    }

    fn open(&self, bytes: Range<usize>, reader: &mut Reader) {
        let Head { name, argument, .. } = self.head;
        let classes = || self.get("class").unwrap_or_default().split_ascii_whitespace();
        let collapsed = classes().any(|class| class == "dropdown").then(|| self.get("open").is_none());
        let (made_up, callout) = (|lead: &str| format!("{lead} {argument}"), |kind| Shape::Callout { kind, collapsed });
        let mut open = |shape, title: &str| reader.open_body(shape, bytes.clone(), Some(title));
        match name {
            "admonition" => open(callout(classes().find(|class| is_callout_kind(class)).unwrap_or("note")), argument),
            "seealso" => open(callout("tip"), &made_up("See also")),
            "versionadded" => open(callout("success"), &made_up("Added in version")),
            "versionchanged" => open(callout("note"), &made_up("Changed in version")),
            "deprecated" => open(callout("warning"), &made_up("Deprecated since version")),
            "dropdown" | "toggle" => open(Shape::Fold { open: self.get("open").is_some() }, argument),
            "tab" | "tab-item" => open(Shape::TAB, argument),
            "figure" | "image" => {
                let length = |key| self.get(key).and_then(Length::parse);
                let image =
                    Image { url: argument.into(), width: length("width"), height: length("height"), bytes: 0..0 };
                reader.push_picture(image, bytes.clone(), self.get("alt"));
                reader.open_body(Shape::Caption, bytes.end..bytes.end, None);
            }
            "grid" | "div" | "figure-md" => open(Shape::PLAIN, ""),
            _ if is_callout_kind(name) => open(callout(name), argument),
            _ if WRAPPERS.contains(&name) => open(Shape::Card { url: self.get("link") }, argument),
            _ => open(Shape::Labelled(&made_up(name)), ""),
        }
        // Here a name or label is an anchor, and a picture has shown its `alt`.
        let wording =
            self.options.iter().filter(|(key, _)| is_wording(key) && !matches!(*key, "name" | "label" | "alt"));
        let remarks = remarks(wording.map(|&(key, value)| Pair { key, value, is_quoted: true }), &[]);
        reader.push_remarks(&remarks, &bytes);
        if name == "list-table" {
            let has_header = self.get("header-rows").is_some_and(|count| count != "0");
            reader.tree.on_close(Box::new(move |_: &mut Container, blocks: &mut Vec<Block>, _: &mut Chunk, _| {
                blocks.iter_mut().for_each(|block| _ = into_table(block, has_header))
            }));
        }
    }

    fn push_verbatim(&self, extent: Extent, reader: &mut Reader) {
        let (Head { name, argument, .. }, bytes) = (&self.head, extent.bytes());
        match *name {
            "math" => {
                push_block(&[argument, &*reader.text_in(extent.content(), bytes.start)].join("\n"), extent, reader)
            }
            "contents" => {
                reader.push_remarks(argument, &(bytes.start..bytes.start));
                push_contents(bytes, reader)
            }
            "include" | "literalinclude" => {
                reader.tree.text.push_label(&format!("{name} {argument}"), Some(argument), bytes)
            }
            "toctree" => self.push_links(extent, reader),
            _ => {
                let language = if *name == "mermaid" { name } else { argument };
                let mut code = Code {
                    language: (*language).into(),
                    title: self.get("caption").unwrap_or_default().into(),
                    ..Code::default()
                };
                self.options.iter().for_each(|(key, value)| apply_option(key, value, &mut code));
                reader.push_code(extent, code);
            }
        }
    }

    /// Each line names a page, or is `Title <page>`.
    fn push_links(&self, extent: Extent, reader: &mut Reader) {
        reader.tree.text.push_label(self.get("caption").unwrap_or("Contents"), None, extent.opener());
        for line in reader.lines_in(extent.content(), extent.bytes().start) {
            let entry = reader.text[line].trim_ascii();
            let (title, page) =
                entry.strip_suffix('>').and_then(|entry| entry.rsplit_once(" <")).unwrap_or((entry, entry));
            if let Some((bytes, title)) =
                reader.bytes_of(entry).zip(reader.bytes_of(title)).filter(|_| !title.is_empty())
            {
                reader.tree.text.hard_break();
                reader.move_to(bytes.start);
                let effect = Effect::link(page);
                reader.tree.text.with(effect, Some(Extent::new(bytes, title.clone())), |text| text.push(title));
            }
        }
        reader.push_markup(extent.closer());
    }
}

/// A list of rows, each of which is a list of cells.
fn into_table(block: &mut Block, has_header: bool) -> Option<()> {
    let BlockKind::List(list) = &mut block.kind else { return None };
    let is_row = |body: &[Block]| matches!(body, [Block { kind: BlockKind::List(_), .. }]);
    if !list.items.iter().all(|item| is_row(&item.body)) {
        return None;
    }
    let rows: Vec<_> = std::mem::take(&mut list.items)
        .into_iter()
        .map(|mut item| {
            let cells = if let BlockKind::List(cells) = item.body.remove(0).kind { cells.items } else { Vec::new() };
            let cells = cells
                .into_iter()
                .map(|cell| Cell { extent: Extent::bare(cell.extent.bytes()), content: Content::of(cell.body) });
            TableRow { line: item.line, extent: Extent::bare(item.extent.bytes()), cells: cells.collect() }
        })
        .collect();
    let aligns = vec![Default::default(); rows.iter().map(|row| row.cells.len()).max()?].into();
    block.kind = BlockKind::Table(Box::new(Table { aligns, has_header, rows }));
    block.syntax = Syntax::Tags;
    Some(())
}
