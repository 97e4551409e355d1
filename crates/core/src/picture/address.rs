//! Reads an image's address.

use percent_encoding::percent_decode_str;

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
