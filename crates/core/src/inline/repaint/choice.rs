//! Decides which lines are painted over, and takes their marks from the elements.

use std::collections::BTreeMap;

use super::{Form, Repaint};
use crate::inline::Viewport;
use crate::inline::marks::{Element, Kind, Mark, Paint};
use crate::style::Style;

/// What the marks do to a line.
#[derive(Clone, Copy, Default)]
struct Tally {
    inserted: usize,
    is_changed: bool,
    /// It is hidden, or a user's handler wants its marks.
    must_stay: bool,
}

/// `forms` are those of the lines that could be painted. Of two for one line, the first counts.
pub fn take_over(viewport: &Viewport, forms: Vec<(u32, Form)>, elements: &mut [Element]) -> BTreeMap<u32, Repaint> {
    let (source, tallies) = (viewport.document.source(), tallies(viewport, elements));
    let mut repaints = BTreeMap::new();
    for (line, form) in forms.into_iter().filter(|(line, _)| viewport.lines.contains(line)) {
        let (text, tally) = (source.line(line), tallies[(line - viewport.lines.start) as usize]);
        let is_wanted = match form {
            Form::Table(..) | Form::Marked(_) => true,
            Form::Prose(text_start) => {
                let is_plain = !tally.is_changed && text_start == 0;
                !is_plain && !tally.must_stay && viewport.cells(text) + tally.inserted > viewport.width()
            }
        };
        if is_wanted {
            repaints.entry(line).or_insert_with(|| Repaint { text: text.into(), marks: Vec::new(), form });
        }
    }
    for element in elements {
        let kind = element.kind;
        element.marks.retain(|mark| match repaints.get_mut(&mark.line) {
            Some(repaint) if mark.paint.is_on_text() => {
                if viewport.options.has_captures {
                    repaint.marks.extend(captured(kind, mark, repaint.text.len()));
                }
                if !matches!(mark.paint, Paint::Tail(_)) {
                    repaint.marks.push(mark.clone());
                }
                // The bare line keeps its indent too.
                matches!(mark.paint, Paint::Pad(_))
            }
            _ => mark.paint != Paint::Break,
        });
    }
    repaints
}

fn tallies(viewport: &Viewport, elements: &[Element]) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); viewport.lines.len()];
    for element in elements {
        let is_handled = viewport.options.handled.contains(&element.kind);
        for mark in element.marks.iter().filter(|mark| viewport.lines.contains(&mark.line)) {
            let tally = &mut tallies[(mark.line - viewport.lines.start) as usize];
            tally.inserted += viewport.inserted_cells(&mark.paint);
            tally.is_changed |= mark.paint.is_on_text() && !matches!(mark.paint, Paint::Style(_) | Paint::Ground(_));
            tally.must_stay |= is_handled || mark.paint == Paint::HideLine;
        }
    }
    tallies
}

/// The colour that the editor's tree-sitter highlighter gives to what has this mark, which the painting would cover.
pub(super) fn captured(kind: Kind, mark: &Mark, line_bytes: usize) -> Option<Mark> {
    let (byte_cols, capture) = match (kind, &mark.paint) {
        (Kind::Emphasis, Paint::Style(Style::BOLD)) => (mark.byte_cols.clone(), "@markup.strong.markdown_inline"),
        (Kind::Emphasis, Paint::Style(Style::ITALIC)) => (mark.byte_cols.clone(), "@markup.italic.markdown_inline"),
        (Kind::Table, Paint::Style(Style::BOLD)) => (mark.byte_cols.clone(), "@markup.heading.markdown"),
        (Kind::Bullet, Paint::Style(_) | Paint::Overlay(_)) => {
            (mark.byte_cols.start..mark.byte_cols.end.max(mark.byte_cols.start + 1), "@markup.list.markdown")
        }
        (Kind::Quote | Kind::Callout, Paint::Bar(_) | Paint::Overlay(_)) => {
            (mark.byte_cols.start + 1..line_bytes, "@markup.quote.markdown")
        }
        _ => return None,
    };
    Some(Mark { line: mark.line, byte_cols, paint: Paint::Ground(Style::named(capture)) })
}
