//! Finds, in plain text, the notations that CommonMark lacks: bare links, wikilinks, tags, emoji names and more.

use std::ops::Range;

use linkify::{LinkFinder, LinkKind};
use memchr::memchr3;

use super::emoji;
use super::options::ParseOptions;
use super::outline::slug;
use super::tree::{Image, Length};
use crate::link::WIKILINK;
use crate::picture::is_media_file;
use crate::text::is_unspaced;

/// Searches for a closing bracket give up after this many bytes, which keeps a line of brackets linear.
const LONGEST_NAME: usize = 256;

#[derive(Debug, PartialEq)]
pub enum Notation {
    /// The text stays and becomes a link.
    Link(String),
    Wikilink {
        label: String,
        url: String,
    },
    Embed {
        label: String,
        image: Image,
    },
    /// A reference to a footnote that is defined outside the text.
    Footnote {
        label: String,
        number: usize,
    },
    Tag,
    Emoji(&'static str),
    /// `==`, and whether it could open and close a highlight.
    Highlight {
        opens: bool,
        closes: bool,
    },
    /// `%%`
    Comment {
        opens: bool,
    },
}

/// A stretch of text with no CommonMark markup in it.
pub struct Run<'a> {
    pub text: &'a str,
    /// The offsets of characters that were escaped or written as entities, ascending.
    pub escaped: &'a [usize],
    pub before: Option<char>,
    pub after: Option<char>,
    /// Links do not nest.
    pub in_link: bool,
}

impl Run<'_> {
    fn char_before(&self, at: usize) -> Option<char> {
        self.text[..at].chars().next_back().or(self.before)
    }

    fn char_at(&self, at: usize) -> Option<char> {
        self.text[at..].chars().next().or(self.after)
    }

    fn follows_word(&self, at: usize) -> bool {
        self.char_before(at).is_some_and(is_word)
    }

    fn is_escaped(&self, bytes: Range<usize>) -> bool {
        self.escaped.get(self.escaped.partition_point(|&at| at < bytes.start)).is_some_and(|at| bytes.contains(at))
    }
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn prefix_length(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// The notations of `run`, ascending and disjoint.
pub fn find(run: &Run, options: &ParseOptions) -> Vec<(Range<usize>, Notation)> {
    let bytes = run.text.as_bytes();
    let has_trigger = memchr3(b':', b'#', b'=', bytes).or_else(|| memchr3(b'%', b'[', b'@', bytes)).is_some();
    if !has_trigger && options.autolinks.is_empty() && !run.text.contains("www.") {
        return Vec::new();
    }
    let could_start =
        |&byte: &u8| matches!(byte, b':' | b'#' | b'=' | b'%' | b'[' | b'!') || !options.autolinks.is_empty();
    let mut addresses = addresses(run).into_iter().peekable();
    let mut found = Vec::new();
    let mut at = 0;
    loop {
        while addresses.next_if(|address| address.0.start < at).is_some() {}
        let end = addresses.peek().map_or(bytes.len(), |address| address.0.start);
        let other = (at..end).filter(|&at| could_start(&bytes[at]) && run.text.is_char_boundary(at)).find_map(|at| {
            let (length, notation) = notation_at(run, at, options)?;
            (!run.is_escaped(at..at + 2)).then_some((at..at + length, notation))
        });
        let Some(next) = other.or_else(|| addresses.next()) else { return found };
        at = next.0.end;
        found.push(next);
    }
}

fn notation_at(run: &Run, at: usize, options: &ParseOptions) -> Option<(usize, Notation)> {
    let rest = &run.text[at..];
    match rest.as_bytes() {
        [b'=', b'=', ..] => highlight(run, at),
        // `100%%` is a format string.
        [b'%', b'%', ..] => {
            Some((2, Notation::Comment { opens: !run.char_before(at).is_some_and(|c| c.is_ascii_digit()) }))
        }
        [b':', ..] => emoji(run, at),
        [b'[', b'^', ..] if !run.in_link => outside_footnote(rest, options),
        _ if run.in_link || run.follows_word(at) => None,
        [b'[', b'[', ..] | [b'!', b'[', b'[', ..] if run.char_before(at) != Some('[') => wikilink(rest),
        [b'#', ..] => issue(rest, options).or_else(|| autolink(rest, options)).or_else(|| tag(run, at)),
        _ => autolink(rest, options),
    }
}

/// Bare URLs and mail addresses, as GitHub links them.
fn addresses(run: &Run) -> Vec<(Range<usize>, Notation)> {
    let sign = |text: &str| ["://", "www.", "@"].into_iter().find(|sign| text.contains(sign));
    let mut found = Vec::new();
    if run.in_link || sign(run.text).is_none() {
        return found;
    }
    // CJK text touches an address on both sides, with no space.
    let is_stop = |c| matches!(c, ' ' | '\u{3000}'..='\u{303f}' | '\u{ff01}'..='\u{ff20}');
    let mut end = 0;
    for piece in run.text.split_inclusive(is_stop) {
        end += piece.len();
        let Some(sign) = sign(piece) else { continue };
        let lead = piece.split(sign).next().unwrap_or_default().trim_end_matches(|c| !is_unspaced(c)).len();
        let start = end - piece.len() + lead;
        for link in
            LinkFinder::new().url_must_have_scheme(sign != "www.").links(piece[lead..].trim_end_matches(is_stop))
        {
            let url = match link.as_str() {
                address if *link.kind() == LinkKind::Email => format!("mailto:{address}"),
                address if address.starts_with("www.") => format!("http://{address}"),
                address if ["http://", "https://", "ftp://"].iter().any(|s| address.starts_with(s)) => address.into(),
                _ => continue,
            };
            found.push((start + link.start()..start + link.end(), Notation::Link(url)));
        }
    }
    found
}

fn highlight(run: &Run, at: usize) -> Option<(usize, Notation)> {
    let (before, after) = (run.char_before(at), run.char_at(at + 2));
    let hugs = |c: Option<char>| c.is_some_and(|c| !c.is_whitespace());
    let opens = hugs(after) && after != Some('>') && !before.is_some_and(|c| is_word(c) || ")]!<".contains(c));
    let closes = hugs(before) && !after.is_some_and(is_word);
    (before != Some('=') && after != Some('=')).then_some((2, Notation::Highlight { opens, closes }))
}

fn emoji(run: &Run, at: usize) -> Option<(usize, Notation)> {
    let rest = &run.text[at + 1..];
    let name = &rest[..prefix_length(rest, |c| is_word(c) || c == '+' || c == '-')];
    let length = name.len() + 2;
    // `10:100:1` and `a::b::c` are not pictures.
    if !rest[name.len()..].starts_with(':') || run.follows_word(at) || run.char_at(at + length).is_some_and(is_word) {
        return None;
    }
    // `:tada::tada:` is two pictures, but `std::thread::` is a path.
    let in_path = run.text[..at].strip_suffix(':').is_some_and(|head| {
        let word = &head[head.trim_end_matches(is_word).len()..];
        !word.is_empty() && emoji::by_name(word).is_none()
    });
    emoji::by_name(name).filter(|_| !in_path).map(|emoji| (length, Notation::Emoji(emoji)))
}

/// The text up to the first bracket, if that is the start of `closer`.
fn bracketed<'a>(text: &'a str, closer: &str) -> Option<&'a str> {
    let end = text.bytes().take(LONGEST_NAME).position(|byte| byte == b'[' || byte == b']')?;
    (end > 0 && text[end..].starts_with(closer)).then(|| &text[..end])
}

fn wikilink(text: &str) -> Option<(usize, Notation)> {
    let opener = if text.starts_with('!') { 3 } else { 2 };
    // `[[ -f x ]]` is shell and `[[1, 2]]` is an array.
    let is_array = |inner: &str| inner.contains(',') && !inner.contains(char::is_alphabetic);
    let inner = bracketed(&text[opener..], "]]").filter(|inner| !inner.starts_with(' ') && !is_array(inner))?;
    let length = opener + inner.len() + 2;
    let (target, alias) =
        inner.split_once('|').map_or((inner, None), |(target, alias)| (target.trim(), Some(alias.trim())));
    if opener == 3 && is_media_file(target) {
        let (width, height) = alias.map_or(("", ""), |alias| alias.split_once('x').unwrap_or((alias, "")));
        let image =
            Image { url: target.into(), width: Length::parse(width), height: Length::parse(height), bytes: 0..0 };
        let label = alias.filter(|_| image.width.is_none()).unwrap_or_default().to_owned();
        return Some((length, Notation::Embed { label, image }));
    }
    let (name, url) = match target.split_once('#') {
        Some(("", heading)) => (heading.to_owned(), format!("#{}", slug(heading))),
        Some((page, heading)) => (format!("{page} > {heading}"), format!("{WIKILINK}{page}&heading={heading}")),
        None => (target.to_owned(), format!("{WIKILINK}{target}")),
    };
    let clip = if opener == 3 { "📎 " } else { "" };
    let label = format!("{clip}{}", alias.filter(|alias| !alias.is_empty()).unwrap_or(&name));
    Some((length, Notation::Wikilink { label, url }))
}

fn outside_footnote(text: &str, options: &ParseOptions) -> Option<(usize, Notation)> {
    let label = bracketed(&text[2..], "]")?;
    let number = *options.footnote_map.get(label)?;
    Some((label.len() + 3, Notation::Footnote { label: label.to_owned(), number }))
}

/// The length of the number or key that starts `text`, if it is a whole word.
fn reference_length(text: &str, alphanumeric: bool) -> Option<usize> {
    let length = prefix_length(text, |c| c.is_ascii_digit() || alphanumeric && c.is_ascii_alphabetic());
    (length > 0 && !text[length..].starts_with(is_word)).then_some(length)
}

fn issue(text: &str, options: &ParseOptions) -> Option<(usize, Notation)> {
    let base = options.repo_base_url.as_ref()?.trim_end_matches('/');
    let length = reference_length(&text[1..], false)?;
    Some((length + 1, Notation::Link(format!("{base}/issues/{}", &text[1..=length]))))
}

fn autolink(text: &str, options: &ParseOptions) -> Option<(usize, Notation)> {
    options.autolinks.iter().find_map(|rule| {
        let rest = text.strip_prefix(&rule.key_prefix)?;
        let length = reference_length(rest, rule.is_alphanumeric)?;
        Some((rule.key_prefix.len() + length, Notation::Link(rule.url_template.replace("<num>", &rest[..length]))))
    })
}

fn tag(run: &Run, at: usize) -> Option<(usize, Notation)> {
    run.char_before(at).is_none_or(char::is_whitespace).then_some(())?;
    let rest = &run.text[at + 1..];
    let name = &rest[..prefix_length(rest, |c| c.is_alphanumeric() || matches!(c, '_' | '-' | '/'))];
    name.contains(char::is_alphabetic).then_some((name.len() + 1, Notation::Tag))
}
