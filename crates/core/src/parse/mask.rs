//! Teaches the CommonMark parser the block notations that it lacks.
//!
//! The delimiters of the lines that a notation claims are overwritten, in a copy, with those of an HTML processing
//! instruction of the same length. That block interrupts paragraphs, lists and tables and takes its content verbatim,
//! and no offset moves.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memmem;

use super::notations::{ALL, Claim};
use super::quote_prefix_bytes;

/// Text to put over the source at a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mask {
    pub at: usize,
    pub with: &'static str,
    /// The index of the notation whose block starts here.
    pub notation: Option<usize>,
}

/// A claim that waits for its last line.
#[derive(Clone, Copy)]
struct Unclosed {
    opener: Mask,
    closer: &'static str,
    spans_blank_lines: bool,
}

/// The masks for `text[from..]`, ascending.
pub fn find(text: &str, from: usize) -> Vec<Mask> {
    let mut masks: Vec<Mask> = Vec::new();
    // With its index, and its count of what is open.
    let mut present: Vec<(usize, &str, usize)> = (ALL.iter().enumerate())
        .filter_map(|(index, notation)| Some((index, notation.line_start()?, 0)))
        .filter(|(_, start, _)| memmem::find(&text.as_bytes()[from..], start.as_bytes()).is_some())
        .collect();
    if present.is_empty() {
        return masks;
    }
    let (mut fence, mut unclosed, mut end) = (None::<&str>, None::<Unclosed>, from);
    for line in text[from..].split_inclusive('\n') {
        end += line.len();
        let unquoted = &line[quote_prefix_bytes(line)..];
        let (at, content) = (end - unquoted.len(), unquoted.trim_end());
        if let Some(opening) = fence {
            let closes = content.starts_with(opening) && content.trim_start_matches(&opening[..1]).is_empty();
            fence = fence.filter(|_| !closes);
        } else if let Some(Unclosed { opener, closer, .. }) = unclosed.take_if(|claim| content.ends_with(claim.closer))
        {
            masks.truncate(masks.partition_point(|mask| mask.at < opener.at));
            masks.extend([opener, Mask { at: at + content.len() - closer.len(), with: "?>", notation: None }]);
        } else if content.is_empty() {
            unclosed = unclosed.filter(|claim| claim.spans_blank_lines);
        } else if let Some(opening) = opening_fence(content) {
            fence = Some(opening);
        } else {
            let mut candidates = present.iter_mut().filter(|(_, start, _)| content.starts_with(start));
            match candidates.find_map(|(index, _, open)| Some((Some(*index), ALL[*index].claim(content, open)?))) {
                Some((notation, Claim::Line)) => masks.push(Mask { at, with: "<?>", notation }),
                Some((notation, Claim::Until { closer, spans_blank_lines })) => {
                    unclosed.get_or_insert(Unclosed {
                        opener: Mask { at, with: "<?", notation },
                        closer,
                        spans_blank_lines,
                    });
                }
                None => {}
            }
        }
    }
    masks
}

fn opening_fence(content: &str) -> Option<&str> {
    let content =
        content.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '-' | '*' | '+' | '.' | ')' | ' '));
    let mark = content.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (run, info) = content.split_at(content.len() - content.trim_start_matches(mark).len());
    (run.len() >= 3 && !(mark == '`' && info.contains('`'))).then_some(run)
}

/// `text[window]` with the masks that lie in it.
pub fn apply<'a>(text: &'a str, window: Range<usize>, masks: impl IntoIterator<Item = Mask>) -> Cow<'a, str> {
    let mut masked = Cow::from(&text[window.clone()]);
    for mask in masks.into_iter().filter(|mask| window.contains(&mask.at)) {
        let at = mask.at - window.start;
        masked.to_mut().replace_range(at..at + mask.with.len(), mask.with);
    }
    masked
}
