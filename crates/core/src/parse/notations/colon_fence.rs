//! `:::note Title` up to `:::`, as Qiita, Zenn, Docusaurus and VitePress write callouts and folds.

use super::{Claim, Notation, Reader, Verbatim};
use crate::parse::assemble::{Container, Owner};
use crate::parse::position::Extent;
use crate::parse::tree::Callout;

pub struct ColonFence;

impl Notation for ColonFence {
    fn line_start(&self) -> Option<&'static str> {
        Some(":::")
    }

    fn claim(&self, line: &str, open: &mut usize) -> Option<Claim> {
        *open = match line.trim_start_matches(':').trim_start() {
            "" => open.checked_sub(1)?,
            name => name.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(*open + 1)?,
        };
        Some(Claim::Line)
    }

    fn claimed(&self, block: &Verbatim, reader: &mut Reader) {
        let bytes = block.bytes.clone();
        let line = reader.text[bytes.clone()].trim_start_matches(':').trim_start();
        if line.is_empty() {
            return reader.tree.close_tag(&[":::"], &[], bytes);
        }
        let (name, rest) = line.split_at(super::prefix_length(line, |c| c.is_ascii_alphanumeric() || c == '-'));
        let rest = rest.trim_start();
        let brackets = usize::from(rest.starts_with('[') && rest.ends_with(']'));
        let title = bytes.end - rest.len() + brackets..bytes.end - brackets;
        let callout = |kind: &str| Container::Callout(Box::new(Callout { kind: kind.into(), ..Callout::default() }));
        let no_title = bytes.end..bytes.end;
        let (container, title) = match (name.to_lowercase().as_str(), &reader.text[title.clone()]) {
            ("details", _) => (Container::Details(Box::default()), title),
            ("note" | "message", "warn" | "warning") => (callout("warning"), no_title),
            ("note" | "message", "alert") => (callout("caution"), no_title),
            ("note" | "message", "info") => (callout("note"), no_title),
            ("message", _) => (callout("note"), title),
            (other, _) => (callout(other), title),
        };
        reader.tree.open(container, Owner::Tag(":::"), Extent::opening(bytes.clone()));
        reader.read_title(Extent::new(bytes, title));
    }
}
