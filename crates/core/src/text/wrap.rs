//! Greedy line filling.

use std::ops::Range;

use super::Ruler;
use super::breaks::{Break, Breaks};

/// One row of wrapped text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub bytes: Range<usize>,
    pub cells: usize,
}

/// Splits `text[bytes]` into lines of at most `width` cells. A newline forces a break.
pub fn wrap(text: &str, bytes: Range<usize>, width: usize, ruler: &Ruler) -> Vec<Line> {
    wrap_with(text, bytes, width, ruler, |_, _, end| end)
}

/// As `wrap`. Where a line must not end, `kept_from` gives the start of what is to stay with the text after it.
pub fn wrap_keeping(
    text: &str,
    bytes: Range<usize>,
    width: usize,
    ruler: &Ruler,
    kept_from: impl Fn(usize) -> Option<usize>,
) -> Vec<Line> {
    wrap_with(text, bytes, width, ruler, |segment, start, end| match kept_from(end) {
        None => end,
        Some(kept) if kept > start => kept,
        // It starts the line already, so the word after it is split.
        Some(_) => start + ruler.fit_some(&text[start..segment.end], width).0,
    })
}

/// As `wrap`, but a word of ASCII or an address is never parted. One that is too long gets a wider line.
pub fn wrap_between_words(text: &str, bytes: Range<usize>, width: usize, ruler: &Ruler) -> Vec<Line> {
    wrap_with(text, bytes, width, ruler, |segment, start, end| {
        let (before, after) = (&text[start..end], &text[end..segment.end]);
        let last_word = before.rsplit(' ').next().unwrap_or_default();
        let in_address = ["://", "www."].iter().any(|sign| last_word.contains(sign));
        let is_inside = |c: char| c.is_ascii_graphic() || in_address && c.is_alphanumeric();
        if !before.ends_with(is_inside) || !after.starts_with(is_inside) {
            return end;
        }
        match before.trim_end_matches(is_inside) {
            "" => segment.end - after.trim_start_matches(is_inside).len(),
            kept => start + kept.len(),
        }
    })
}

/// `adjust` gets the bytes between two newlines, where a line starts and where it would end, and returns where it does.
fn wrap_with(
    text: &str,
    bytes: Range<usize>,
    width: usize,
    ruler: &Ruler,
    adjust: impl Fn(Range<usize>, usize, usize) -> usize,
) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut base = bytes.start;
    for segment in super::split_lines(&text[bytes]) {
        let breaks = Breaks::new(segment);
        let mut start = 0;
        loop {
            let (length, cells) = ruler.fit_some(&segment[start..], width);
            if start + length == segment.len() {
                lines.push(Line { bytes: base + start..base + segment.len(), cells });
                break;
            }
            let chosen = choose_break(segment, start..start + length, width, &breaks, ruler);
            let end = adjust(base..base + segment.len(), base + start, base + chosen) - base;
            let shown = segment[start..end].trim_end_matches(' ');
            lines.push(Line { bytes: base + start..base + start + shown.len(), cells: ruler.width(shown) });
            start = segment.len() - segment[end..].trim_start_matches(' ').len();
            if start == segment.len() {
                break;
            }
        }
        base += segment.len() + 1;
    }
    lines
}

fn choose_break(text: &str, fitting: Range<usize>, width: usize, breaks: &Breaks, ruler: &Ruler) -> usize {
    let mut reluctant = None;
    for offset in (fitting.start + 1..=fitting.end).rev() {
        match breaks.at(offset) {
            Break::Never => {}
            Break::Reluctant => reluctant = reluctant.or(Some(offset)),
            Break::Good => {
                // A word that must be split anyway may as well fill this line.
                let too_long = || {
                    let next = offset + usize::from(text.as_bytes()[offset] == b' ');
                    let reach = next + ruler.fit(&text[next..], width).0;
                    // A stop ends a phrase, which spares asking the model.
                    let has_stop = text.get(fitting.end..reach).is_some_and(|rest| rest.contains(['、', '。', '，']));
                    reach < text.len()
                        && !has_stop
                        && (fitting.end + 1..=reach).all(|later| breaks.at(later) != Break::Good)
                };
                return reluctant.filter(|_| too_long()).unwrap_or(offset);
            }
        }
    }
    reluctant.unwrap_or_else(|| {
        let one_less = fitting.start + ruler.fit(&text[fitting.clone()], width.saturating_sub(2)).0;
        let helps = one_less > fitting.start && breaks.breaks_kinsoku(fitting.end) && !breaks.breaks_kinsoku(one_less);
        if helps { one_less } else { fitting.end }
    })
}
