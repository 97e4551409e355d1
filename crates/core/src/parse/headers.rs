//! The one-line headers that configure a block: a callout's `[!type]`, a `:::` line and a fence's info string.

use super::tree::{Callout, Code};
use crate::text::printable;

/// The callout that `text` starts with, and the bytes that its marker takes.
pub fn callout(text: &str) -> Option<(Callout, usize)> {
    let rest = text.strip_prefix("[!")?;
    let (kind, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_')?);
    // Obsidian allows metadata after a bar.
    let metadata = if rest.starts_with('|') { rest.find([']', '\n'])? } else { 0 };
    let rest = rest[metadata..].strip_prefix(']').filter(|rest| !kind.is_empty() && !rest.starts_with(['(', '[']))?;
    let collapsed = rest.starts_with(['+', '-']).then(|| rest.starts_with('-'));
    let length = text.len() - rest.len() + usize::from(collapsed.is_some());
    Some((Callout { kind: kind.to_lowercase(), collapsed, ..Callout::default() }, length))
}

pub enum Directive<'a> {
    Callout { kind: String, title: &'a str },
    Details { title: &'a str },
    End,
}

/// A `:::` line, as Qiita, Zenn, Docusaurus and VitePress write it.
pub fn directive(line: &str) -> Directive<'_> {
    let line = line.trim_start_matches(':').trim();
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(line.len()));
    let rest = rest.trim();
    let title = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(rest);
    let (kind, title) = match (name.to_lowercase().as_str(), title) {
        ("", _) => return Directive::End,
        ("details", _) => return Directive::Details { title },
        ("note" | "message", "warn" | "warning") => ("warning".into(), ""),
        ("note" | "message", "alert") => ("caution".into(), ""),
        ("note" | "message", "info") => ("note".into(), ""),
        ("message", _) => ("note".into(), title),
        (other, _) => (other.into(), title),
    };
    Directive::Callout { kind, title }
}

/// An empty code block for `lang`, `lang:file`, `lang title="file"`, `{lang}` or `lang,flags`.
pub fn fenced_code(info: &str) -> Code {
    let info = printable(info);
    let (first, attributes) = info.trim().split_once(' ').unwrap_or((info.trim(), ""));
    let (language, file) = first.split_once(':').unwrap_or((first, ""));
    let language = language.trim_start_matches(['{', '.']).split([',', '{', '}']).next().unwrap_or_default();
    let titled = attributes.split_once("title=\"").and_then(|(_, rest)| rest.split('"').next());
    Code { language: language.into(), title: titled.unwrap_or(file).into(), fenced: true, ..Code::default() }
}
