//! The links of an embedded note start from its own folder, and not from that of the document that shows it.

use crate::link::{Destination, WIKILINK, destination};
use crate::tree::RichText;

/// Where an embedded note is, and so where its links start from.
#[derive(Clone, Debug)]
pub struct Home {
    pub(crate) path: String,
    pub(crate) is_in_vault: bool,
}

impl Home {
    pub(super) fn redirect(&self, text: &mut RichText) {
        let folder = self.path.rsplit_once('/').map_or("", |(folder, _)| folder);
        let urls =
            text.links.iter_mut().map(|link| &mut link.url).chain(text.images.iter_mut().map(|image| &mut image.url));
        for url in urls {
            let is_relative =
                |path: &str| !path.starts_with(['/', '~']) && (!self.is_in_vault || path.starts_with('.'));
            *url = match destination(url) {
                Destination::Anchor { anchor } => format!("{WIKILINK}{}&heading={anchor}", self.path).into(),
                Destination::File { path, .. } if is_relative(&path) => format!("{folder}/{url}").into(),
                Destination::Note { path, .. } if is_relative(&path) => {
                    format!("{WIKILINK}{folder}/{}", &url[WIKILINK.len()..]).into()
                }
                _ => continue,
            };
        }
    }
}
