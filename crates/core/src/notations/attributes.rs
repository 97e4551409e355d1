//! `{#id .class key=value}` and kramdown's `{: .class}`, after a heading, link, picture, `[span]` or paragraph.

use std::ops::Range;

use super::shared::pairs::{Pair, pairs, value_length, value_of, words};
use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, is_word, split_name};
use crate::parse::dialect::Grade;
use crate::tree::Length;

const LONGEST: usize = 2000;

pub struct Attributes;

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric) && text.chars().all(|c| c.is_alphanumeric() || "-_:./".contains(c))
}

/// What is between the braces, if all of it is attributes.
fn list(written: &str) -> Option<&str> {
    let inner = &written[1..written.len() - 1];
    let (inner, is_kramdown) = inner.strip_prefix(':').map_or((inner, false), |inner| (inner, true));
    let is_attribute = |Pair { key, value, is_quoted }| match key {
        // `{.5, .25}` is a set of numbers.
        "" if !is_quoted => match value.split_at_checked(1) {
            Some((".", class)) => is_name(class) && !class.starts_with(|c: char| c.is_ascii_digit()),
            Some(("#" | "=", name)) => is_name(name.trim_start_matches('\\')),
            _ => value == "-" || is_kramdown && split_name(value).1.is_empty(),
        },
        _ => key.starts_with(|c: char| c.is_ascii_alphabetic()) && is_name(key) && (is_quoted || !value.is_empty()),
    };
    let has_comma = || inner.matches(',').count() > pairs(inner).map(|pair| pair.value.matches(',').count()).sum();
    (!inner.trim_ascii().is_empty() && !inner.contains("\n\n") && pairs(inner).all(is_attribute) && !has_comma())
        .then_some(inner)
}

/// A class, an id, or kramdown's colon before a pair. `{:ok}` is a tuple, and `{job="api"}` a query.
fn is_telling(written: &str) -> bool {
    let list = list(written).unwrap_or_default();
    let is_class_or_id = |word: &str| word.starts_with(['.', '#']) || word == "-";
    words(list).any(is_class_or_id) || written.starts_with("{:") && list.contains('=')
}

/// The grade of the list that is `written` here, by its place.
fn grade(written: &str, spot: &Spot) -> Option<Grade> {
    let all = Dialects::PANDOC | Dialects::MKDOCS | Dialects::JEKYLL | Dialects::MDX | Dialects::MYST | Dialects::HUGO;
    let (before, ends_line) = (spot.before(), spot.ends_line(written.len()));
    let has_own_line = ends_line && spot.is_first_on_line();
    let ends_heading = ends_line && before.ends_with(' ') && spot.is_in_heading();
    // Whether that is really the end of a run is known only once the text has been parsed.
    let touches_run = before.ends_with([')', ']', '`', '*', '_', ':', '>', '~', '$']) && !spot.is_first_on_line();
    let ends_cell = spot.line.get(written.len()..).is_some_and(|after| after.starts_with(" |"));
    match (touches_run || has_own_line || ends_heading, is_telling(written)) {
        (true, true) => Some(Grade::InPlace),
        // kramdown can refer to a list by a name.
        (true, false) if written.starts_with("{:") => Some(Grade::Ambiguous(Dialects::JEKYLL)),
        (true, false) if touches_run => Some(Grade::InPlace),
        (true, false) if ends_heading || written.contains("=\"") => Some(Grade::Ambiguous(all)),
        // It starts or ends an item, a cell or a caption.
        (false, true) if before.ends_with(' ') && (ends_line || ends_cell || written.starts_with("{:")) => {
            Some(Grade::Ambiguous(all))
        }
        _ => None,
    }
}

fn add_ids(list: &str, reader: &mut Reader) {
    let ids = words(list).filter_map(|word| word.strip_prefix('#')).chain(value_of(list, &["id"]));
    ids.for_each(|id| reader.tree.add_target(id.into()));
}

impl Notation for Attributes {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let first = spot.line[1..].trim_ascii_start();
        let is_likely = first.is_empty() && !spot.starts_line
            || first.starts_with([':', '#', '.', '=', '-'])
            || split_name(first).1.starts_with('=');
        if !is_likely || spot.before().ends_with(['$', '{', '\\']) {
            return None;
        }
        let length = spot.search("}", |text| {
            let text = &text[..text.floor_char_boundary(LONGEST)];
            value_length(text).ok_or(text.len())
        })?;
        let written = Some(spot.text(length)).filter(|written| list(written).is_some())?;
        let claim = match spot.starts_line {
            true if spot.ends_line(length) && !spot.in_paragraph => Claim::Block(length),
            true => return None,
            false => Claim::Text(length),
        };
        Some((claim, grade(written, spot)?))
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        add_ids(list(&reader.text[bytes.clone()]).unwrap_or_default(), reader);
        reader.push_markup(bytes);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let (written, before) = (&reader.text[bytes.clone()], &reader.text[..bytes.start]);
        let (list, text) = (list(written).unwrap_or_default(), &mut reader.tree.text);
        let styles_span =
            || is_telling(written) || value_of(list, &["lang", "style", "class", "custom-style"]).is_some();
        let follows_icon = || {
            before
                .strip_suffix(':')
                .is_some_and(|name| name.trim_end_matches(|c| is_word(c) || c == '-').ends_with(':'))
        };
        let is_attached = text.follows_run(bytes.start)
            || before.ends_with(']') && styles_span() && text.drop_brackets()
            || follows_icon()
            || before.ends_with(['$', '>']) && is_telling(written);
        // One that touches nothing has been graded by its place on the line.
        if !is_attached && !before.is_empty() && !before.ends_with(char::is_whitespace) {
            return false;
        }
        if let Some(image) = text.image_before() {
            let length = |key| value_of(list, &[key]).and_then(Length::parse);
            image.width = length("width").or(image.width);
            image.height = length("height").or(image.height);
        }
        add_ids(list, reader);
        reader.push_markup(bytes);
        true
    }
}
