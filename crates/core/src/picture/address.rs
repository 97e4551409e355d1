//! Reads an image's address.

use percent_encoding::percent_decode_str;
use serde::Serialize;

use crate::link::{is_attachment, is_video_file, scheme};
use crate::text::safe_url;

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
    let web =
        |url: String| Address::Web { is_video: is_video_file(&url) || is_attachment(&url), url: safe_url(&url).into() };
    match scheme(url).as_deref() {
        // GitHub serves a page at a `blob` address, and rewrites it in READMEs.
        Some("https") if url.starts_with("https://github.com/") && url.split('/').nth(5) == Some("blob") => {
            web(url.replacen("/blob/", "/raw/", 1))
        }
        Some("http" | "https") => web(url.replace(' ', "%20")),
        None if url.starts_with("//") => web(format!("https:{url}")),
        Some("data") => Address::Data,
        None | Some("file") => {
            let path = url.strip_prefix("file://localhost").or_else(|| url.strip_prefix("file://")).unwrap_or(url);
            let decoded = percent_decode_str(path.split(['?', '#']).next().unwrap_or(path)).decode_utf8_lossy();
            let mut names = vec![decoded.into_owned(), path.to_owned()];
            names.dedup();
            Address::File { names }
        }
        _ => Address::Unsupported,
    }
}
