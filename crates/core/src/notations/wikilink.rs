//! Obsidian's `[[Page#Heading|alias]]`, and `![[file]]` for a picture or note.

use super::picture_size::read_size;
use super::{Found, LONGEST_NAME, Meaning, Notation, ParseOptions, Prose};
use crate::link::{WIKILINK, file_name, is_media_file};
use crate::tree::{Image, heading_path, slug};

pub struct Wikilink;

/// The text up to `]]`. Brackets inside it must pair up.
fn name_in(text: &str) -> Option<&str> {
    let mut depth = 0;
    let end = text.bytes().take(LONGEST_NAME).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        !(0..=1).contains(&depth)
    })?;
    (end > 0 && text[end..].starts_with("]]")).then(|| &text[..end])
}

impl Notation for Wikilink {
    fn triggers(&self) -> &'static [u8] {
        b"[!"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let is_embedded = prose.text[at..].starts_with('!');
        let rest = prose.text[at + usize::from(is_embedded)..].strip_prefix("[[")?;
        if prose.in_link || prose.follows_word(at) || prose.char_before(at) == Some('[') {
            return None;
        }
        // `[[ -f x ]]` is shell, `[[:alpha:]]` a class of characters, and `[[1, 2]]` an array.
        let is_array = |inner: &str| inner.contains(',') && !inner.contains(char::is_alphabetic);
        let inner = name_in(rest).filter(|inner| !inner.starts_with([' ', '[', ':']) && !is_array(inner))?;
        let start = prose.text.len() - rest.len();
        let end = start + inner.len();
        let (target, alias) =
            inner.split_once('|').map_or((inner, ""), |(target, alias)| (target.trim(), alias.trim()));
        let alias_end = start + inner.trim_end().len();
        let found = |meaning, has_alias: bool, name: String| {
            let content = if has_alias {
                alias_end - alias.len()..alias_end
            } else {
                start..start + inner.split('|').next().map_or(0, |name| name.trim_end().len())
            };
            let label = Some(name).filter(|name| !has_alias && name != target);
            Some(Found { offsets: at..end + 2, content, label, meaning })
        };
        // `#frame` is for a style sheet.
        let file = target.split('#').next().unwrap_or(target);
        if is_embedded && is_media_file(file) {
            let mut image = Image { url: file.into(), ..Image::default() };
            let (label, size) = alias.rsplit_once('|').unwrap_or(("", alias));
            let label = read_size(size, &mut image).map_or(alias, |()| label.trim_end());
            let found = found(Meaning::Picture(image), !label.is_empty(), file_name(file))?;
            let content =
                if label.is_empty() { found.content } else { found.content.start..found.content.start + label.len() };
            return Some(Found { content, ..found });
        }
        let (name, url) = match target.split_once('#') {
            Some(("", id)) if id.starts_with('^') => (id.to_owned(), target.to_owned()),
            Some(("", headings)) => {
                let slugs: Vec<_> = heading_path(headings).into_iter().map(slug).collect();
                (heading_path(headings).join(" > "), format!("#{}", slugs.join("#")))
            }
            Some((page, heading)) => (
                format!("{page} > {}", heading_path(heading).join(" > ")),
                format!("{WIKILINK}{page}&heading={heading}"),
            ),
            None => (target.to_owned(), format!("{WIKILINK}{target}")),
        };
        found(Meaning::Note { url, is_embedded }, !alias.is_empty(), name)
    }
}
