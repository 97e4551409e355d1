//! Marks for headings, rules, list items, quotes, callouts and code blocks.

use std::ops::Range;

use pulldown_cmark::CodeBlockKind;

use super::Viewport;
use super::marks::{Element, ElementBuilder, Kind, Paint};
use crate::parse::headers::{self, Directive};
use crate::parse::quote_prefix_bytes;
use crate::style::Style;

fn text<'a>(viewport: &Viewport<'a>, bytes: &Range<usize>) -> &'a str {
    viewport.document.source().text()[bytes.clone()].trim_ascii_end()
}

/// The bytes at the start of `text` that `accept` takes.
fn leading(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(accept).len()
}

/// Gives the element's lines a background, from the column that it starts in.
fn fill(builder: &mut ElementBuilder, style: Style) {
    let start = builder.element.start.1;
    for line in builder.shown_lines() {
        let byte_col = builder.source.line(line).floor_char_boundary(start);
        builder.on_line(line, byte_col..byte_col, Paint::Fill(style));
    }
}

pub fn heading(viewport: &Viewport, bytes: Range<usize>, level: u8, out: &mut Vec<Element>) {
    let (written, index) = (text(viewport, &bytes), usize::from(level) - 1);
    let (start, end) = (bytes.start, bytes.start + written.len());
    let stroke = viewport.strokes().under_heading(level);
    viewport.draw(out, Kind::Heading, bytes, |builder| {
        let (style, background) = (builder.or_style(Style::HEADINGS[index]), Style::HEADING_BACKGROUNDS[index]);
        let icon = builder.spaced(&builder.or_icon(index, &viewport.theme().heading_icon(level)));
        fill(builder, background);
        builder.style(start..end, style);
        if let Some((_, underline)) = written.rsplit_once('\n') {
            let underline = end - underline.len() + quote_prefix_bytes(underline);
            builder.element.marks.retain(|mark| mark.line != builder.element.end.0);
            builder.replace(start..start, &icon, &[background, style]);
            builder.at(underline, Paint::Overlay(vec![builder.rule(underline, stroke.unwrap_or_default())]));
            return;
        }
        let marker = leading(written, |c| c == '#');
        let marker = marker + leading(&written[marker..], |c| c == ' ' || c == '\t');
        builder.replace(start..start + marker, &icon, &[background, style]);
        let unclosed = written.trim_end_matches('#');
        if unclosed.ends_with(' ') && unclosed.len() > marker {
            builder.hide(start + unclosed.len()..end);
        }
        if let Some(stroke) = stroke.filter(|_| builder.look.rule) {
            builder.at(start, Paint::Below(vec![vec![builder.margin(start), builder.rule(start, stroke)]]));
        }
    });
}

pub fn rule(viewport: &Viewport, bytes: Range<usize>, out: &mut Vec<Element>) {
    viewport.draw(out, Kind::Rule, bytes.clone(), |builder| {
        let stroke = Some(builder.or_icon(0, "")).filter(|icon| viewport.ruler().width(icon) == 1);
        builder.at(
            bytes.start,
            Paint::Overlay(vec![builder.rule(bytes.start, stroke.as_deref().unwrap_or(viewport.strokes().rule))]),
        );
    });
}

/// Returns the byte after the marker and any task box.
pub fn item(viewport: &Viewport, bytes: Range<usize>, depth: usize, out: &mut Vec<Element>) -> usize {
    let start = bytes.start
        + leading(&viewport.document.source().text()[bytes.clone()], |c| matches!(c, ' ' | '\t' | '\n' | '>'));
    let rest = &viewport.document.source().text()[start..];
    let digits = leading(rest, |c| c.is_ascii_digit());
    let Some(after) = rest.get(digits + 1..) else { return start };
    let content = start + digits + 1 + leading(after, |c| c == ' ' || c == '\t');
    let task = viewport.document.options().task_state(&rest[content - start..]);
    let (count, end) = (out.len(), content + task.map_or(0, |state| state.len_utf8() + 2));
    if let Some(state) = task {
        viewport.draw(out, Kind::Task, start..end, |builder| {
            let (icon, style) = viewport.theme().task(state);
            // The element's look is for open and done tasks. Other states have their own.
            let (icon, style) = match state {
                ' ' | 'x' | 'X' => (builder.or_icon(usize::from(state != ' '), &icon), builder.or_style(style)),
                _ if viewport.theme().tasks.get(&state).is_some_and(|task| task.hl.is_some()) => (icon, style),
                _ => (icon, builder.or_style(style)),
            };
            let icon = builder.spaced(&icon);
            builder.replace(
                if digits == 0 { start } else { content }..end,
                icon.strip_suffix(' ').unwrap_or(&icon),
                &[style],
            );
        });
    }
    if out.len() == count || digits > 0 {
        viewport.draw(out, Kind::Bullet, start..start + digits + 1, |builder| match viewport.theme().bullet(depth) {
            (_, style) if digits > 0 => builder.style(start..start + digits + 1, builder.or_style(style)),
            (bullet, style) => {
                builder.cover(start..start + 1, &builder.or_icon(depth, bullet), builder.or_style(style))
            }
        });
    }
    end
}

fn callout_header(builder: &mut ElementBuilder, marker: Range<usize>, title_end: usize, kind: &str) -> Style {
    let look = builder.viewport.theme().callout(kind);
    let (style, icon) = (builder.or_style(look.style()), builder.spaced(&builder.or_icon(0, &look.icon)));
    let title = marker.end + leading(&builder.source.text()[marker.end..title_end], |c| c == ' ');
    fill(builder, look.background());
    builder.style(title..title_end, style);
    builder.replace(
        marker.start..title,
        &if title == title_end { icon + &look.label } else { icon },
        &[look.background(), style],
    );
    style
}

/// Returns the byte after a callout's marker.
pub fn quote(viewport: &Viewport, bytes: Range<usize>, depth: usize, out: &mut Vec<Element>) -> usize {
    let first_line = text(viewport, &bytes).split('\n').next().unwrap_or_default();
    let bar = leading(first_line, |c| c != '>');
    let content = bytes.start + bar + 1 + leading(first_line.get(bar + 1..).unwrap_or_default(), |c| c == ' ');
    let callout = viewport.document.source().text().get(content..).and_then(headers::callout);
    let callout = callout.filter(|_| ElementBuilder::new(viewport, Kind::Callout, bytes.clone()).is_some());
    let marker = content..content + callout.as_ref().map_or(0, |found| found.1);
    viewport.draw(out, if callout.is_some() { Kind::Callout } else { Kind::Quote }, bytes.clone(), |builder| {
        let (style, stroke) = match &callout {
            Some((callout, _)) => (
                callout_header(builder, marker.clone(), bytes.start + first_line.len(), &callout.kind),
                viewport.strokes().bar.into(),
            ),
            None => (
                builder.or_style(Style::QUOTES[depth % Style::QUOTES.len()]),
                builder.or_icon(depth, viewport.strokes().bar),
            ),
        };
        for line in builder.shown_lines() {
            let text = builder.source.line(line);
            // A lazy continuation line has fewer markers than its depth.
            let markers = if line == builder.element.start.0 { text.len() } else { quote_prefix_bytes(text) };
            if let Some((byte_col, _)) = text[..markers].match_indices('>').nth(depth) {
                let at = builder.source.start_of(line) + byte_col;
                builder.cover(at..at + 1, &stroke, style);
            }
        }
    });
    marker.end.min(bytes.end)
}

pub fn code(viewport: &Viewport, bytes: Range<usize>, kind: &CodeBlockKind, out: &mut Vec<Element>) {
    let written = text(viewport, &bytes);
    viewport.draw(out, Kind::Code, bytes.clone(), |builder| {
        let background = builder.or_style(Style::CODE_BLOCK);
        fill(builder, background);
        for line in builder.shown_lines() {
            // A blank line is shorter than the indent that the background starts at.
            let (length, start) = (builder.source.line(line).len(), builder.element.start.1);
            if length < start {
                builder.on_line(
                    line,
                    length..length,
                    Paint::Insert(vec![(" ".repeat(start - length), vec![Style::NORMAL])]),
                );
            }
        }
        let CodeBlockKind::Fenced(info) = kind else { return };
        let (code, opening) = (headers::fenced_code(info), written.split('\n').next().unwrap_or_default());
        let label = code.label();
        let (icon, icon_style) = viewport
            .theme()
            .code_icon(&code.language, &code.title, viewport.host)
            .unwrap_or((String::new(), Style::MUTED));
        let icon = if label.is_empty() { String::new() } else { builder.spaced(&builder.or_icon(0, &icon)) };
        let rest = " ".repeat(viewport.cells(opening).saturating_sub(viewport.cells(&icon) + viewport.cells(label)));
        builder.at(
            bytes.start,
            Paint::Overlay(vec![
                (icon, vec![background, icon_style]),
                (format!("{label}{rest}"), vec![background, Style::MUTED]),
            ]),
        );
        let fence = &opening[..leading(opening, |c| c == '`' || c == '~')];
        let closing = written.rsplit_once('\n').map_or("", |(_, last)| &last[quote_prefix_bytes(last)..]);
        if closing.starts_with(fence) && closing.trim_start_matches(['`', '~']).is_empty() {
            let end = bytes.start + written.len();
            builder.cover(end - closing.len()..end, &" ".repeat(closing.len()), background);
            if viewport.options.hides_fences && builder.conceals() {
                [bytes.start, end].into_iter().for_each(|fence| builder.at(fence, Paint::HideLine));
            }
        }
    });
}

/// An HTML block, which may be one of the notations that are masked as HTML.
pub fn masked(viewport: &Viewport, bytes: Range<usize>, out: &mut Vec<Element>) {
    let written = text(viewport, &bytes).trim_ascii_start();
    let end = bytes.start + text(viewport, &bytes).len();
    let bytes = end - written.len()..end;
    if written.starts_with("$$") {
        viewport.draw(out, Kind::Math, bytes.clone(), |builder| builder.style(bytes, builder.or_style(Style::MATH)));
    } else if written.starts_with("%%") {
        viewport.draw(out, Kind::Text, bytes.clone(), |builder| builder.style(bytes, Style::MUTED));
    } else if written.starts_with(":::") {
        viewport.draw(out, Kind::Callout, bytes.clone(), |builder| match headers::directive(written) {
            Directive::Callout { kind, title } => {
                let title = if written.ends_with(title) {
                    end - title.len()
                } else {
                    bytes.start + written.find('[').unwrap_or(0)
                };
                callout_header(builder, bytes.start..title, end, &kind);
            }
            Directive::Details { .. } => builder.style(bytes, Style::TITLE),
            Directive::End => {
                builder.at(bytes.start, Paint::Overlay(vec![builder.rule(bytes.start, viewport.strokes().rule)]))
            }
        });
    }
}
