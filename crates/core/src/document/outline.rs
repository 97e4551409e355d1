//! Headings and the anchors that lead to them.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Document;
use crate::tree::{Block, BlockKind, FOOTNOTE_DEFINITION, Heading, Syntax, TargetKind, slug};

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

    /// The line that `#name` leads to: an HTML or footnote anchor, a heading's slug or text, or Obsidian's `^block`.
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
            let (outline, wanted) = (self.outline(), slug(name));
            let letters = |slug: &str| slug.nfc().filter(|c| c.is_alphanumeric()).collect::<String>();
            let exact = outline.iter().find(|heading| heading.slug == wanted);
            let similar = || outline.iter().find(|heading| letters(&heading.slug) == letters(&wanted));
            exact.or_else(similar).map(|heading| heading.line).or(matches!(name, "" | "top").then_some(0))
        })
    }
}
