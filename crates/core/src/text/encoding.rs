//! Bytes to text, where nobody has said how they are encoded or where we cannot let the editor decide.
//!
//! The editor falls back to Latin-1 at the first byte that is not UTF-8, which spoils every other letter of the file.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

/// How much of the start tells text from other data.
const SAMPLE_BYTES: usize = 8000;
/// Enough for a guess, which takes a tenth of a second for each megabyte.
const GUESS_BYTES: usize = 200_000;

#[derive(Debug, PartialEq)]
pub enum Decoded {
    Text(String),
    Binary,
    /// Text in some older encoding.
    Unknown,
}

/// By a byte-order mark, else by the `declared` charset, else by what the bytes can only be.
pub fn decode(bytes: &[u8], declared: Option<&str>) -> Decoded {
    if let Some(text) = utf32(bytes) {
        return Decoded::Text(text);
    }
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let declared = declared.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(declared).or_else(|| unmarked_utf16(sample));
    match known {
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => {
            Decoded::Text(encoding.decode(bytes).0.into())
        }
        _ if is_binary(sample) => Decoded::Binary,
        Some(encoding) => Decoded::Text(encoding.decode(bytes).0.into()),
        None if let Some(text) = iso_2022_jp(bytes) => Decoded::Text(text),
        None if is_nearly_utf8(bytes) => Decoded::Text(UTF_8.decode(bytes).0.into()),
        None => Decoded::Unknown,
    }
}

/// The text in the likeliest of the older encodings, and the name of that.
pub fn guess(bytes: &[u8]) -> (String, &'static str) {
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(SAMPLE_BYTES);
    let end = bytes.len().min(start + GUESS_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    (encoding.decode_without_bom_handling(bytes).0.into(), encoding.name())
}

/// Its mark starts as that of UTF-16 does.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (mark, units) = bytes.as_chunks::<4>().0.split_first()?;
    let read = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|read| read(*mark) == 0xfeff)?;
    Some(units.iter().map(|unit| char::from_u32(read(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Its bytes are all ASCII, and so would pass for UTF-8. These sequences switch to its sets of two bytes.
fn iso_2022_jp(bytes: &[u8]) -> Option<String> {
    let has_switch = [b"\x1b$B", b"\x1b$@"].iter().any(|switch| memchr::memmem::find(bytes, *switch).is_some());
    (has_switch && bytes.is_ascii()).then(|| ISO_2022_JP.decode_without_bom_handling(bytes).0.into())
}

/// Markdown in any language has spaces, line ends and marks, and each of those has a zero on the same side.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let units = sample.as_chunks::<2>().0;
    let is_likely = |encoding: &&'static Encoding| {
        let read = if *encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
        let count = |test: fn(u16) -> bool| units.iter().filter(|unit| test(read(**unit))).count();
        let has_controls = count(|unit| u8::try_from(unit).is_ok_and(is_control)) > 0;
        units.len() >= 2 && !has_controls && count(|unit| unit < 0x80) * 20 >= units.len()
    };
    [UTF_16LE, UTF_16BE].into_iter().filter(|_| sample.contains(&0)).find(is_likely)
}

/// But for white space, and the escape of coloured output.
fn is_control(byte: u8) -> bool {
    byte < b' ' && !b"\t\n\x0b\x0c\r\x1b".contains(&byte)
}

/// A text with one stray zero is still a text.
fn is_binary(sample: &[u8]) -> bool {
    sample.contains(&0) && sample.iter().filter(|&&byte| is_control(byte)).count() * 100 > sample.len()
}

/// Without the start of a character that the end has cut short.
fn without_cut_character(bytes: &[u8]) -> &[u8] {
    let cut = bytes[bytes.len().saturating_sub(3)..].utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let whole = &bytes[..bytes.len() - cut.len()];
    let is_unfinished = str::from_utf8(cut).is_err_and(|error| error.error_len().is_none());
    // `café` in Latin-1 ends in such a byte too. These start accented letters, quotes and emoji, and end few words.
    let is_usual_start = matches!(cut, [0xc2 | 0xc3 | 0xe2 | 0xf0]);
    let may_be_letter = cut.len() == 1 && !is_usual_start && whole.last().is_some_and(u8::is_ascii_alphabetic);
    if is_unfinished && !may_be_letter { whole } else { bytes }
}

/// Other encodings seldom form a valid sequence by chance, and never as often as an invalid one.
fn is_nearly_utf8(bytes: &[u8]) -> bool {
    let bytes = without_cut_character(bytes);
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut valid, mut invalid) = (0, 0);
    for word in bytes.split(u8::is_ascii).filter(|word| !word.is_empty()) {
        let faults = word.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
        let characters: usize = word.utf8_chunks().map(|chunk| chunk.valid().chars().count()).sum();
        // One in five characters of GBK or EUC is valid by chance, so a faulty word of their shape proves nothing.
        let has_shape_of_pairs = word.len().is_multiple_of(2) && word.iter().all(|byte| (0xa1..=0xfe).contains(byte));
        valid += if faults > 0 && has_shape_of_pairs { 0 } else { characters };
        invalid += faults;
    }
    invalid <= 1 && valid >= invalid || valid >= 2 * invalid
}
