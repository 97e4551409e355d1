//! Paths such as `C:\Users\sam\.config`, in which a backslash escapes nothing.

use crate::limits;
use crate::text::last_bytes;

/// Windows itself allowed no more for a long time. It keeps a line of backslashes linear.
const PATH_BYTES: usize = 260;

/// Whether `text` starts with a drive. Who doubles its backslash has escaped the others too.
fn starts_with_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':', b'\\', rest @ ..] if letter.is_ascii_alphabetic() && !rest.starts_with(b"\\"))
}

/// As `%APPDATA%\`, `$env:HOME\` or `~\`.
fn starts_with_variable(text: &str) -> bool {
    let Some((folder, rest)) = text.split_once('\\') else { return false };
    let name = folder.strip_prefix("$env:").or_else(|| folder.strip_prefix('%')?.strip_suffix('%'));
    let is_name = |name: &str| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    (name.is_some_and(is_name) || folder == "~" && rest.starts_with(|c: char| c == '.' || c.is_alphabetic()))
        && !rest.starts_with('\\')
}

/// Whether the backslash at `byte` is in a word that starts with a drive, or with a variable for a folder.
pub fn has_backslash_at(text: &str, byte: usize) -> bool {
    let near = last_bytes(&text[..byte], PATH_BYTES);
    let end = text.ceil_char_boundary(byte + 2);
    // Nobody escapes the dot of `Program Files\.cache`, so there a path may have spaces.
    let is_hidden_name = text[byte..end].ends_with('.') && text[end..].starts_with(char::is_alphabetic);
    let ends_path = |c: char| c == '|' || c == '\n' || c.is_ascii_whitespace() && !is_hidden_name;
    let word = near.rsplit(ends_path).next().unwrap_or_default();
    // In a table, a pipe has no other way to be text.
    !text[byte..end].ends_with('|')
        && word.char_indices().any(|(offset, _)| {
            let path = &text[byte - word.len() + offset..end];
            let starts_word = !word[..offset].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '\\');
            starts_word && (starts_with_drive(path) || path.starts_with(['%', '$', '~']) && starts_with_variable(path))
        })
}

/// The path in the source of a link, of which the parser has made `url` by dropping backslashes.
pub fn as_written<'a>(url: &str, link: &'a str) -> Option<&'a str> {
    let drive = url.get(..2).filter(|drive| drive.ends_with(':'))?;
    let link = last_bytes(link, limits::SPAN_BYTES);
    let (start, _) = link.rmatch_indices(drive).find(|(start, _)| starts_with_drive(&link[*start..]))?;
    let mut wanted = url.chars().filter(|&c| c != '\\').peekable();
    let is_past_end = |c: char| c != '\\' && wanted.next_if_eq(&c).is_none();
    let path = link[start..].split(is_past_end).next()?;
    wanted.peek().is_none().then_some(path)
}
