//! Syntax colours for code blocks. They are found a portion at a time, as a block comes on screen.

mod brackets;
mod colours;
mod grammars;

use std::ops::Range;

pub use colours::{Colours, Portion};
pub use grammars::highlight;

use crate::style::{Span, Style};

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

impl Token {
    pub fn new(line: usize, bytes: Range<usize>, style: Style) -> Self {
        Self { line, span: Span::new(bytes, style) }
    }
}
