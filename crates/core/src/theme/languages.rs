//! Nerd Font icons for code blocks, for when no icon plugin has one.

use crate::highlight::canonical_language;

pub fn icon(language: &str) -> char {
    match canonical_language(language).as_str() {
        "bash" | "fish" | "console" | "powershell" => '\u{e795}',
        "c" => '\u{e61e}',
        "cpp" => '\u{e61d}',
        "css" | "scss" => '\u{e749}',
        "diff" => '\u{f440}',
        "dockerfile" => '\u{f0868}',
        "go" => '\u{e627}',
        "html" | "xml" => '\u{e736}',
        "java" => '\u{e738}',
        "javascript" => '\u{e60c}',
        "json" | "jsonc" => '\u{e60b}',
        "lua" => '\u{e620}',
        "markdown" => '\u{f48a}',
        "php" => '\u{e608}',
        "python" => '\u{e606}',
        "ruby" => '\u{e791}',
        "rust" => '\u{e7a8}',
        "sql" => '\u{e706}',
        "toml" | "yaml" | "ini" => '\u{e615}',
        "typescript" | "tsx" => '\u{e628}',
        "vim" => '\u{e62b}',
        _ => '\u{f121}',
    }
}
