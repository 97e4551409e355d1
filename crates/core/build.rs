//! Writes the emoji names as one string. The `emojis` tables hold 45,000 pointers, and the loader would spend a
//! millisecond fixing them up each time the library is opened.

use std::path::Path;

fn main() -> std::io::Result<()> {
    let names = emojis::iter().flat_map(|emoji| emoji.shortcodes().map(move |name| format!("{name} {emoji}\n")));
    let folder = std::env::var_os("OUT_DIR").ok_or(std::io::ErrorKind::NotFound)?;
    println!("cargo::rerun-if-changed=build.rs");
    std::fs::write(Path::new(&folder).join("emoji.txt"), names.collect::<String>())
}
