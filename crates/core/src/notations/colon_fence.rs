//! `:::note Title` up to `:::`, as Qiita, Zenn, Docusaurus and VitePress write callouts and folds, and
//! Azure DevOps a diagram.

use super::shared::colons;
use super::shared::lower::{Shape, is_callout_kind, option};
use super::shared::pairs::{pairs, value_of, words};
use super::shared::remarks::{is_wording, remarks};
use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, prefix_length};
use crate::tree::{Code, Extent};

const FENCE: &str = ":::";

pub struct ColonFence;

fn is_diagram(name: &str, rest: &str) -> bool {
    name == "mermaid" && rest.trim_ascii().is_empty()
}

/// The name, and what follows it.
fn head(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix(FENCE)?.trim_start_matches(':').trim_start();
    let name = prefix_length(line, |c| c.is_ascii_alphanumeric() || c == '-');
    line.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| line.split_at(name))
}

/// What comes before the `{…}` at the end, and what is in it. Braces after a title of bare words are part of that.
fn split_attributes(rest: &str) -> (&str, &str) {
    let braced = rest.strip_suffix('}').and_then(|rest| rest.rsplit_once('{'));
    let is_list =
        |(before, list): &(&str, &str)| before.ends_with(']') || before.trim_ascii().is_empty() || *list == "open";
    braced.filter(is_list).unwrap_or((rest, ""))
}

impl Notation for ColonFence {
    fn line_starts(&self) -> &'static [u8] {
        b":"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (name, rest) = head(spot.line)?;
        // Azure DevOps writes a diagram so, and its body is no Markdown.
        if is_diagram(name, rest) {
            let is_end = |line: &str| line.starts_with(FENCE) && line.trim_start_matches(':').is_empty();
            let length = spot.through(FENCE, true, |line| is_end(line).then_some(line.len()))?;
            return Claim::Block(length).unmistakable(Dialects::NONE);
        }
        // mkdocstrings names an object, as in `::: package.Class`, over indented options and with no end.
        if rest.starts_with(['.', '_']) && !rest.contains(' ') {
            let is_option = |text: &str| option(text).is_some() || text.starts_with("- ");
            let options = spot.later_lines().take_while(|line| line.indent >= 2 && is_option(line.text));
            return Claim::Block(options.last().map_or(spot.line.len(), |line| line.end())).in_place();
        }
        colons::opens(spot, spot.line.len())?.unmistakable(Dialects::NONE)
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        let line = reader.text[bytes.clone()].lines().next().unwrap_or_default();
        let Some((name, rest)) = head(line) else { return };
        if is_diagram(name, rest) {
            let body_end = bytes.start + reader.text[bytes.clone()].trim_end_matches(':').len();
            let extent = Extent::new(bytes.clone(), bytes.start + line.len()..body_end);
            return reader.push_code(extent, Code { language: name.into(), ..Code::default() });
        }
        if !has_body {
            return reader.tree.text.push_label(&[name, rest].concat(), None, bytes);
        }
        let (rest, attributes) = split_attributes(rest);
        let rest = rest.trim();
        let title = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(rest);
        let title =
            if title.is_empty() { value_of(attributes, &["title", "label"]).unwrap_or_default() } else { title };
        let (shape, title) = match (name.to_lowercase().as_str(), title) {
            ("details", _) => (Shape::Fold { open: words(attributes).any(|word| word == "open") }, Some(title)),
            ("v-pre" | "raw", "") => (Shape::PLAIN, None),
            ("note" | "message", "warn" | "warning") => (Shape::callout("warning"), None),
            ("note" | "message", "alert") => (Shape::callout("caution"), None),
            ("note" | "message", "info") => (Shape::callout("note"), None),
            ("message", _) => (Shape::callout("note"), Some(title)),
            // In `::: a line of words`, the first is no more a name than the others.
            _ if !is_callout_kind(name) && line.contains(":: ") && title == rest && attributes.is_empty() => {
                (Shape::callout(name), Some(line.trim_start_matches(':')).filter(|_| !title.is_empty()))
            }
            _ => (Shape::callout(name), Some(title)),
        };
        reader.open_body(shape, bytes.clone(), title);
        reader.push_remarks(&remarks(pairs(attributes).filter(|pair| is_wording(pair.key)), &[title]), &bytes);
    }
}
