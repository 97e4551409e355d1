//! Syntax colours for code blocks. They are found a piece at a time, as a block comes on screen.

mod brackets;
mod grammars;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

pub use grammars::highlight;
use rustc_hash::FxHashMap;

use crate::limits;
use crate::parse::Code;
use crate::style::{Span, Style};
use crate::text::{Ruler, code_line};

const PIECE_LINES: usize = 100;

/// Tokens past this byte of a line are dropped, as Vim's `synmaxcol` does.
const LINE_BYTES: usize = 3000;

/// Coloured bytes of one line of a code block. Where tokens overlap, the later one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub line: usize,
    pub span: Span,
}

/// The name that tree-sitter knows a fence's language by.
pub fn canonical_language(written: &str) -> String {
    let lower = written.to_lowercase();
    let name = match lower.strip_prefix("diff_").map_or(lower.as_str(), |_| "diff") {
        "sh" | "shell" | "shellscript" | "zsh" => "bash",
        "js" | "jsx" | "mjs" | "cjs" | "node" => "javascript",
        "ts" => "typescript",
        "py" | "python3" => "python",
        "rb" => "ruby",
        "rs" => "rust",
        "yml" => "yaml",
        "md" => "markdown",
        "ps1" | "pwsh" => "powershell",
        "c++" | "cc" | "hpp" => "cpp",
        "c#" | "cs" | "csharp" => "c_sharp",
        "golang" => "go",
        "kt" => "kotlin",
        "viml" | "vimscript" => "vim",
        "docker" => "dockerfile",
        "makefile" => "make",
        "patch" => "diff",
        "shell-session" | "shellsession" | "sh-session" => "console",
        other => other,
    };
    name.to_owned()
}

/// Per piece and line, the spans of the line as it is shown. It is no part of a block's identity.
#[derive(Debug, Default)]
pub struct TokenCache(RefCell<FxHashMap<usize, Vec<Vec<Span>>>>);

impl PartialEq for TokenCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl TokenCache {
    pub fn for_each(&self, line: usize, visit: impl FnMut(&Span)) {
        let pieces = self.0.borrow();
        pieces
            .get(&(line / PIECE_LINES))
            .and_then(|piece| piece.get(line % PIECE_LINES))
            .into_iter()
            .flatten()
            .for_each(visit);
    }
}

/// Lines of a code block that have no colours yet.
pub struct Piece {
    pub code: Rc<Code>,
    pub lines: Range<usize>,
}

impl Piece {
    /// The pieces that `lines` of `code` still need.
    pub fn missing(code: &Rc<Code>, lines: Range<usize>) -> impl Iterator<Item = Self> {
        let is_wanted = !code.language.is_empty() && code.text.len() <= limits::HIGHLIGHT_BYTES;
        (lines.start / PIECE_LINES..lines.end.div_ceil(PIECE_LINES))
            .filter(move |index| is_wanted && !code.tokens.0.borrow().contains_key(index))
            .map(|index| Self { code: code.clone(), lines: index * PIECE_LINES..(index + 1) * PIECE_LINES })
    }

    /// Keeps `tokens` with the block. They may come from the editor, so they are checked.
    pub fn store(&self, mut tokens: Vec<Token>, rainbow_brackets: bool, ruler: &Ruler) {
        let lines: Vec<&str> = self.code.text.lines().skip(self.lines.start).take(PIECE_LINES).collect();
        if rainbow_brackets {
            tokens.extend(brackets::by_depth(&self.code.text, self.lines.clone(), &tokens));
        }
        let mut spans = vec![Vec::new(); lines.len()];
        for Token { line, span } in tokens {
            let Some(index) = line.checked_sub(self.lines.start).filter(|&index| index < lines.len()) else { continue };
            let shown = |byte: u32| {
                let end = lines[index].floor_char_boundary((byte as usize).min(LINE_BYTES));
                code_line(&lines[index][..end], ruler).len()
            };
            spans[index].extend(
                Some(Span::new(shown(span.start)..shown(span.end), span.style)).filter(|span| span.start < span.end),
            );
        }
        self.code.tokens.0.borrow_mut().insert(self.lines.start / PIECE_LINES, spans);
    }
}

impl Token {
    pub fn new(line: usize, bytes: Range<usize>, style: Style) -> Self {
        Self { line, span: Span::new(bytes, style) }
    }
}
