//! Reads an image's address.

use percent_encoding::percent_decode_str;
use serde::Serialize;

use crate::link::scheme;
use crate::text::safe_url;

const IMAGES: [&str; 13] =
    ["png", "jpg", "jpeg", "webp", "gif", "bmp", "qoi", "ppm", "pgm", "pbm", "pnm", "svg", "apng"];
const VIDEOS: [&str; 6] = ["mp4", "webm", "mov", "avi", "mkv", "m4v"];

fn last_segment(url: &str) -> &str {
    let path = if url.contains("://") { url.split(['?', '#']).next().unwrap_or(url) } else { url };
    path.trim_end_matches('/').rsplit(['/', '\\']).next().unwrap_or(path)
}

fn has_extension(url: &str, extensions: &[&str]) -> bool {
    let written = last_segment(url).rsplit_once('.').map_or("", |(_, extension)| extension);
    extensions.iter().any(|extension| extension.eq_ignore_ascii_case(written))
}

pub fn is_media_file(url: &str) -> bool {
    has_extension(url, &IMAGES) || has_extension(url, &VIDEOS)
}

/// What to call an image that has no alt text.
pub fn file_name(url: &str) -> String {
    if url.starts_with("data:") || url.is_empty() {
        return "image".into();
    }
    percent_decode_str(last_segment(url)).decode_utf8_lossy().into_owned()
}

/// GitHub shows such an address, alone on its line, as the video behind it.
pub fn is_attachment(url: &str) -> bool {
    url.starts_with("https://github.com/user-attachments/assets/")
}

pub fn is_badge(url: &str) -> bool {
    const HOSTS: [&str; 8] = [
        "shields.io/",
        "badgen.net/",
        "travis-ci.",
        "codecov.io/",
        "coveralls.io/",
        "appveyor.com/",
        "circleci.com/",
        "deps.rs/",
    ];
    scheme(url).is_some_and(|scheme| scheme != "data")
        && (url.contains("badge") || HOSTS.iter().any(|host| url.contains(host)))
}

/// Where an image's bytes are.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Address {
    Web {
        url: String,
        is_video: bool,
    },
    Data,
    /// The names to try, in order.
    File {
        names: Vec<String>,
    },
    Unsupported,
}

pub fn address(url: &str) -> Address {
    let web = |url: String| Address::Web {
        is_video: has_extension(&url, &VIDEOS) || is_attachment(&url),
        url: safe_url(&url).into(),
    };
    match scheme(url).as_deref() {
        // GitHub serves a page at a `blob` address, and rewrites it in READMEs.
        Some("https") if url.starts_with("https://github.com/") && url.split('/').nth(5) == Some("blob") => {
            web(url.replacen("/blob/", "/raw/", 1))
        }
        Some("http" | "https") => web(url.replace(' ', "%20")),
        None if url.starts_with("//") => web(format!("https:{url}")),
        Some("data") => Address::Data,
        // A UNC path would reach the network on Windows.
        None | Some("file") if !url.starts_with("\\\\") && !url.starts_with("file:////") => {
            let path = url.strip_prefix("file://").unwrap_or(url);
            let decoded = percent_decode_str(path.split(['?', '#']).next().unwrap_or(path)).decode_utf8_lossy();
            let mut names = vec![decoded.into_owned(), path.to_owned()];
            names.dedup();
            Address::File { names }
        }
        _ => Address::Unsupported,
    }
}
