//! Has merman read a source, and works around a rule in which it is stricter than Mermaid.

use merman_core::{Engine, ParseOptions, ParsedDiagramRender};

/// The diagram, and the source that it was read from. The error says why Mermaid rejects it.
pub fn read(source: &str) -> Result<(ParsedDiagramRender, String), String> {
    let parse = |source: String| -> Result<_, String> {
        let parsed = Engine::new().parse_diagram_for_render_model_sync(&source, ParseOptions::strict());
        let parsed = parsed.map_err(|error| error.to_string())?.ok_or("not a Mermaid diagram")?;
        Ok((parsed, source))
    };
    parse(source.into()).or_else(|cause| with_aliases(source).and_then(|other| parse(other).ok()).ok_or(cause))
}

/// More would not fit any window, and each takes a pass over the source.
const MOST_ALIASES: usize = 60;

/// The name that a line declares, if it is one such as `Server (prod)`, which merman does not take in a message.
fn bracketed_participant(line: &str) -> Option<&str> {
    let (keyword, name) = line.trim().split_once(' ')?;
    (matches!(keyword, "participant" | "actor") && name.contains('(') && !name.contains(" as ")).then(|| name.trim())
}

fn with_aliases(source: &str) -> Option<String> {
    let mut names: Vec<_> = source.lines().filter_map(bracketed_participant).take(MOST_ALIASES).collect();
    // One name may be part of another.
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let aliased = |text: &str| {
        let with_alias = |text: String, (index, name): (usize, &&str)| text.replace(name, &format!("alias_{index}_"));
        names.iter().enumerate().fold(text.to_owned(), with_alias)
    };
    let rewrite = |line: &str| match (bracketed_participant(line), line.split_once(':')) {
        (Some(name), _) => format!("{} as {name}\n", aliased(line.trim_end())),
        (None, Some((ends, text))) if !starts_block(ends) => format!("{}:{text}\n", aliased(ends)),
        (None, None) if line.split_whitespace().next().is_some_and(|word| word.ends_with("activate")) => {
            aliased(line) + "\n"
        }
        _ => format!("{line}\n"),
    };
    (!names.is_empty()).then(|| source.lines().map(rewrite).collect())
}

/// What follows such a word is shown as it is written.
fn starts_block(line: &str) -> bool {
    const KEYWORDS: [&str; 10] = ["alt", "and", "box", "break", "critical", "else", "loop", "opt", "option", "par"];
    line.split_whitespace().next().is_some_and(|word| KEYWORDS.contains(&word))
}
