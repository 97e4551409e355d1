//! One line of Markdown on its own, with its block marker.

use serde::Serialize;

use super::Styled;
use crate::document::{Document, TooLarge};
use crate::parse::ParseOptions;
use crate::style::Style;
use crate::text::{Ruler, printable};
use crate::theme::{Strokes, Theme};
use crate::tree::{Block, BlockKind, ListShape, RichText};

#[derive(Debug, Default, Serialize)]
pub struct RenderedLine {
    pub styled: Styled,
    pub kind: Option<&'static str>,
    /// The bars that start the text.
    pub quote_prefix: String,
    pub list_marker: Option<String>,
    pub callout_style: Option<String>,
    pub fold_sign: Option<char>,
    pub heading_text: Option<String>,
}

impl RenderedLine {
    pub fn new(line: &str, options: ParseOptions, theme: &Theme, ruler: &Ruler) -> Result<Self, TooLarge> {
        // Out of its document, an indented line is a nested item rather than code.
        let content = line.trim_ascii_start();
        let indent = " ".repeat(line.len() - content.len());
        let document = Document::parse(content.as_bytes(), options)?;
        let mut rendered = Self::default();
        match document.chunks().first().map(|placed| &placed.chunk.blocks[..]) {
            Some([block, ..]) => rendered.block(block, &indent, theme, ruler).unwrap_or_else(|| {
                rendered = Self::default();
                rendered.styled.push(&printable(line), None);
            }),
            _ if content.starts_with('<') => {}
            _ => rendered.styled.push(&printable(line), None),
        }
        if rendered.kind == Some("heading") {
            rendered.heading_text = Some(content.trim_start_matches('#').trim().to_owned());
        }
        Ok(rendered)
    }

    /// Fails for blocks that mean nothing on one line, such as a fence.
    fn block(&mut self, block: &Block, indent: &str, theme: &Theme, ruler: &Ruler) -> Option<()> {
        let bar = format!("{} ", Strokes::fitting(ruler).bar);
        let body = match &block.kind {
            BlockKind::Paragraph(text) => {
                self.styled.push(indent, None);
                self.styled.push_text(&theme.with_icons(text));
                return Some(());
            }
            BlockKind::Heading(level, text) => {
                self.kind.get_or_insert("heading");
                self.titled(
                    &theme.spaced(&theme.heading_icon(*level), ruler),
                    &theme.with_icons(text),
                    Style::HEADINGS[usize::from(*level) - 1],
                );
                return Some(());
            }
            BlockKind::Callout(callout) => {
                let look = theme.callout(&callout.kind);
                self.bar(&bar, look.style());
                let label = RichText::plain(&look.label, 0);
                let title =
                    theme.with_icons(if callout.title.text.text.is_empty() { &label } else { &callout.title.text });
                self.titled(&theme.spaced(&look.icon, ruler), &title, look.style());
                self.callout_style = Some(look.name.to_uppercase());
                self.fold_sign = callout.collapsed.map(|collapsed| if collapsed { '-' } else { '+' });
                return Some(());
            }
            BlockKind::Quote(body) => {
                self.bar(&bar, Style::QUOTES[0]);
                body
            }
            BlockKind::List(list) => {
                let (marker, style) =
                    theme.list_marker(list.items[0].task, ListShape::of(list).number(0), indent.len() / 2, ruler);
                let marker = format!("{indent}{marker}");
                self.styled.push(&marker, Some(style));
                self.list_marker.get_or_insert_default().push_str(&marker);
                &list.items[0].body
            }
            BlockKind::Aligned(_, body) => body,
            _ => return None,
        };
        body.first().map_or(Some(()), |inner| self.block(inner, "", theme, ruler))
    }

    fn bar(&mut self, bar: &str, style: Style) {
        self.kind.get_or_insert("blockquote");
        self.styled.push(bar, Some(style));
        if self.list_marker.is_none() {
            self.quote_prefix.push_str(bar);
        }
    }

    fn titled(&mut self, icon: &str, title: &RichText, style: Style) {
        let start = self.styled.text.len();
        self.styled.highlight(start..start + icon.len() + title.text.len(), style);
        self.styled.push(icon, None);
        self.styled.push_text(title);
    }
}
