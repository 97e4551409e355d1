//! `:::note Title` up to `:::`, as Qiita, Zenn, Docusaurus and VitePress write callouts and folds.

use super::shared::lower::Shape;
use super::{Claim, Claimed, Ending, Notation, Reader, Spot, prefix_length};

pub struct ColonFence;

/// The name, and what follows it.
fn head(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix(":::")?.trim_start_matches(':').trim_start();
    let name = prefix_length(line, |c| c.is_ascii_alphanumeric() || c == '-');
    line.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| line.split_at(name))
}

impl Notation for ColonFence {
    fn line_starts(&self) -> &'static [u8] {
        b":"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Claim<'a>> {
        let (_, rest) = head(spot.line)?;
        // mkdocstrings names an object, as in `::: package.Class`, over indented options and with no end.
        if rest.starts_with(['.', '_']) && !rest.contains(' ') {
            let options = spot.later_lines().take_while(|line| line.indent >= 2 && !line.text.is_empty());
            return Some(Claim::Block(options.last().map_or(spot.line.len(), |line| line.end())));
        }
        Some(Claim::Opens(spot.line.len(), Ending::Fence(":::")))
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        let Some((name, rest)) = reader.text[bytes.clone()].lines().next().and_then(head) else { return };
        if !has_body {
            return reader.tree.text.push_label(&[name, rest].concat(), None, bytes);
        }
        let (rest, attributes) = rest
            .rsplit_once('{')
            .filter(|(before, after)| {
                after.ends_with('}') && (before.ends_with(']') || before.is_empty() || *after == "open}")
            })
            .unwrap_or((rest, ""));
        let rest = rest.trim();
        let title = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(rest);
        let (shape, title) = match (name.to_lowercase().as_str(), title) {
            ("details", _) => (Shape::Fold { open: attributes == "open}" }, Some(title)),
            ("v-pre" | "raw", "") => (Shape::PLAIN, None),
            ("note" | "message", "warn" | "warning") => (Shape::callout("warning"), None),
            ("note" | "message", "alert") => (Shape::callout("caution"), None),
            ("note" | "message", "info") => (Shape::callout("note"), None),
            ("message", _) => (Shape::callout("note"), Some(title)),
            _ => (Shape::callout(name), Some(title)),
        };
        reader.open_body(shape, bytes, title);
    }
}
