//! Notes that are embedded in others. The caller reads their files; this finds the part that is meant, and sets bounds.

use std::ops::Range;
use std::rc::Rc;

use super::{Document, footnote_chunks_in};
use crate::limits;
use crate::parse::Home;
use crate::parse::ParseOptions;
use crate::parse::reader::Embedded;
use crate::style::Style;
use crate::tree::{Block, BlockKind, Extent, Need, RichText};

pub struct Note {
    /// The same for every name of one file.
    pub path: String,
    pub text: Vec<u8>,
    /// In a vault, a bare file name is looked for everywhere.
    pub is_in_vault: bool,
    /// Shown quietly under its text, such as a guess at its encoding.
    pub remark: Option<String>,
}

/// Gets the path of the note that asks and the name it asks for. Fails with the cause, in words for the reader.
pub type ReadNote<'a> = &'a mut dyn FnMut(&str, &str) -> Result<Note, String>;

fn quiet_paragraph(text: &str) -> Block {
    let mut text = RichText::plain(text, 0);
    text.style_whole(Style::MUTED, Extent::default());
    Block::made_up(0, 0, BlockKind::Paragraph(Box::new(text)))
}

struct Embedding<'a> {
    read: ReadNote<'a>,
    /// The path and part of each note that is being read, outermost first.
    open: Vec<(String, String)>,
    bytes_left: usize,
    reads_left: usize,
    has_read_outermost: bool,
}

impl Document {
    /// Shows the notes that the document at `path` embeds. Unless `have_files_changed`, they are read only if it names
    /// others than last time. Says whether the document has changed.
    pub fn embed(&mut self, path: &str, read: ReadNote, have_files_changed: bool) -> bool {
        if self.derived.note_uses == self.derived.read_for && !have_files_changed && !self.derived.embeds_itself {
            return false;
        }
        let mut embedding = Embedding {
            read,
            open: vec![(path.into(), String::new())],
            bytes_left: limits::EMBEDDED_BYTES,
            reads_left: limits::EMBEDDED_NOTES,
            has_read_outermost: false,
        };
        let uses = self.derived.note_uses.clone();
        let has_changed = embedding.fill(self, &uses, 1);
        self.derived.read_for = uses;
        self.derived.embeds_itself = embedding.has_read_outermost;
        has_changed
    }

    pub fn embeds_notes(&self) -> bool {
        !self.derived.note_uses.is_empty()
    }

    /// The lines that `#part` stands for: a heading's section, or the block with an id.
    fn lines_of_part(&self, part: &str) -> Option<Range<u32>> {
        if part.is_empty() {
            return Some(self.front_matter_lines()..self.source.line_count());
        }
        let line = self.anchor_line(part)?;
        let outline = self.outline();
        if let Some(index) = outline.iter().position(|heading| heading.line == line) {
            let next = outline[index + 1..].iter().find(|heading| heading.level <= outline[index].level);
            return Some(line..next.map_or(self.source.line_count(), |next| next.line));
        }
        let own = self.chunks[..self.chunks.partition_point(|placed| placed.line <= line)].last()?;
        if !own.chunk.blocks.is_empty() && own.chunk.table().is_none() {
            return Some(own.line..own.last_line() + 1);
        }
        // An id that stands alone belongs to the list, table or quote above.
        let group = self
            .groups()
            .take_while(|group| group[0].line <= line)
            .filter(|group| !group[0].chunk.blocks.is_empty())
            .last()?;
        Some(group[0].line..group.last()?.last_line() + 1)
    }
}

impl Embedding<'_> {
    /// `copies` is how often `document` itself is shown.
    fn fill(&mut self, document: &mut Document, uses: &[(String, usize)], copies: usize) -> bool {
        let notes =
            uses.iter().map(|(name, count)| (name.clone(), self.note(document, name, copies.saturating_mul(*count))));
        let notes = notes.collect();
        let old = std::mem::replace(&mut document.derived.answers.notes, notes);
        document.refresh(|answers, need| matches!(need, Need::Note(name) if old.get(name) != answers.notes.get(name)))
    }

    fn note(&mut self, asker: &Document, name: &str, copies: usize) -> Embedded {
        let (file, part) = name.split_once('#').unwrap_or((name, ""));
        let from = self.open.last().map(|open| open.0.clone()).unwrap_or_default();
        if self.open.len() > limits::EMBED_DEPTH {
            return Err(format!("more than {} notes deep", limits::EMBED_DEPTH));
        }
        self.reads_left =
            self.reads_left.checked_sub(1).ok_or(format!("more than {} notes", limits::EMBEDDED_NOTES))?;
        let is_outermost = self.open.len() == 1;
        let mut note = if file.is_empty() && is_outermost {
            Note { path: from.clone(), text: Vec::new(), is_in_vault: true, remark: None }
        } else {
            (self.read)(&from, if file.is_empty() { &from } else { file })?
        };
        if self.open.iter().any(|open| open.0 == note.path && open.1 == part) {
            return Err("it embeds itself".into());
        }
        if is_outermost && note.path == from {
            note.text = asker.source.text().into();
            self.has_read_outermost = true;
        }
        let mut document = self.read_part(&note, part, asker.options(), copies)?;
        self.open.push((note.path, part.into()));
        let uses = document.derived.note_uses.clone();
        self.fill(&mut document, &uses, copies);
        self.open.pop();
        let chunks = std::mem::take(&mut document.chunks);
        let footnotes: Vec<_> = footnote_chunks_in(&chunks).collect();
        drop(document);
        Ok(chunks
            .into_iter()
            .chain(footnotes)
            .filter_map(|placed| Rc::into_inner(placed.chunk))
            .flat_map(|chunk| chunk.blocks)
            .chain(note.remark.as_deref().map(quiet_paragraph))
            .collect())
    }

    fn read_part(
        &mut self,
        note: &Note,
        part: &str,
        options: &ParseOptions,
        copies: usize,
    ) -> Result<Document, String> {
        let too_large = || format!("larger than {} KB", limits::NOTE_BYTES >> 10);
        let text = Some(&note.text).filter(|text| text.len() <= limits::NOTE_BYTES).ok_or_else(too_large)?;
        let options = ParseOptions { no_front_matter: false, home: None, ..options.clone() };
        let entire = Document::parse(&text[..], options.clone()).map_err(|_| too_large())?;
        let missing = if part.starts_with('^') { "no such block" } else { "no such heading" };
        let lines = entire.lines_of_part(part).ok_or(missing)?;
        let mut text = entire.source.text()[entire.source.bytes_of(lines.clone())].to_owned();
        // The footnotes that it refers to may be defined outside the part.
        for placed in
            entire.footnotes.iter().filter(|placed| !lines.contains(&placed.line)).take(limits::EMBEDDED_NOTES)
        {
            let written = &entire.source.text()[entire.source.bytes_of(placed.line..placed.last_line() + 1)];
            if written
                .split_once("]:")
                .is_some_and(|(label, _)| label.starts_with("[^") && text.contains(&format!("{label}]")))
            {
                text.extend(["\n", written]);
            }
        }
        let left = self.bytes_left.checked_sub(text.len().saturating_mul(copies));
        self.bytes_left = left.ok_or(format!("more than {} MB of notes", limits::EMBEDDED_BYTES >> 20))?;
        let options = ParseOptions {
            no_front_matter: true,
            ref_links: entire.link_definitions().map(|(label, url)| (label.into(), url.into())).collect(),
            home: Some(Home { path: note.path.clone(), is_in_vault: note.is_in_vault }),
            ..options
        };
        Document::parse(text, options).map_err(|_| too_large())
    }
}
