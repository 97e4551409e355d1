//! MkDocs' `!!! note "Title"`, `??? note` and `=== "Tab"`, each over an indented body.

use super::shared::lower::{Shape, is_callout_kind};
use super::{
    Claim, Claimed, Dialects, Found, Graded, Meaning, Notation, ParseOptions, Prose, Reader, Spot, split_name, unquoted,
};
use crate::parse::assemble::Container;
use crate::style::Style;

const BODY_INDENT: usize = 4;
const ICON_SETS: [&str; 6] =
    ["material-", "octicons-", "simple-", "fontawesome-brands-", "fontawesome-regular-", "fontawesome-solid-"];

pub struct MkDocs;

struct Head<'a> {
    marker: &'a str,
    kind: &'a str,
    title: Option<&'a str>,
    is_quoted: bool,
}

fn head(line: &str) -> Option<Head<'_>> {
    let marker = ["!!!", "???+", "???", "===!+", "===+!", "===+", "===!", "==="]
        .into_iter()
        .find(|marker| line.starts_with(marker))?;
    let words = line[marker.len()..].trim_ascii_start();
    let (kind, rest) = split_name(words);
    let mut rest = rest.trim_ascii_start();
    // These classes float it beside the text.
    for class in ["inline end", "inline"] {
        if let Some(after) = rest.strip_prefix(class).filter(|after| after.is_empty() || after.starts_with(" \"")) {
            rest = after.trim_ascii_start();
        }
    }
    let quoted = unquoted(rest);
    // In `!!! what a day`, the first word is no more a name than the others.
    let unquoted_title = if is_callout_kind(kind) { rest } else { words };
    let is_strict = if marker.starts_with('=') {
        kind.is_empty() && quoted.is_some()
    } else {
        !kind.is_empty() || quoted.is_some()
    };
    is_strict.then_some(Head {
        marker,
        kind,
        title: quoted.or(Some(unquoted_title).filter(|_| !rest.is_empty())),
        is_quoted: quoted.is_some(),
    })
}

impl Notation for MkDocs {
    fn line_starts(&self) -> &'static [u8] {
        b"!?="
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let head = head(spot.line)?;
        let indent = spot.later_lines().find(|line| !line.text.is_empty()).map_or(0, |line| line.indent);
        let width = if indent >= 2 {
            Some(indent.min(BODY_INDENT))
        } else {
            (head.is_quoted && (is_callout_kind(head.kind) || head.kind.is_empty() && !spot.in_paragraph))
                .then_some(BODY_INDENT)
        };
        Claim::Indents(spot.line.len(), width?).unmistakable(Dialects::MKDOCS)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let Some(Head { marker, kind, title, .. }) = head(&reader.text[bytes.clone()]) else { return };
        let collapsed = marker.starts_with('?').then_some(marker == "???");
        let kind = if kind.is_empty() { "note" } else { kind };
        reader.open_body(
            if marker.starts_with('=') { Shape::TAB } else { Shape::Callout { kind, collapsed } },
            bytes,
            title,
        );
        if let Some(Container::Callout(callout)) = reader.tree.containers().next() {
            callout.is_untitled = title == Some("") && collapsed.is_none();
        }
    }

    fn triggers(&self) -> &'static [u8] {
        b":"
    }

    /// An icon such as `:material-check:` is shown by its name.
    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let rest = ICON_SETS.iter().find_map(|set| prose.text[at + 1..].strip_prefix(set))?;
        let (name, after) = split_name(rest);
        let end = prose.text.len() - after.strip_prefix(':').filter(|_| !name.is_empty())?.len();
        let name = name.trim_end_matches("-24").trim_end_matches("-16");
        Some(Found { label: Some(format!("[{name}]")), ..Found::bare(at..end, Meaning::Styled(Style::MUTED)) })
    }
}
