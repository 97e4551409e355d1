//! Headings and the anchors that lead to them.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Document;
use crate::tree::{Block, BlockKind, FOOTNOTE_DEFINITION, Heading, Syntax, TargetKind, heading_path, slug};

impl Document {
    fn targets(&self) -> impl Iterator<Item = (u32, &TargetKind)> {
        self.shown()
            .flat_map(|placed| placed.chunk.targets.iter().map(|target| (placed.line + target.line, &target.kind)))
    }

    pub(super) fn anchors(&self) -> impl Iterator<Item = &str> {
        self.targets().filter_map(|(_, kind)| match kind {
            TargetKind::Named(name) => Some(name.as_str()),
            TargetKind::Heading { slug, .. } => Some(slug),
            _ => None,
        })
    }

    /// The long form of the abbreviation that is at `offset` in `text`.
    pub fn abbreviation_at(&self, text: &str, offset: usize) -> Option<&str> {
        let is_there = |short: &str| {
            let (start, _) =
                text.match_indices(short).find(|(start, _)| (*start..start + short.len()).contains(&offset))?;
            let (before, after) = (&text[..start], &text[start + short.len()..]);
            Some(!before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric))
        };
        self.targets().find_map(|(_, kind)| match kind {
            TargetKind::Abbreviation(forms) if is_there(&forms.0)? => Some(forms.1.as_str()),
            _ => None,
        })
    }

    pub fn outline(&self) -> Vec<Heading> {
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        let mut headings = Vec::new();
        for (line, kind) in self.targets() {
            let TargetKind::Heading { level, title, slug } = kind else { continue };
            let mut unique = slug.to_string();
            while uses.contains_key(&unique) {
                let count = uses.entry(slug.to_string()).or_default();
                *count += 1;
                unique = format!("{slug}-{count}");
            }
            uses.insert(unique.clone(), 0);
            headings.push(Heading { line, level: *level, title: title.to_string(), slug: unique });
        }
        headings
    }

    /// Without the headings inside quotes, which are those of another text.
    pub fn own_outline(&self) -> Vec<Heading> {
        fn is_quoted(blocks: &[Block], line: u32) -> bool {
            let later = &blocks[blocks.partition_point(|block| block.last_line < line)..];
            later.iter().take_while(|block| block.line <= line).any(|block| match &block.kind {
                BlockKind::Quote(_) => true,
                BlockKind::Callout(_) if block.syntax == Syntax::Markdown => true,
                kind => kind.bodies().into_iter().any(|body| is_quoted(body, line)),
            })
        }
        let mut headings = self.outline();
        headings.retain(|&Heading { line, .. }| {
            !self.chunks_on(&(line..line + 1)).any(|placed| is_quoted(&placed.chunk.blocks, line - placed.line))
        });
        headings
    }

    /// The line that `#name` leads to: an HTML or footnote anchor, a heading's slug or text, or Obsidian's `^block`
    /// and `Outer#Inner`.
    pub fn anchor_line(&self, name: &str) -> Option<u32> {
        let name = percent_decode_str(name).decode_utf8_lossy();
        let name = name.strip_prefix("user-content-").unwrap_or(&name);
        let footnote = name.strip_prefix(FOOTNOTE_DEFINITION);
        let named = self.targets().find(|(_, kind)| match kind {
            TargetKind::Named(id) => id == name,
            TargetKind::Footnote(chunk) => chunk.footnote().is_some_and(|found| Some(&*found.label) == footnote),
            _ => false,
        });
        named.map(|(line, _)| line).or_else(|| {
            if name.starts_with('^') {
                return (0..self.source.line_count()).find(|&line| self.source.line(line).trim_end().ends_with(name));
            }
            let outline = self.outline();
            // A title such as `Issue#12` has the sign too.
            let by_way = name.contains('#').then(|| heading_by_way(&outline, name)).flatten();
            let heading = by_way.or_else(|| headings_named(&outline, name).next());
            heading.map(|index| outline[index].line).or_else(|| self.line_of_forge_anchor(name))
        })
    }

    /// The anchors that a forge gives every file: its top, and `L3` or `L3-L9` for its lines.
    fn line_of_forge_anchor(&self, name: &str) -> Option<u32> {
        if matches!(name, "" | "top" | "readme" | "readme-ov-file") {
            return Some(0);
        }
        let number: u32 = name.strip_prefix('L')?.split(['-', 'C']).next()?.parse().ok()?;
        number.checked_sub(1).filter(|&line| line < self.source.line_count())
    }
}

/// The indices of the headings that `name` may stand for, those with just its slug first.
fn headings_named(headings: &[Heading], name: &str) -> impl Iterator<Item = usize> {
    let letters = |text: &str| text.nfc().filter(|c| c.is_alphanumeric()).collect::<String>();
    let wanted = slug(name);
    let wanted_letters = letters(&wanted);
    let exact = (0..headings.len()).filter(move |&index| headings[index].slug == wanted);
    // The slug of a repeated heading ends in a number.
    let similar = (0..headings.len()).filter(move |&index| {
        letters(&headings[index].slug) == wanted_letters || letters(&slug(&headings[index].title)) == wanted_letters
    });
    exact.chain(similar)
}

/// The index of the heading at the end of `Outer#Inner`, where each is in the section of the one before.
fn heading_by_way(headings: &[Heading], way: &str) -> Option<usize> {
    let mut section = 0..headings.len();
    let mut found = None;
    for name in heading_path(way) {
        let index = section.start + headings_named(&headings[section.clone()], name).next()?;
        let inner = headings[index + 1..].iter().take_while(|later| later.level > headings[index].level);
        section = index + 1..index + 1 + inner.count();
        found = Some(index);
    }
    found
}
