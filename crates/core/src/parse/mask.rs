//! Teaches the CommonMark parser three block notations that it lacks: `:::` containers, `$$` math and `%%` comments.
//!
//! Their delimiters are overwritten, in a copy, with those of an HTML processing instruction of the same length.
//! That block interrupts paragraphs, lists and tables and takes its content verbatim, and no offset moves.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memmem;

use super::quote_prefix_bytes;

/// Text to put over the source at a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mask {
    pub at: usize,
    pub with: &'static str,
}

/// The masks for `text[from..]`, ascending.
pub fn find(text: &str, from: usize) -> Vec<Mask> {
    let mut masks = Vec::new();
    if [":::", "$$", "%%"].iter().all(|marker| memmem::find(&text.as_bytes()[from..], marker.as_bytes()).is_none()) {
        return masks;
    }
    let mut fence: Option<&str> = None;
    let mut pair: Option<(usize, &str)> = None;
    let mut open_containers = 0_usize;
    let mut end = from;
    for line in text[from..].split_inclusive('\n') {
        end += line.len();
        let unquoted = &line[quote_prefix_bytes(line)..];
        let (at, content) = (end - unquoted.len(), unquoted.trim_end());
        if let Some(opening) = fence {
            let closes = content.starts_with(opening) && content.trim_start_matches(&opening[..1]).is_empty();
            fence = fence.filter(|_| !closes);
        } else if let Some((opened, marker)) = pair.filter(|&(_, marker)| content.ends_with(marker)) {
            masks.truncate(masks.partition_point(|mask: &Mask| mask.at < opened));
            masks.extend([Mask { at: opened, with: "<?" }, Mask { at: at + content.len() - marker.len(), with: "?>" }]);
            pair = None;
        } else if content.is_empty() {
            // A comment may span paragraphs; a stray `$$` must not swallow them.
            pair = pair.filter(|&(_, marker)| marker == "%%");
        } else if let Some(opening) = opening_fence(content) {
            fence = Some(opening);
        } else if let Some(marker) = ["$$", "%%"].into_iter().find(|marker| opens_pair(content, marker)) {
            pair = pair.or(Some((at, marker)));
        } else if content.starts_with(":::") {
            let name = content.trim_start_matches(':').trim_start();
            if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
                open_containers += 1;
            } else if name.is_empty() && open_containers > 0 {
                open_containers -= 1;
            } else {
                continue;
            }
            masks.push(Mask { at, with: "<?>" });
        }
    }
    masks
}

fn opens_pair(content: &str, marker: &str) -> bool {
    content.strip_prefix(marker).is_some_and(|rest| !rest.contains(marker))
}

fn opening_fence(content: &str) -> Option<&str> {
    let content =
        content.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '-' | '*' | '+' | '.' | ')' | ' '));
    let mark = content.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (run, info) = content.split_at(content.len() - content.trim_start_matches(mark).len());
    (run.len() >= 3 && !(mark == '`' && info.contains('`'))).then_some(run)
}

/// `text[window]` with the masks that lie in it.
pub fn apply<'a>(text: &'a str, window: Range<usize>, masks: &[Mask]) -> Cow<'a, str> {
    let mut masked = Cow::from(&text[window.clone()]);
    for mask in masks.iter().filter(|mask| window.contains(&mask.at)) {
        let at = mask.at - window.start;
        masked.to_mut().replace_range(at..at + mask.with.len(), mask.with);
    }
    masked
}
