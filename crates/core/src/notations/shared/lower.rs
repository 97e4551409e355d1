//! The few shapes that the containers of all generators come down to.

use std::ops::Range;
use std::rc::Rc;

use crate::notations::CLAIMED;
use crate::parse::assemble::{Container, Owner};
use crate::parse::reader::Reader;
use crate::parse::text_builder::Effect;
use crate::text::printable;
use crate::tree::{
    Block, BlockKind, CALLOUT_KINDS, Callout, Code, Details, Extent, Image, Origin, Piece, RichText, RunKind, Syntax,
    Title,
};

pub enum Shape<'a> {
    Callout {
        kind: &'a str,
        collapsed: Option<bool>,
    },
    Fold {
        open: bool,
    },
    /// Its content under a bold title, which may be a link; without a title, only its content.
    Card {
        url: Option<&'a str>,
    },
    /// Something unknown: its content under a quiet label.
    Labelled(&'a str),
    Caption,
}

impl<'a> Shape<'a> {
    pub const TAB: Self = Self::Fold { open: true };
    pub const PLAIN: Self = Self::Card { url: None };

    pub fn callout(kind: &'a str) -> Self {
        Self::Callout { kind, collapsed: None }
    }
}

pub fn is_callout_kind(name: &str) -> bool {
    CALLOUT_KINDS.iter().any(|names| names.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

/// A tab for blocks that are already read.
pub fn tab(summary: Title, bytes: Range<usize>, lines: Range<u32>, body: Vec<Block>) -> Block {
    let kind = BlockKind::Details(Box::new(Details { summary, open: true, body }));
    Block { line: lines.start, last_line: lines.end - 1, extent: Extent::bare(bytes), syntax: Syntax::Tags, kind }
}

impl Reader<'_> {
    /// Opens the container for the body after `head`. A title that is a slice of the source is read as Markdown.
    pub fn open_body(&mut self, shape: Shape, head: Range<usize>, title: Option<&str>) {
        let title = title.map(str::trim_ascii).filter(|title| !title.is_empty());
        let written = title.and_then(|title| self.bytes_of(title)).map(|title| Extent::new(head.clone(), title));
        let made_up = title.filter(|_| written.is_none()).map(|title| RichText::plain(title, self.tree.line()));
        let title = Title { text: made_up.unwrap_or_default(), ..Title::default() };
        let (container, extent) = match (shape, written) {
            (Shape::Callout { kind, collapsed }, _) => {
                let callout = Callout { kind: kind.to_lowercase(), collapsed, title, ..Callout::default() };
                (Container::Callout(Box::new(callout)), head)
            }
            (Shape::Fold { open }, _) => {
                (Container::Details(Box::new(Details { open, summary: title, body: Vec::new() })), head)
            }
            (Shape::Card { url }, Some(title)) => {
                self.tree.flush();
                if let Some(url) = url {
                    self.tree.text.open("card", Effect::link(url), None);
                }
                self.read_into(Container::Term, title);
                self.tree.text.close("card", 0..0);
                return self.open_description(head.end);
            }
            (Shape::Card { .. }, None) => (Container::Group, head),
            (Shape::Labelled(label), _) => {
                self.tree.text.push_label(label, None, head.clone());
                return self.open_description(head.end);
            }
            (Shape::Caption, _) => (Container::Caption, head),
        };
        let has_title = matches!(container, Container::Callout(_) | Container::Details(_));
        self.tree.open(container, Owner::Tag(CLAIMED), Extent::opening(extent));
        written.filter(|_| has_title).into_iter().for_each(|title| self.read_into(Container::Title, title));
    }

    fn open_description(&mut self, start: usize) {
        self.tree.open(Container::Description, Owner::Tag(CLAIMED), Extent::opening(start..start));
        self.tree.on_close(Box::new(|container, blocks, _, _| {
            if blocks.is_empty() {
                *container = Container::Group;
            }
        }));
    }

    /// For a head that turns out to have no body.
    pub fn close_body(&mut self) {
        self.tree.close_tag(&[CLAIMED], &[], 0..0);
    }

    pub fn push_hidden(&mut self, bytes: Range<usize>) {
        self.tree.add_markup(Extent::opening(bytes), RunKind::Hidden);
    }

    /// Markup in a text that even the inline view hides.
    pub fn push_markup(&mut self, bytes: Range<usize>) {
        self.tree.text.add_run(Extent::opening(bytes), RunKind::Tag);
    }

    /// The picture that `bytes` stand for. Its label is a slice of them, or else its file's name.
    pub fn push_picture(&mut self, image: Image, bytes: Range<usize>, label: Option<&str>) {
        let label = label.and_then(|label| self.bytes_of(label)).filter(|label| !label.is_empty());
        let extent = Extent::new(bytes.clone(), label.clone().unwrap_or(bytes.start..bytes.start));
        self.tree.text.push_image(image, extent, |text| label.into_iter().for_each(|label| text.push(label)));
    }

    /// Adds a block that starts on the current line.
    pub fn push_block(&mut self, extent: Extent, kind: BlockKind) {
        let line = self.tree.line();
        self.move_to(extent.bytes().end.saturating_sub(1));
        self.tree.push(line, extent, Syntax::Tags, kind);
    }

    /// Adds the content of `extent` as code, without blank lines at its ends.
    pub fn push_code(&mut self, extent: Extent, mut code: Code) {
        let lines = self.lines_in(extent.content(), extent.bytes().start);
        let has_text = |line: &Range<usize>| !self.text[line.clone()].trim_ascii().is_empty();
        let first = lines.iter().position(has_text).unwrap_or(lines.len());
        let lines = &lines[first..lines.iter().rposition(has_text).map_or(first, |last| last + 1)];
        let line_of = |byte| self.source.line_of(byte);
        code.opener_lines = lines.first().map_or(0, |line| line_of(line.start) - line_of(extent.bytes().start));
        for line in lines {
            for (bytes, text, origin) in
                [(line.start, &self.text[line.clone()], Origin::Copied), (line.end, "\n", Origin::Added)]
            {
                let (start, byte) = (code.text.len() as u32, bytes.saturating_sub(self.tree.text.base) as u32);
                if !text.is_empty() {
                    code.pieces.add(Piece { start, byte, line: 0, origin });
                }
                code.text.push_str(text);
            }
        }
        code.language = printable(&code.language).into();
        code.title = printable(&code.title).into();
        self.push_block(extent, BlockKind::Code(Rc::new(code)));
    }
}

/// The `key: value` of a line of options, as PyMdown and MyST have them under a head.
pub fn option(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = crate::notations::split_name(line);
    let value =
        rest.strip_prefix(':').filter(|value| !key.is_empty() && (value.is_empty() || value.starts_with(' ')))?;
    Some((key, value.trim_ascii()))
}
