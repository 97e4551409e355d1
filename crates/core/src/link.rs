//! Where a link leads, and what its address tells.

use oxiri::{Iri, IriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

pub const WIKILINK: &str = "obsidian://advanced-uri?filepath=";

#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Destination {
    /// In the same document.
    Anchor {
        anchor: String,
    },
    /// A wikilink's page, to be looked for in the vault.
    Note {
        path: String,
        anchor: Option<String>,
    },
    File {
        path: String,
        anchor: Option<String>,
    },
    /// Safe to hand to the system opener unasked.
    Web,
    /// Any other scheme: it could start any program.
    Foreign,
}

/// Lower case. One letter before a colon is a Windows drive.
pub fn scheme(url: &str) -> Option<String> {
    let (scheme, _) = url.split_once(':')?;
    let is_scheme = scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'));
    is_scheme.then(|| scheme.to_ascii_lowercase())
}

pub fn destination(url: &str) -> Destination {
    let split = |text: &str, separator| match text.split_once(separator) {
        Some((path, anchor)) => (path.to_owned(), Some(anchor.to_owned())),
        None => (text.to_owned(), None),
    };
    if let Some(anchor) = url.strip_prefix('#') {
        return Destination::Anchor { anchor: anchor.into() };
    }
    if let Some(target) = url.strip_prefix(WIKILINK) {
        let (path, anchor) = split(target, "&heading=");
        return Destination::Note { path, anchor };
    }
    match scheme(url).as_deref() {
        Some("http" | "https" | "mailto") => Destination::Web,
        None if !url.starts_with("//") && !url.starts_with("\\\\") => {
            let (path, anchor) = split(url, "#");
            let path = path.split('?').next().unwrap_or_default();
            Destination::File { path: percent_decode_str(path).decode_utf8_lossy().into(), anchor }
        }
        _ => Destination::Foreign,
    }
}

/// Whether it may be a terminal's hyperlink, which a click opens unasked.
pub fn is_for_terminal(url: &str) -> bool {
    url.len() <= crate::limits::URL_BYTES && destination(url) == Destination::Web
}

/// The address that `reference` stands for on the page at `base`.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    const UNSAFE: &AsciiSet =
        &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');
    let encoded = |url| utf8_percent_encode(url, UNSAFE).to_string();
    Some(Iri::parse(encoded(base)).ok()?.resolve(&IriRef::parse(encoded(reference)).ok()?).ok()?.into_inner())
}

const IMAGES: [&str; 13] =
    ["png", "jpg", "jpeg", "webp", "gif", "bmp", "qoi", "ppm", "pgm", "pbm", "pnm", "svg", "apng"];
const VIDEOS: [&str; 6] = ["mp4", "webm", "mov", "avi", "mkv", "m4v"];

fn last_segment(url: &str) -> &str {
    let path = if url.contains("://") { url.split(['?', '#']).next().unwrap_or(url) } else { url };
    path.trim_end_matches('/').rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(crate) fn has_extension(url: &str, extensions: &[&str]) -> bool {
    let written = last_segment(url).rsplit_once('.').map_or("", |(_, extension)| extension);
    extensions.iter().any(|extension| extension.eq_ignore_ascii_case(written))
}

pub fn is_video_file(url: &str) -> bool {
    has_extension(url, &VIDEOS)
}

pub fn is_media_file(url: &str) -> bool {
    has_extension(url, &IMAGES) || is_video_file(url)
}

/// What to call an image that has no alt text.
pub fn file_name(url: &str) -> String {
    if url.starts_with("data:") || url.is_empty() {
        return "image".into();
    }
    percent_decode_str(last_segment(url)).decode_utf8_lossy().into_owned()
}

/// Equal for the spellings of a note's name that Obsidian takes for the same: in any case, composed or not.
pub fn name_key(name: &str) -> String {
    name.to_lowercase().replace('ς', "σ").nfc().collect()
}

/// GitHub shows such an address, alone on its line, as the video behind it.
pub fn is_attachment(url: &str) -> bool {
    url.starts_with("https://github.com/user-attachments/assets/")
}
