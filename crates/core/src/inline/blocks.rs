//! Marks for headings, rules, list items, footnotes, front matter and tags.

use std::ops::Range;

use super::Width;
use super::builder::ElementBuilder;
use super::marks::{Kind, Paint};
use super::walk::Walker;
use crate::limits;
use crate::style::Style;
use crate::text::superscript;
use crate::tree::{Extent, Footnote, Item, Number, Property, Run, RunKind, Syntax, Task};

impl Walker<'_> {
    pub fn heading(&mut self, extent: Extent, syntax: Syntax, level: u8) {
        let (viewport, index) = (self.viewport, usize::from(level) - 1);
        let (start, stroke) = (extent.bytes().start, viewport.strokes().under_heading(level));
        self.draw(Kind::Heading, extent.bytes(), |builder| {
            let (style, background) = (builder.or_style(Style::HEADINGS[index]), Style::HEADING_BACKGROUNDS[index]);
            let usual_icon = viewport.theme().heading_icon(level);
            let icon = builder.spaced(&builder.or_icon(index, &usual_icon));
            builder.sign(&usual_icon, style);
            builder.heading_bar(extent, background);
            builder.style(extent.bytes(), style);
            let last_line = builder.element.end.0;
            let is_underlined = syntax == Syntax::Markdown && extent.opener().is_empty();
            if is_underlined {
                builder.element.marks.retain(|mark| mark.line != last_line);
            }
            builder.replace(extent.opener(), &icon, &[background, style]);
            if is_underlined {
                return builder.rule_over(builder.source.content_start(last_line), stroke.unwrap_or_default());
            }
            builder.hide(extent.closer());
            if let Some(stroke) = stroke.filter(|_| builder.look.rule) {
                let line = [builder.margin(start), vec![builder.rule(start, stroke)]].concat();
                builder.on_line(last_line, 0..0, Paint::Below(vec![line]));
            }
        });
    }

    pub fn rule(&mut self, extent: Extent, syntax: Syntax) {
        let viewport = self.viewport;
        self.draw(Kind::Rule, extent.bytes(), |builder| {
            let icon = Some(builder.or_icon(0, "")).filter(|icon| viewport.ruler().width(icon) == 1);
            let stroke = icon.as_deref().unwrap_or(viewport.strokes().rule);
            if syntax == Syntax::Markdown || builder.ends_line(extent.bytes().end) {
                builder.rule_over(extent.bytes().start, stroke);
            } else {
                builder.replace(extent.bytes(), &format!(" {} ", stroke.repeat(3)), &[builder.or_style(Style::BORDER)]);
            }
        });
    }

    pub fn item(&mut self, item: &Item, number: Option<Number>, syntax: Syntax) {
        let Some(extent) = self.shown(item.extent) else { return };
        let (marker, depth) = (extent.opener(), self.nesting.list_depth);
        let has_box = item.task.is_some_and(|task| self.task(task, marker.start, number.is_some()));
        let (bullet, style) = self.viewport.theme().bullet(depth);
        if !has_box || number.is_some() {
            self.draw(Kind::Bullet, marker.clone(), |builder| {
                let style = builder.or_style(style);
                let shown = number.map_or_else(
                    || builder.or_icon(depth, bullet),
                    |number| format!("{}{}", number.value, number.delimiter),
                );
                if syntax == Syntax::Tags {
                    builder.replace_tag(marker.clone(), &format!("{shown} "), &[style]);
                    builder.hide_closing_tag(extent.closer());
                } else if builder.source.text()[marker.clone()] == shown {
                    builder.style(marker.clone(), style);
                } else {
                    builder.cover(marker.clone(), &shown, style);
                }
            });
        }
        self.nesting.list_depth += 1;
        if syntax == Syntax::Markdown {
            self.nesting.content_start = marker.end + 1;
        }
        self.blocks(&item.body);
        self.nesting.list_depth -= 1;
    }

    /// A box takes the place of a bullet, and stands beside a number.
    fn task(&mut self, Task { state, line, byte_col }: Task, item_start: usize, is_numbered: bool) -> bool {
        let theme = self.viewport.theme();
        let bracket = self.viewport.document.source().start_of(self.base_line + line) + byte_col as usize - 1;
        let end = bracket + state.len_utf8() + 2;
        self.draw(Kind::Task, item_start..end, |builder| {
            let (icon, style) = theme.task(state);
            // The element's look is for open and done tasks. Other states have their own.
            let (icon, style) = match state {
                ' ' | 'x' | 'X' => (builder.or_icon(usize::from(state != ' '), &icon), builder.or_style(style)),
                _ if theme.tasks.get(&state).is_some_and(|task| task.hl.is_some()) => (icon, style),
                _ => (icon, builder.or_style(style)),
            };
            let icon = builder.spaced(&icon);
            builder.replace(
                if is_numbered { bracket } else { item_start }..end,
                icon.strip_suffix(' ').unwrap_or(&icon),
                &[style],
            );
        })
    }

    pub fn footnote(&mut self, extent: Extent, footnote: &Footnote) {
        self.draw(Kind::Footnote, extent.opener(), |builder| {
            let number = superscript(&footnote.number.to_string()).unwrap_or_default() + " ";
            builder.replace(extent.opener(), &number, &[builder.or_style(Style::FOOTNOTE)]);
        });
        self.blocks(&footnote.body);
    }

    pub fn front_matter(&mut self, extent: Extent, properties: &[Property]) {
        let (stroke, shown) = (self.viewport.strokes().rule, self.shown.clone());
        self.draw(Kind::FrontMatter, extent.bytes(), |builder| {
            let title = builder.spaced(&builder.or_icon(0, "")) + "Properties";
            builder.at(extent.bytes().start, Paint::Overlay(vec![(title, vec![builder.or_style(Style::TITLE)])]));
            // Keys and punctuation are whatever is no value.
            let mut done = extent.content().start;
            let values =
                properties.iter().filter_map(|property| property.value.pieces.source_of(0..property.value.text.len()));
            let mut values: Vec<Range<usize>> =
                values.filter(|value| value.end >= shown.start && value.start < shown.end).collect();
            values.sort_by_key(|value| value.start);
            for value in values.into_iter().take(limits::MARKED_LINE_BYTES) {
                builder.style(done..value.start.max(done), Style::MUTED);
                builder.style(value.start.max(done)..value.end.max(done), Style::VALUE);
                done = done.max(value.end);
            }
            builder.style(done..extent.content().end.max(done), Style::MUTED);
            builder.rule_over(extent.closer().start, stroke);
        });
    }

    /// Hides the delimiters of a block that has no look here.
    pub fn tags(&mut self, extent: Extent) {
        for (tag, is_closer) in [(extent.opener(), false), (extent.closer(), true)] {
            if !tag.is_empty() && self.is_marked(&tag) {
                self.draw(Kind::Html, tag.clone(), |builder| {
                    if is_closer { builder.hide_closing_tag(tag) } else { builder.replace_tag(tag, "", &[]) }
                });
            }
        }
    }

    /// Markup that is in no text.
    pub fn markup(&mut self, run: &Run) {
        match self.shown(run.extent) {
            Some(extent) if run.kind == RunKind::Hidden => self.comment(extent),
            Some(extent) => self.tags(extent),
            None => {}
        }
    }
}

impl ElementBuilder<'_> {
    fn heading_bar(&mut self, extent: Extent, background: Style) {
        // Some colorschemes give the text a background of their own, which would lie over a fill.
        self.paint_lines(extent.bytes(), &Paint::Ground(background));
        let padding = (" ".repeat(self.padding()), vec![background]);
        if !padding.0.is_empty() {
            self.at(extent.bytes().start, Paint::Pad(vec![padding.clone()]));
        }
        match self.look.width {
            Width::Full => self.fill(background),
            Width::Block => {
                self.at(extent.content().end.max(extent.closer().end), Paint::Tail((padding.0 + " ", padding.1)))
            }
        }
    }

    /// As `replace`, and keeps the text before the tag from running into what follows.
    pub fn replace_tag(&mut self, tag: Range<usize>, text: &str, styles: &[Style]) {
        let touches_text = self.source.text()[..tag.start].ends_with(|c: char| !c.is_whitespace() && c != '>');
        self.replace(tag, &[if touches_text { " " } else { "" }, text].concat(), styles);
    }

    pub fn hide_closing_tag(&mut self, tag: Range<usize>) {
        if !tag.is_empty() {
            self.replace(tag.clone(), if self.ends_line(tag.end) { "" } else { " " }, &[]);
        }
    }
}
