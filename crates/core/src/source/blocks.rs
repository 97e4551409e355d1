//! Marks for headings, rules, list items, quotes, callouts and code blocks.

use std::ops::Range;

use pulldown_cmark::CodeBlockKind;

use super::Surface;
use super::marks::{Element, Kind, Paint, Pen};
use crate::parse::headers::{self, Directive};
use crate::parse::quote_prefix_bytes;
use crate::style::Style;

fn text<'a>(surface: &Surface<'a>, bytes: &Range<usize>) -> &'a str {
    surface.document.source().text()[bytes.clone()].trim_ascii_end()
}

/// The bytes at the start of `text` that `accept` takes.
fn leading(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(accept).len()
}

/// Gives the element's lines a background, from the column that it starts in.
fn fill(pen: &mut Pen, style: Style) {
    let start = pen.element.start.1;
    for line in pen.shown_lines() {
        let byte_col = pen.source.line(line).floor_char_boundary(start);
        pen.on_line(line, byte_col..byte_col, Paint::Fill(style));
    }
}

pub fn heading(surface: &Surface, bytes: Range<usize>, level: u8, out: &mut Vec<Element>) {
    let (written, index) = (text(surface, &bytes), usize::from(level) - 1);
    let (start, end) = (bytes.start, bytes.start + written.len());
    let stroke = surface.strokes().under_heading(level);
    surface.draw(out, Kind::Heading, bytes, |pen| {
        let (style, background) = (pen.or_style(Style::HEADINGS[index]), Style::HEADING_BACKGROUNDS[index]);
        let icon = pen.spaced(&pen.or_icon(index, &surface.theme().heading_icon(level)));
        fill(pen, background);
        pen.style(start..end, style);
        if let Some((_, underline)) = written.rsplit_once('\n') {
            let underline = end - underline.len() + quote_prefix_bytes(underline);
            pen.element.marks.retain(|mark| mark.line != pen.element.end.0);
            pen.replace(start..start, &icon, &[background, style]);
            pen.at(underline, Paint::Overlay(vec![pen.rule(underline, stroke.unwrap_or_default())]));
            return;
        }
        let marker = leading(written, |c| c == '#');
        let marker = marker + leading(&written[marker..], |c| c == ' ' || c == '\t');
        pen.replace(start..start + marker, &icon, &[background, style]);
        let unclosed = written.trim_end_matches('#');
        if unclosed.ends_with(' ') && unclosed.len() > marker {
            pen.hide(start + unclosed.len()..end);
        }
        if let Some(stroke) = stroke.filter(|_| pen.look.rule) {
            pen.at(start, Paint::Below(vec![vec![pen.margin(start), pen.rule(start, stroke)]]));
        }
    });
}

pub fn rule(surface: &Surface, bytes: Range<usize>, out: &mut Vec<Element>) {
    surface.draw(out, Kind::Rule, bytes.clone(), |pen| {
        let stroke = Some(pen.or_icon(0, "")).filter(|icon| surface.ruler().width(icon) == 1);
        pen.at(
            bytes.start,
            Paint::Overlay(vec![pen.rule(bytes.start, stroke.as_deref().unwrap_or(surface.strokes().rule))]),
        );
    });
}

/// Returns the byte after the marker and any task box.
pub fn item(surface: &Surface, bytes: Range<usize>, depth: usize, out: &mut Vec<Element>) -> usize {
    let start = bytes.start
        + leading(&surface.document.source().text()[bytes.clone()], |c| matches!(c, ' ' | '\t' | '\n' | '>'));
    let rest = &surface.document.source().text()[start..];
    let digits = leading(rest, |c| c.is_ascii_digit());
    let Some(after) = rest.get(digits + 1..) else { return start };
    let content = start + digits + 1 + leading(after, |c| c == ' ' || c == '\t');
    let task = surface.document.options().task_state(&rest[content - start..]);
    let (count, end) = (out.len(), content + task.map_or(0, |state| state.len_utf8() + 2));
    if let Some(state) = task {
        surface.draw(out, Kind::Task, start..end, |pen| {
            let (icon, style) = surface.theme().task(state);
            // The element's look is for open and done tasks. Other states have their own.
            let (icon, style) = match state {
                ' ' | 'x' | 'X' => (pen.or_icon(usize::from(state != ' '), &icon), pen.or_style(style)),
                _ if surface.theme().tasks.get(&state).is_some_and(|task| task.hl.is_some()) => (icon, style),
                _ => (icon, pen.or_style(style)),
            };
            let icon = pen.spaced(&icon);
            pen.replace(
                if digits == 0 { start } else { content }..end,
                icon.strip_suffix(' ').unwrap_or(&icon),
                &[style],
            );
        });
    }
    if out.len() == count || digits > 0 {
        surface.draw(out, Kind::Bullet, start..start + digits + 1, |pen| match surface.theme().bullet(depth) {
            (_, style) if digits > 0 => pen.style(start..start + digits + 1, pen.or_style(style)),
            (bullet, style) => pen.cover(start..start + 1, &pen.or_icon(depth, bullet), pen.or_style(style)),
        });
    }
    end
}

fn callout_header(pen: &mut Pen, marker: Range<usize>, title_end: usize, kind: &str) -> Style {
    let look = pen.surface.theme().callout(kind);
    let (style, icon) = (pen.or_style(look.style()), pen.spaced(&pen.or_icon(0, &look.icon)));
    let title = marker.end + leading(&pen.source.text()[marker.end..title_end], |c| c == ' ');
    fill(pen, look.background());
    pen.style(title..title_end, style);
    pen.replace(
        marker.start..title,
        &if title == title_end { icon + &look.label } else { icon },
        &[look.background(), style],
    );
    style
}

/// Returns the byte after a callout's marker.
pub fn quote(surface: &Surface, bytes: Range<usize>, depth: usize, out: &mut Vec<Element>) -> usize {
    let first_line = text(surface, &bytes).split('\n').next().unwrap_or_default();
    let bar = leading(first_line, |c| c != '>');
    let content = bytes.start + bar + 1 + leading(first_line.get(bar + 1..).unwrap_or_default(), |c| c == ' ');
    let callout = surface.document.source().text().get(content..).and_then(headers::callout);
    let callout = callout.filter(|_| Pen::new(surface, Kind::Callout, bytes.clone()).is_some());
    let marker = content..content + callout.as_ref().map_or(0, |found| found.1);
    surface.draw(out, if callout.is_some() { Kind::Callout } else { Kind::Quote }, bytes.clone(), |pen| {
        let (style, stroke) = match &callout {
            Some((callout, _)) => (
                callout_header(pen, marker.clone(), bytes.start + first_line.len(), &callout.kind),
                surface.strokes().bar.into(),
            ),
            None => {
                (pen.or_style(Style::QUOTES[depth % Style::QUOTES.len()]), pen.or_icon(depth, surface.strokes().bar))
            }
        };
        for line in pen.shown_lines() {
            let text = pen.source.line(line);
            // A lazy continuation line has fewer markers than its depth.
            let markers = if line == pen.element.start.0 { text.len() } else { quote_prefix_bytes(text) };
            if let Some((byte_col, _)) = text[..markers].match_indices('>').nth(depth) {
                let at = pen.source.start_of(line) + byte_col;
                pen.cover(at..at + 1, &stroke, style);
            }
        }
    });
    marker.end.min(bytes.end)
}

pub fn code(surface: &Surface, bytes: Range<usize>, kind: &CodeBlockKind, out: &mut Vec<Element>) {
    let written = text(surface, &bytes);
    surface.draw(out, Kind::Code, bytes.clone(), |pen| {
        let background = pen.or_style(Style::CODE_BLOCK);
        fill(pen, background);
        for line in pen.shown_lines() {
            // A blank line is shorter than the indent that the background starts at.
            let (length, start) = (pen.source.line(line).len(), pen.element.start.1);
            if length < start {
                pen.on_line(
                    line,
                    length..length,
                    Paint::Insert(vec![(" ".repeat(start - length), vec![Style::NORMAL])]),
                );
            }
        }
        let CodeBlockKind::Fenced(info) = kind else { return };
        let (code, opening) = (headers::fenced_code(info), written.split('\n').next().unwrap_or_default());
        let label = code.label();
        let (icon, icon_style) = surface
            .theme()
            .code_icon(&code.language, &code.title, surface.host)
            .unwrap_or((String::new(), Style::MUTED));
        let icon = if label.is_empty() { String::new() } else { pen.spaced(&pen.or_icon(0, &icon)) };
        let rest = " ".repeat(surface.cells(opening).saturating_sub(surface.cells(&icon) + surface.cells(label)));
        pen.at(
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
            pen.cover(end - closing.len()..end, &" ".repeat(closing.len()), background);
            if surface.options.hides_fences && pen.conceals() {
                [bytes.start, end].into_iter().for_each(|fence| pen.at(fence, Paint::HideLine));
            }
        }
    });
}

/// An HTML block, which may be one of the notations that are masked as HTML.
pub fn masked(surface: &Surface, bytes: Range<usize>, out: &mut Vec<Element>) {
    let written = text(surface, &bytes).trim_ascii_start();
    let end = bytes.start + text(surface, &bytes).len();
    let bytes = end - written.len()..end;
    if written.starts_with("$$") {
        surface.draw(out, Kind::Math, bytes.clone(), |pen| pen.style(bytes, pen.or_style(Style::MATH)));
    } else if written.starts_with("%%") {
        surface.draw(out, Kind::Text, bytes.clone(), |pen| pen.style(bytes, Style::MUTED));
    } else if written.starts_with(":::") {
        surface.draw(out, Kind::Callout, bytes.clone(), |pen| match headers::directive(written) {
            Directive::Callout { kind, title } => {
                let title = if written.ends_with(title) {
                    end - title.len()
                } else {
                    bytes.start + written.find('[').unwrap_or(0)
                };
                callout_header(pen, bytes.start..title, end, &kind);
            }
            Directive::Details { .. } => pen.style(bytes, Style::TITLE),
            Directive::End => pen.at(bytes.start, Paint::Overlay(vec![pen.rule(bytes.start, surface.strokes().rule)])),
        });
    }
}
