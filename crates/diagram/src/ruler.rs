//! Measures labels in cells, and wraps them between words.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, Default)]
pub struct Ruler {
    /// As under `ambiwidth=double`. Box-drawing characters take two cells then, so lines are drawn in ASCII.
    pub is_ambiguous_wide: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub text: String,
    pub width: usize,
}

/// A label once it is wrapped.
#[derive(Clone, Debug, Default)]
pub(crate) struct Paragraph {
    pub lines: Vec<Line>,
    pub width: usize,
}

impl Paragraph {
    pub fn height(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}

/// Japanese and Chinese have no spaces, and may break between any two letters.
fn is_han_or_kana(letter: char) -> bool {
    matches!(letter, '\u{3041}'..='\u{30fa}' | '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}')
}

/// What must stay on one line, each with the space after it.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    let mut previous = '\0';
    for (at, letter) in line.char_indices() {
        let follows_ideograph = is_han_or_kana(previous) || matches!(previous, '、' | '。' | '，');
        if previous == ' ' || follows_ideograph && is_han_or_kana(letter) {
            words.push(&line[start..at]);
            start = at;
        }
        previous = letter;
    }
    words.push(&line[start..]);
    words
}

impl Ruler {
    pub(crate) fn width(self, text: &str) -> usize {
        if text.is_ascii() {
            return text.len();
        }
        // The tables leave out the letters of ambiguous width. Too much room for a letter does no harm.
        let cells = |cluster: &str| if self.is_ambiguous_wide && !cluster.is_ascii() { 2 } else { cluster.width() };
        text.graphemes(true).map(cells).sum()
    }

    pub(crate) fn longest_word(self, text: &str) -> usize {
        text.lines().flat_map(words).map(|word| self.width(word.trim_end())).max().unwrap_or(0)
    }

    /// Keeps the label's own line breaks. A word that is wider than `width` stays whole.
    pub(crate) fn wrap(self, text: &str, width: usize) -> Paragraph {
        // The other lines may as well use the room that a long word takes, within reason.
        let width = self.longest_word(text).clamp(width, 2 * width);
        let lines: Vec<_> = text.lines().flat_map(|line| self.fill(words(line), width)).collect();
        let width = lines.iter().map(|line| line.width).max().unwrap_or(0);
        Paragraph { lines, width }
    }

    /// The lines of `text`, broken between words so that they are about `width` wide.
    pub fn lines(self, text: &str, width: usize) -> Vec<String> {
        self.wrap(text, width).lines.into_iter().map(|line| line.text).collect()
    }

    /// As `wrap`, but as narrow as that number of lines allows, so that no last word stands alone.
    pub(crate) fn wrap_evenly(self, text: &str, width: usize) -> Paragraph {
        let mut best = self.wrap(text, width);
        while best.height() > text.lines().count() && best.width > 1 {
            let narrower = self.wrap(text, best.width - 1);
            if narrower.height() > best.height() || narrower.width >= best.width {
                break;
            }
            best = narrower;
        }
        best
    }

    /// Never wider than `width`: a word that is too long for a whole line is broken.
    pub(crate) fn wrap_strictly(self, text: &str, width: usize) -> Vec<Line> {
        let fitting = |word| match self.width(str::trim_end(word)) <= width {
            true => vec![word],
            false => word.graphemes(true).collect(),
        };
        text.lines().flat_map(|line| self.fill(words(line).into_iter().flat_map(fitting).collect(), width)).collect()
    }

    fn fill(self, words: Vec<&str>, width: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut text = String::new();
        let mut used = 0;
        for word in words {
            if used > 0 && used + self.width(word.trim_end()) > width {
                lines.push(std::mem::take(&mut text));
                used = 0;
            }
            text.push_str(word);
            used += self.width(word);
        }
        lines.push(text);
        lines.iter().map(|text| self.line(text.trim())).collect()
    }

    pub(crate) fn line(self, text: &str) -> Line {
        Line { text: text.into(), width: self.width(text) }
    }
}
