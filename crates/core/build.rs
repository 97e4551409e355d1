//! Writes other crates' tables as plain bytes. As they come they hold 60,000 pointers, and the loader would spend a
//! millisecond fixing them up each time the library is opened.

use std::path::PathBuf;

use budoux_phf_rs::{Model, Parser};

#[path = "src/text/phrase_key.rs"]
mod phrase_key;

/// Each weight after its key.
fn weights(model: Model) -> Vec<u8> {
    let Model { uw1, uw2, uw3, uw4, uw5, uw6, bw1, bw2, bw3, tw1, tw2, tw3, tw4, .. } = model;
    let features = [uw1, uw2, uw3, uw4, uw5, uw6, bw1, bw2, bw3, tw1, tw2, tw3, tw4].into_iter().enumerate();
    let entries = features.flat_map(|(feature, weights)| weights.entries().map(move |entry| (feature, entry)));
    let bytes = |(feature, (text, weight)): (usize, (&&str, &i16))| {
        phrase_key::key(feature, text.chars()).to_le_bytes().into_iter().chain(weight.to_le_bytes())
    };
    entries.flat_map(bytes).collect()
}

fn main() -> std::io::Result<()> {
    let names = emojis::iter().flat_map(|emoji| emoji.shortcodes().map(move |name| format!("{name} {emoji}\n")));
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or(std::io::ErrorKind::NotFound)?);
    println!("cargo::rerun-if-changed=build.rs");
    std::fs::write(folder.join("emoji.txt"), names.collect::<String>())?;
    std::fs::write(folder.join("japanese"), weights(Parser::japanese_parser().model))?;
    std::fs::write(folder.join("simplified"), weights(Parser::simplified_chinese_parser().model))?;
    std::fs::write(folder.join("traditional"), weights(Parser::traditional_chinese_parser().model))
}
