//! Marks for quotes, callouts and `<details>`.

use std::ops::Range;

use super::builder::ElementBuilder;
use super::marks::{Kind, Paint};
use super::walk::Walker;
use crate::layout::lay_out_insert;
use crate::limits;
use crate::style::Style;
use crate::tree::{Block, Callout, Details, Extent, Insert, Syntax, Title};

/// What a titled container is drawn with.
struct Header<'a> {
    icon: &'a str,
    /// Stands in for a title that was left out.
    label: &'a str,
    style: Style,
    background: Style,
}

impl Walker<'_> {
    pub fn quote(&mut self, extent: Extent, syntax: Syntax, body: &[Block]) {
        if syntax == Syntax::Tags {
            self.tags(extent);
            return self.blocks(body);
        }
        let (depth, bar) = (self.nesting.bars.len(), self.viewport.strokes().bar);
        let mut style = Style::QUOTES[depth % Style::QUOTES.len()];
        self.draw(Kind::Quote, extent.bytes(), |builder| {
            style = builder.or_style(style);
            builder.bars(extent, &builder.or_icon(depth, bar), style);
        });
        self.behind_bar(extent, style, body);
    }

    fn behind_bar(&mut self, extent: Extent, style: Style, body: &[Block]) {
        self.nesting.bars.push(style);
        self.nesting.content_start = extent.opener().end + 1;
        self.blocks(body);
        self.nesting.bars.pop();
    }

    pub fn callout(&mut self, extent: Extent, syntax: Syntax, callout: &Callout) {
        let (look, bar, base) = (self.viewport.theme().callout(&callout.kind), self.viewport.strokes().bar, self.base);
        let mut style = look.style();
        let is_drawn = self.draw(Kind::Callout, extent.bytes(), |builder| {
            style = builder.or_style(style);
            let (icon, label) = if callout.is_untitled { ("", "") } else { (&*look.icon, &*look.label) };
            let header = Header { icon, label, style, background: look.background() };
            builder.titled(extent, syntax, &callout.title, base, &header);
            if syntax == Syntax::Markdown {
                builder.bars(extent, bar, style);
            }
        });
        self.title(&callout.title);
        let outer = self.nesting.background;
        if is_drawn {
            self.nesting.background = Some(look.background());
        }
        match syntax {
            Syntax::Markdown if is_drawn => self.behind_bar(extent, style, &callout.body),
            Syntax::Markdown => self.quote(extent, syntax, &callout.body),
            Syntax::Tags => self.blocks(&callout.body),
        }
        self.nesting.background = outer;
    }

    fn title(&mut self, title: &Title) {
        if let Some(bytes) = title.text.bytes() {
            self.prose(self.base + title.marker.end.min(bytes.start)..self.base + bytes.end);
        }
        self.text(&title.text);
    }

    pub fn details(&mut self, extent: Extent, details: &Details) {
        let base = self.base;
        let is_drawn = self.draw(Kind::Details, extent.bytes(), |builder| {
            let header = Header {
                icon: "▼",
                label: "Details",
                style: builder.or_style(Style::TITLE),
                background: Style::DETAILS_BG,
            };
            builder.titled(extent, Syntax::Tags, &details.summary, base, &header);
        });
        self.title(&details.summary);
        let outer = self.nesting.background;
        if is_drawn {
            self.nesting.background = Some(Style::DETAILS_BG);
        }
        self.blocks(&details.body);
        self.nesting.background = outer;
    }

    /// Its rows hang below the line that asks for them.
    pub fn insert(&mut self, block: &Block, extent: Extent, insert: &Insert) {
        let (viewport, start) = (self.viewport, extent.bytes().start);
        self.text(&insert.origin);
        self.comment(Extent::bare(extent.opener()));
        self.draw(if insert.origin.text.is_empty() { Kind::Link } else { Kind::Wikilink }, extent.bytes(), |builder| {
            let (margin, options, most) = (builder.margin(start), builder.layout_from(start), limits::VIRTUAL_ROWS);
            let mut rows = lay_out_insert((block, insert), most, &options, viewport.host, |row| {
                [margin.clone(), row.segments()].concat()
            });
            if rows.len() > most {
                rows.splice(most.., [[margin, vec![("…".into(), vec![Style::MORE])]].concat()]);
            }
            if !rows.is_empty() {
                builder.on_line(builder.element.end.0, 0..0, Paint::Below(rows));
            }
        });
    }
}

impl ElementBuilder<'_> {
    /// Covers the `>` that each line has for this quote.
    fn bars(&mut self, extent: Extent, stroke: &str, style: Style) {
        // Wrapped rows are not indented with the first.
        let repeats =
            self.viewport.options.hangs && self.nesting.indent == 0 && self.viewport.ruler().width(stroke) == 1;
        for line in self.shown_lines() {
            let is_first = line == self.element.start.0;
            let marker = if is_first {
                Some(extent.bytes().start)
            } else {
                self.source.quote_markers(line).nth(self.nesting.bars.len())
            };
            match marker {
                Some(at) if repeats => self.at(at, Paint::Bar((stroke.into(), vec![style]))),
                Some(at) => self.cover(at..at + 1, stroke, style),
                None => {}
            }
        }
    }

    fn titled(&mut self, extent: Extent, syntax: Syntax, title: &Title, base: usize, header: &Header) {
        let placed = |bytes: Range<usize>| base + bytes.start..base + bytes.end;
        let (marker, icon) = (placed(title.marker.clone()), self.spaced(&self.or_icon(0, header.icon)));
        self.fill(header.background);
        let shown = match title.text.bytes().filter(|bytes| !bytes.is_empty()) {
            _ if title.text.text.is_empty() => {
                icon + header.label
                    + if self.ends_line(marker.end) || self.source.text()[marker.end..].starts_with(' ') {
                        ""
                    } else {
                        " "
                    }
            }
            Some(bytes) => {
                self.style(placed(bytes), header.style);
                icon
            }
            None => format!("{icon}{} ", title.text.text),
        };
        self.replace(marker.clone(), &shown, &[header.background, header.style]);
        if syntax == Syntax::Markdown {
            return;
        }
        if extent.opener().end <= marker.start {
            self.hide(extent.opener());
        }
        let closer = extent.closer();
        let is_alone = self.source.content_start(self.element.end.0) == closer.start && self.ends_line(closer.end);
        if is_alone && !closer.is_empty() {
            self.rule_over(closer.start, self.viewport.strokes().rule);
        } else {
            self.hide_closing_tag(closer);
        }
    }
}
