//! The events that start and end blocks, and where the delimiters of each kind are.

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Alignment, CodeBlockKind, Tag, TagEnd};

use super::{Reader, Split, Verbatim};
use crate::parse::assemble::{Container, Owner};
use crate::parse::grid::{CellShape, Grid};
use crate::parse::mask::Purpose;
use crate::parse::notation::{CLAIMED, Claimed};
use crate::parse::options::LineBreaks;
use crate::tree::{Align, BlockKind, Code, Extent, List, Origin, Part, Piece, RunKind, Syntax, quote_prefix_bytes};

fn leading(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(accept).len()
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

fn heading_extent(bytes: Range<usize>, written: &str) -> Extent {
    if let Some((text, _underline)) = written.rsplit_once('\n') {
        return Extent::new(bytes.clone(), bytes.start..bytes.start + text.trim_ascii_end().len());
    }
    let hashes = leading(written, |c| c == '#');
    let unclosed = Some(written.trim_end_matches('#')).filter(|unclosed| unclosed.ends_with(is_blank));
    let content = hashes + leading(&written[hashes..], is_blank)..unclosed.map_or(written, str::trim_ascii_end).len();
    Extent::new(bytes.clone(), bytes.start + content.start..bytes.start + content.end)
}

/// The number that an item starts with, and the character after it.
fn numbering(item: &str) -> Option<(u64, char)> {
    let (digits, rest) = item.split_at(leading(item, |c| c.is_ascii_digit()));
    Some((digits.parse().ok()?, rest.chars().next()?))
}

impl Reader<'_> {
    /// Without white space at either end.
    fn trimmed(&self, bytes: Range<usize>) -> Range<usize> {
        let written = self.text[bytes.clone()].trim_ascii_start();
        let start = bytes.end - written.len();
        start..start + written.trim_ascii_end().len()
    }

    pub(super) fn rule(&mut self, bytes: Range<usize>) {
        self.move_to(bytes.start);
        let extent = Extent::opening(self.trimmed(bytes));
        self.tree.push(self.tree.line(), extent, Syntax::Markdown, BlockKind::Rule);
    }

    pub(super) fn start_block(&mut self, tag: Tag, untrimmed: Range<usize>) {
        let mut bytes = self.trimmed(untrimmed.clone());
        self.last_end = untrimmed.start;
        if matches!(tag, Tag::List(_) | Tag::Item) {
            // After a tab, the parser's range can start on the line before.
            bytes.start += leading(&self.text[bytes.clone()], |c| c.is_ascii_whitespace() || c == '>');
        }
        if self.options.line_breaks == LineBreaks::AtIndents && matches!(tag, Tag::Paragraph | Tag::Item) {
            let written = &self.text[bytes.clone()];
            let marker = if tag == Tag::Item { leading(written, |c| !c.is_whitespace()) } else { 0 };
            self.paragraph_byte_col =
                self.source.position(bytes.start).1 + marker + leading(&written[marker..], is_blank);
        }
        if self.depth == 1 && self.tree.is_between_chunks() && self.options.home.is_none() {
            self.split = match &tag {
                Tag::List(_) => Some(Split::List),
                Tag::Table(aligns) => Some(Split::Table(aligns.iter().map(align).collect())),
                _ => None,
            };
            if self.split.is_some() {
                return;
            }
        }
        if tag == Tag::TableCell {
            return self.start_cell(untrimmed);
        }
        let claim = matches!(tag, Tag::List(_) | Tag::Item).then(|| self.window.claim_at(bytes.start)).flatten();
        if let Some((head, Purpose::Item { notation, joins })) = claim {
            return self.start_claimed(&tag, bytes, (head, notation, joins));
        }
        self.move_to(if matches!(tag, Tag::CodeBlock(_)) { untrimmed.start } else { bytes.start });
        self.tree.end_text();
        if tag != Tag::HtmlBlock {
            // The parser tells of the paragraphs in an item only if its list is loose, which must make no difference.
            let item_end = self
                .tree
                .markdown_container()
                .filter(|open| matches!(open.0, Container::Item(_)))
                .map(|open| open.1.end);
            self.html
                .begin_markdown_block(item_end.filter(|_| tag == Tag::Paragraph).unwrap_or(bytes.end), &mut self.tree);
        }
        if self.depth == 2 {
            self.open_part(&tag, bytes.clone());
        }
        self.open_block(tag, bytes);
    }

    /// For a list or item that stands in for an indented body. What the notation opens ends with the item.
    fn start_claimed(&mut self, tag: &Tag, bytes: Range<usize>, (head, notation, joins): (Range<usize>, u8, bool)) {
        if joins {
            self.tree.resume_chunk();
        }
        self.move_to(bytes.start);
        self.tree.end_text();
        self.html.begin_markdown_block(bytes.end, &mut self.tree);
        let is_part = self.depth == 2 && self.split.is_some();
        (0..=usize::from(is_part))
            .for_each(|_| self.tree.open(Container::Group, Owner::Markdown, Extent::bare(bytes.clone())));
        if *tag == Tag::Item {
            self.context.notations.by_index(notation).claimed(Claimed { bytes: head, has_body: true }, self);
        }
    }

    /// Opens a list or table for one item or row.
    fn open_part(&mut self, tag: &Tag, mut bytes: Range<usize>) {
        let (container, part) = match &self.split {
            None => return,
            Some(Split::List) => {
                let item = &self.text[bytes.clone()];
                let marker = item.bytes().find(|byte| !byte.is_ascii_digit()).unwrap_or_default();
                (Container::List(List { numbering: numbering(item), ..List::default() }), Part::Item(marker))
            }
            Some(Split::Table(aligns)) if *tag == Tag::TableHead => {
                bytes.end = self.end_of_next_line();
                (Container::Table(Grid::of_pipes(aligns.clone(), true)), Part::Header)
            }
            Some(Split::Table(aligns)) => (Container::Table(Grid::of_pipes(aligns.clone(), false)), Part::Row),
        };
        self.tree.set_part(part);
        self.tree.open(container, Owner::Markdown, Extent::bare(bytes));
    }

    fn end_of_next_line(&self) -> usize {
        self.source.start_of(self.line + 2).saturating_sub(1)
    }

    fn open_block(&mut self, tag: Tag, bytes: Range<usize>) {
        self.at_container_start |= matches!(tag, Tag::BlockQuote(_) | Tag::Item);
        let written = &self.text[bytes.clone()];
        let opened_by = |length: usize| Extent::new(bytes.clone(), bytes.start + length..bytes.end);
        let (container, extent) = match tag {
            Tag::Paragraph => {
                let is_in_chunk_of_item = self.depth == 3 && self.split.is_some();
                let mut containers = self.tree.containers();
                if let (Some(Container::Item(_)), Some(Container::List(list))) = (containers.next(), containers.next())
                {
                    list.loose = !is_in_chunk_of_item;
                }
                return;
            }
            Tag::CodeBlock(_) | Tag::HtmlBlock => {
                let info =
                    if let Tag::CodeBlock(CodeBlockKind::Fenced(info)) = tag { Some(info.into_string()) } else { None };
                return self.verbatim = Some(Verbatim { bytes, first_line: self.line, info, ..Verbatim::default() });
            }
            Tag::Heading { level, .. } => (Container::Heading(level as u8), heading_extent(bytes.clone(), written)),
            Tag::BlockQuote(_) => (Container::Quote, opened_by(1)),
            Tag::List(_) => (Container::List(List { numbering: numbering(written), ..List::default() }), opened_by(0)),
            Tag::Item => (Container::Item(None), opened_by(leading(written, |c| c.is_ascii_digit()) + 1)),
            Tag::Table(aligns) => {
                (Container::Table(Grid::of_pipes(aligns.iter().map(align).collect(), true)), opened_by(0))
            }
            Tag::TableHead | Tag::TableRow => (Container::Row, opened_by(0)),
            Tag::FootnoteDefinition(label) => {
                let number = self.context.definitions.footnote(&label).map_or(0, |(_, number)| number);
                let marker = written.find("]:").map_or(0, |end| end + 2);
                (
                    Container::Footnote { label: label.into_string(), number },
                    opened_by(marker + leading(&written[marker..], is_blank)),
                )
            }
            _ => (Container::Group, opened_by(0)),
        };
        self.tree.open(container, Owner::Markdown, extent);
    }

    fn start_cell(&mut self, bytes: Range<usize>) {
        let row_end = self.tree.markdown_container().map_or(bytes.end, |row| row.1.end);
        let bytes = bytes.start.min(row_end)..bytes.end.min(row_end);
        // The parser makes up the cells that a short row lacks.
        let container = if bytes.start == row_end { Container::Group } else { Container::Cell(CellShape::default()) };
        self.html.begin_markdown_block(bytes.end, &mut self.tree);
        self.tree.open(container, Owner::Markdown, Extent::new(bytes.clone(), self.trimmed(bytes)));
    }

    pub(super) fn end_block(&mut self, tag: TagEnd, bytes: Range<usize>) {
        if self.depth == 0 && self.split.take().is_some() {
            return;
        }
        let end = match tag {
            // Blank lines after an item are not its own.
            TagEnd::List(_) | TagEnd::Item | TagEnd::FootnoteDefinition => self.trimmed(bytes).end,
            TagEnd::TableCell => return self.tree.close_markdown(),
            TagEnd::TableRow => {
                self.keep_extra_cells(self.trimmed(bytes.clone()));
                bytes.end
            }
            _ => bytes.end,
        };
        self.end_title_of_line();
        self.move_to(end.saturating_sub(1));
        match tag {
            TagEnd::Paragraph => self.tree.end_text(),
            TagEnd::CodeBlock | TagEnd::HtmlBlock => {
                let block = self.verbatim.take().unwrap_or_default();
                let last_line = self.line;
                if tag == TagEnd::CodeBlock {
                    self.end_code(block)
                } else {
                    self.end_html(&block)
                }
                self.tree.move_to(last_line);
            }
            _ => self.tree.close_markdown(),
        }
        if self.depth == 1 && self.split.is_some() {
            if tag == TagEnd::TableHead {
                self.move_to(self.end_of_next_line());
            }
            self.tree.close_markdown();
        }
        let end = self.tree.markdown_container().map_or(0, |open| open.1.end);
        self.html.end_markdown_block(end);
    }

    pub(super) fn read_verbatim(&mut self, text: &str, bytes: Range<usize>) {
        if self.window.has_masks() {
            // Indentation may have been dropped between its lines.
            return text.split_inclusive('\n').for_each(|line| self.add_verbatim(line, bytes.clone()));
        }
        self.add_verbatim(text, bytes);
    }

    fn add_verbatim(&mut self, text: &str, bytes: Range<usize>) {
        // The newline that joins the lines of a cell stands for the cells between them.
        if self.nesting > 0
            && let Some(line) = text.strip_suffix('\n')
        {
            let end = self.window.locate(line).map_or(bytes.end, |line| line.end);
            self.add_piece(line, self.window.locate(line), bytes);
            return self.add_piece("\n", None, end..end);
        }
        self.add_piece(text, self.window.locate(text), bytes);
    }

    fn add_piece(&mut self, text: &str, written: Option<Range<usize>>, bytes: Range<usize>) {
        let Some(block) = self.verbatim.as_mut().filter(|_| !text.is_empty()) else { return };
        let (written, origin) = match written {
            Some(written) => (written, Origin::Copied),
            None => (bytes, Origin::Added),
        };
        let byte = written.start.saturating_sub(self.tree.text.base) as u32;
        // Most blocks are one piece, and a `Vec` would start with room for four.
        block.pieces.0.reserve_exact(usize::from(block.text.is_empty()));
        block.pieces.add(Piece { start: block.text.len() as u32, byte, line: 0, origin });
        block.text.push_str(if origin == Origin::Copied { &self.text[written] } else { text });
    }

    fn end_code(&mut self, Verbatim { text, pieces, bytes, first_line, info }: Verbatim) {
        let written = &self.text[bytes.clone()];
        let extent = match memchr::memchr(b'\n', written.as_bytes()).filter(|_| info.is_some()) {
            Some(opener_length) => {
                let last_line = &written[memchr::memrchr(b'\n', written.as_bytes()).unwrap_or_default() + 1..];
                let closer = bytes.end - (last_line.len() - quote_prefix_bytes(last_line));
                let code_end = pieces.source_of(0..text.len()).map_or(0, |code| self.tree.text.base + code.end);
                Extent::new(
                    bytes.clone(),
                    bytes.start + opener_length..if code_end <= closer { closer } else { bytes.end },
                )
            }
            None if info.is_some() => Extent::opening(bytes),
            None => Extent::bare(bytes),
        };
        let mut kind =
            BlockKind::Code(Rc::new(Code { text, pieces, opener_lines: info.is_some().into(), ..Code::default() }));
        let line = self.tree.line() - (self.line - first_line);
        if let Some(info) = info {
            self.tree.move_to(first_line);
            self.context.notations.iter().for_each(|notation| notation.after_fence(&info, &mut kind, &mut self.tree));
        }
        self.tree.move_to(self.line);
        self.tree.push(line, extent, Syntax::Markdown, kind);
    }

    /// Real HTML, or lines that a notation has claimed.
    fn end_html(&mut self, block: &Verbatim) {
        self.move_to(block.bytes.start);
        match self.window.claim_at(block.bytes.start) {
            Some((bytes, Purpose::Block { notation, has_body })) => {
                self.context.notations.by_index(notation).claimed(Claimed { bytes, has_body }, self);
                self.tree.end_text();
            }
            Some((bytes, Purpose::Closes(0))) => self.tree.add_markup(Extent::opening(bytes), RunKind::Tag),
            Some((bytes, Purpose::Closes(count))) => {
                (1..count).for_each(|_| self.tree.close_tag(&[CLAIMED], &[], 0..0));
                self.tree.close_tag(&[CLAIMED], &[], bytes);
            }
            Some((_, Purpose::Item { .. })) => {}
            _ => self.html.block(block, &mut self.tree, self.context),
        }
    }
}

fn align(written: &Alignment) -> Align {
    match written {
        Alignment::None | Alignment::Left => Align::Left,
        Alignment::Center => Align::Center,
        Alignment::Right => Align::Right,
    }
}
