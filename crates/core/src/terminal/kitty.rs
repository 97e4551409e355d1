//! kitty's graphics protocol.

use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;

/// Of the picture. They are 4096 in base64, which is the most for one command.
const CHUNK_BYTES: usize = 3072;
const PLACEHOLDER: char = '\u{10eeee}';

/// The combining marks that stand for 0, 1, 2 and so on after a placeholder.
const NUMBER_RANGES: &str = "
  305 30D-30E 310 312 33D-33F 346 34A-34C 350-352 357 35B 363-36F 483-487 592-595 597-599 59C-5A1 5A8-5A9 5AB-5AC 5AF
  5C4 610-617 657-65B 65D-65E 6D6-6DC 6DF-6E2 6E4 6E7-6E8 6EB-6EC 730 732-733 735-736 73A 73D 73F-741 743 745 747
  749-74A 7EB-7F1 7F3 816-819 81B-823 825-827 829-82D 951 953-954 F82-F83 F86-F87 135D-135F 17DD 193A 1A17 1A75-1A7C
  1B6B 1B6D-1B73 1CD0-1CD2 1CDA-1CDB 1CE0 1DC0-1DC1 1DC3-1DC9 1DCB-1DCC 1DD1-1DE6 1DFE 20D0-20D1 20D4-20D7 20DB-20DC
  20E1 20E7 20E9 20F0 2CEF-2CF1 2DE0-2DFF A66F A67C-A67D A6F0-A6F1 A8E0-A8F1 AAB0 AAB2-AAB3 AAB7-AAB8 AABE-AABF AAC1
  FE20-FE26 10A0F 10A38 1D185-1D189 1D1AA-1D1AD 1D242-1D244
";

/// `q=2`, since a reply would arrive as typed keys.
fn command(keys: &str, payload: &str) -> String {
    format!("\x1b_G{keys},q=2{}{payload}\x1b\\", if payload.is_empty() { "" } else { ";" })
}

/// Sends a PNG inline, which also works over SSH. With `cells`, placeholders show it in that many columns and rows.
pub fn upload(png: &[u8], id: u32, cells: Option<(u32, u32)>) -> impl Iterator<Item = String> {
    let action = cells.map_or("a=t".into(), |(cols, rows)| format!("a=T,U=1,c={cols},r={rows}"));
    png.chunks(CHUNK_BYTES).enumerate().map(move |(index, chunk)| {
        let keys = if index == 0 { format!("{action},f=100,t=d,i={id},") } else { String::new() };
        command(&format!("{keys}m={}", u8::from((index + 1) * CHUNK_BYTES < png.len())), &BASE64_STANDARD.encode(chunk))
    })
}

pub fn free(id: u32) -> String {
    command(&format!("a=d,d=I,i={id}"), "")
}

/// Each cell names its row and column, so it stays right when its neighbours are covered or scrolled away.
pub fn placeholders(row: usize, cols: usize) -> String {
    static NUMBERS: LazyLock<Vec<char>> = LazyLock::new(|| {
        let code = |hex| u32::from_str_radix(hex, 16).unwrap_or_default();
        let ranges =
            NUMBER_RANGES.split_ascii_whitespace().map(|range| range.split_once('-').unwrap_or((range, range)));
        ranges.flat_map(|(first, last)| code(first)..=code(last)).filter_map(char::from_u32).collect()
    });
    let cells = NUMBERS.get(row).map(|&row| NUMBERS.iter().take(cols).flat_map(move |&col| [PLACEHOLDER, row, col]));
    cells.into_iter().flatten().collect()
}

/// A part of an image, in pixels, over cells at the cursor.
#[derive(Default, Deserialize)]
pub struct Placement {
    id: u32,
    number: u32,
    cols: u32,
    rows: u32,
    x: u32,
    y: u32,
    width: u32,
    height: u32,
}

pub fn place(Placement { id, number, cols, rows, x, y, width, height }: &Placement) -> String {
    command(&format!("a=p,i={id},p={number},c={cols},r={rows},x={x},y={y},w={width},h={height},C=1"), "")
}

pub fn unplace(id: u32, number: u32) -> String {
    command(&format!("a=d,d=i,i={id},p={number}"), "")
}
