//! Marks for the runs of a text, and for the pieces of it that stand for other source.

use std::ops::Range;

use super::builder::ElementBuilder;
use super::marks::{Kind, Paint};
use super::walk::Walker;
use crate::limits;
use crate::style::Style;
use crate::tree::{Extent, Origin, RichText, Run, RunKind};

/// Text that is shown in place of some source.
struct Replacement<'a> {
    bytes: Range<usize>,
    text: &'a str,
    /// That of the innermost span on it.
    style: Option<Style>,
}

impl Walker<'_> {
    /// Whether `bytes` are on screen, and on a line that is short enough for marks inside it.
    pub fn is_marked(&self, bytes: &Range<usize>) -> bool {
        let source = self.viewport.document.source();
        let is_shown = bytes.start < self.shown.end && bytes.end >= self.shown.start;
        is_shown && source.line(source.line_of(bytes.start)).len() <= limits::MARKED_LINE_BYTES
    }

    pub fn text(&mut self, text: &RichText) {
        self.added_spaces(text);
        let mut replacements = self.replacements(text);
        for (index, Run { extent, kind }) in text.runs.iter().enumerate() {
            // A linked picture has one icon, its own.
            let written = |bytes: Range<usize>| self.viewport.document.source().text()[self.base..][bytes].trim_ascii();
            let is_picture =
                |next: &Run| next.kind == RunKind::Picture && written(next.extent.bytes()) == written(extent.content());
            let is_linked_picture =
                matches!(kind, RunKind::Link(_)) && text.runs.get(index + 1).is_some_and(is_picture);
            let extent = extent.plus(self.base);
            if is_linked_picture && self.is_marked(&extent.bytes()) {
                self.draw(Kind::Link, extent.bytes(), |builder| builder.hide_delimiters(extent));
            } else if self.is_marked(&extent.bytes()) {
                // A label that is not as written belongs to its link.
                let is_link = matches!(kind, RunKind::NoteLink | RunKind::Picture);
                let found =
                    replacements.binary_search_by_key(&extent.content().start, |replacement| replacement.bytes.start);
                let label = found.ok().filter(|&index| is_link && replacements[index].bytes == extent.content());
                self.run(extent, kind, label.map(|index| replacements.remove(index).text));
            }
        }
        for Replacement { bytes, text, style } in replacements {
            let (kind, style) = match style {
                Some(Style::MATH) => (Kind::Math, style),
                Some(Style::FOOTNOTE) => (Kind::Footnote, style),
                Some(Style::MUTED | Style::KEY) => (Kind::Text, style),
                _ => (Kind::Text, None),
            };
            // What a page has on a row of its own follows its tag here.
            let is_remark = bytes.is_empty() && style == Some(Style::MUTED);
            let text = if is_remark { &format!(" {}", text.trim_start()) } else { text };
            self.draw(kind, bytes.clone(), |builder| {
                builder.replace(bytes, text, style.map(|style| builder.or_style(style)).as_slice())
            });
        }
    }

    /// Those that keep badges or footnote numbers apart.
    fn added_spaces(&mut self, text: &RichText) {
        for trace in text.pieces.trace(0..text.text.len()).filter(|trace| trace.origin == Origin::Added) {
            let byte = self.base + trace.source.start;
            if &text.text[trace.text] == " " && self.is_marked(&(byte..byte)) {
                self.draw(Kind::Text, byte..byte, |builder| {
                    if builder.conceals() && !builder.ends_line(byte) {
                        builder.at(byte, Paint::Insert(vec![(" ".into(), Vec::new())]));
                    }
                });
            }
        }
    }

    fn replacements<'t>(&self, text: &'t RichText) -> Vec<Replacement<'t>> {
        let traces = text.pieces.trace(0..text.text.len()).filter(|trace| matches!(trace.origin, Origin::Replaces(_)));
        let replacement = |trace: crate::tree::Trace| {
            let bytes = Some(self.base + trace.source.start..self.base + trace.source.end)
                .filter(|bytes| self.is_marked(bytes))?;
            let started = &text.spans[..text.spans.partition_point(|span| span.bytes().start <= trace.text.start)];
            let style = started.last().filter(|span| span.bytes() == trace.text).map(|span| span.style);
            Some(Replacement { bytes, text: &text.text[trace.text], style })
        };
        traces.filter_map(replacement).collect()
    }

    fn run(&mut self, extent: Extent, kind: &RunKind, label: Option<&str>) {
        let (viewport, bytes) = (self.viewport, extent.bytes());
        let (theme, is_in_table) = (viewport.theme(), self.is_in_table);
        _ = match kind {
            RunKind::Styled(style) => {
                let kind = match *style {
                    Style::BOLD | Style::ITALIC | Style::STRIKE | Style::UNDERLINE => Kind::Emphasis,
                    Style::INLINE_CODE | Style::KEY => Kind::CodeSpan,
                    Style::HIGHLIGHT => Kind::Highlight,
                    _ => Kind::Text,
                };
                self.draw(kind, bytes, |builder| {
                    builder.style(extent.content(), if kind == Kind::Text { *style } else { builder.or_style(*style) });
                    // A caption, which a page puts on a row of its own.
                    if *style == Style::MUTED
                        && !extent.opener().is_empty()
                        && builder.cells_before(extent.bytes().start) > 0
                    {
                        builder.replace(extent.opener(), " ", &[]);
                        return builder.hide_closing_tag(extent.closer());
                    }
                    builder.hide_delimiters(extent);
                })
            }
            RunKind::Link(url) => self.draw(Kind::Link, bytes, |builder| {
                let usual = || {
                    if extent.opener().is_empty() { String::new() } else { builder.or_icon(0, theme.link_icon(url)) }
                };
                let chosen = viewport.host.link_icon.as_ref().and_then(|find| find(url));
                let icon = chosen.unwrap_or_else(|| (usual(), Style::LINK_ICON));
                builder.link(extent, icon, Style::for_link(url), label);
            }),
            RunKind::NoteLink => self.draw(Kind::Wikilink, bytes, |builder| {
                let icon = (builder.or_icon(0, theme.wikilink_icon()), Style::LINK_ICON);
                builder.link(extent, icon, Style::LINK_OBSIDIAN, label);
            }),
            RunKind::Picture => self.draw(Kind::Link, bytes, |builder| {
                builder.link(extent, (builder.or_icon(0, theme.image_icon()), Style::LINK_ICON), Style::IMAGE, label);
            }),
            RunKind::Escape => self.draw(Kind::Text, bytes, |builder| builder.hide_delimiters(extent)),
            RunKind::Tag => self.draw(Kind::Html, bytes, |builder| builder.hide_delimiters(extent)),
            RunKind::Break => self.draw(Kind::Html, bytes.clone(), |builder| {
                builder.hide_closing_tag(bytes.clone());
                if is_in_table {
                    builder.at(bytes.start, Paint::Break);
                }
            }),
            RunKind::Hidden => return self.comment(extent),
        };
    }

    /// A page leaves it out. Here it stays, since text that cannot be seen is hard to edit.
    pub fn comment(&mut self, extent: Extent) {
        if self.is_marked(&extent.bytes()) {
            self.draw(Kind::Text, extent.bytes(), |builder| builder.style(extent.bytes(), Style::MUTED));
        }
    }
}

impl ElementBuilder<'_> {
    /// The first byte of `bytes` that is neither white space nor the marker of a container.
    fn first_word(&self, bytes: Range<usize>) -> Option<usize> {
        let word = if self.ends_line(bytes.start) {
            self.source.content_start(self.source.line_of(bytes.start) + 1)
        } else {
            self.source.text().len() - self.source.text()[bytes.start..].trim_start_matches([' ', '\t']).len()
        };
        bytes.contains(&word).then_some(word)
    }

    fn link(&mut self, extent: Extent, (icon, icon_style): (String, Style), style: Style, label: Option<&str>) {
        let style = self.or_style(style);
        self.style(extent.bytes(), style);
        let icon = if icon.is_empty() { icon } else { icon + " " };
        match self.first_word(extent.content()).filter(|&word| word > extent.content().start && label.is_none()) {
            None => self.replace(extent.opener(), &icon, &[icon_style]),
            // The icon stands by its text, which may even start on the next line.
            Some(word) => {
                self.hide(extent.opener());
                self.replace(word..word, &icon, &[icon_style]);
            }
        }
        label.into_iter().for_each(|label| self.replace(extent.content(), label, &[style]));
        self.hide(extent.closer());
    }
}
