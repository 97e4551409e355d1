//! From a label as it is written to the words that Mermaid would show. Lines are parted by `\n`.

use std::collections::HashSet;

use merman_core::entities::decode_mermaid_entities_to_unicode;

const LONE_TAGS: [&str; 3] = ["br", "hr", "img"];
const BLOCK_TAGS: [&str; 9] = ["br", "div", "hr", "li", "p", "table", "tbody", "thead", "tr"];
const STYLING_TAGS: [&str; 18] = [
    "a", "b", "big", "center", "code", "em", "font", "i", "img", "ins", "mark", "ol", "pre", "small", "span", "strong",
    "u", "ul",
];

/// What stands for the tag that `text` starts with, and the tag's length. Other text in angle brackets is the author's
/// own and stays: `<token>`, `<a file>`, or the `<B>` of `List<B>`, for which the label has no end tag.
fn tag(text: &str, ended: &HashSet<String>) -> Option<(&'static str, usize)> {
    let end = 1 + text[1..].find(['<', '>'])?;
    let inside = text[1..end].trim_matches(['/', ' ']);
    let (name, attributes) = inside.split_once(' ').unwrap_or((inside, ""));
    let name = name.to_ascii_lowercase();
    let is_well_formed = text[end..].starts_with('>') && (attributes.is_empty() || attributes.contains('='));
    if !is_well_formed || text[1..].starts_with(' ') || !LONE_TAGS.contains(&name.as_str()) && !ended.contains(&name) {
        return None;
    }
    let is_closing = text[1..].starts_with('/');
    let stand_in = match name.as_str() {
        "sup" | "sub" if is_closing => "",
        // Without a sign, 2<sup>10</sup> would read as 210.
        "sup" => "^",
        "sub" => "_",
        "s" | "del" | "strike" => "~~",
        "td" | "th" => " ",
        name if BLOCK_TAGS.contains(&name) => "\n",
        name if STYLING_TAGS.contains(&name) => "",
        _ => return None,
    };
    Some((stand_in, end + 1))
}

fn without_tags(mut text: &str) -> String {
    let end_tags = text.split("</").skip(1).filter_map(|rest| rest.split_once('>'));
    let ended = end_tags.map(|(name, _)| name.trim().to_ascii_lowercase()).collect();
    let mut shown = String::new();
    while let Some(start) = text.find('<') {
        let (stand_in, length) = tag(&text[start..], &ended).unwrap_or(("<", 1));
        shown.push_str(&text[..start]);
        shown.push_str(stand_in);
        text = &text[start + length..];
    }
    shown + text
}

/// No control character gets through, and none that a browser would hide.
fn printable(letter: char) -> Option<char> {
    match letter {
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}' => None,
        _ if letter.is_control() => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(letter),
    }
}

fn tidy(text: &str) -> String {
    let tidy_line = |line: &str| {
        let words = line.split_whitespace().map(|word| word.chars().filter_map(printable).collect::<String>());
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    };
    text.lines().map(tidy_line).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// For text in which angle brackets are no tags, such as `List<U>`.
pub fn literal(written: &str) -> String {
    tidy(&decode_mermaid_entities_to_unicode(written))
}

pub fn plain(written: &str) -> String {
    literal(&without_tags(written))
}

pub fn on_one_line(label: &str) -> String {
    label.replace('\n', " ")
}

/// Drops each pair of `sign` that hugs some words, as the stars of `*a b*` do and those of `2 * 3 * 4` do not.
fn without_emphasis(text: &str, sign: &str) -> String {
    let is_word_at = |letter: Option<char>| letter.is_some_and(char::is_alphanumeric);
    let mut shown = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(sign) {
        shown.push_str(before);
        rest = after;
        let pair = after.split_once(sign).filter(|(inside, beyond)| {
            let is_hugged = !inside.is_empty() && inside.trim() == *inside;
            is_hugged
                && !shown.ends_with('\\')
                && !is_word_at(shown.chars().last())
                && !is_word_at(beyond.chars().next())
        });
        match pair {
            Some((inside, beyond)) => {
                shown.push_str(inside);
                rest = beyond;
            }
            None => shown.push_str(sign),
        }
    }
    shown + rest
}

/// A label in a box or on an edge, where `\n` breaks the line, `fa:fa-name` is an icon, and Markdown may be read.
pub fn of_graph(written: &str, is_markdown: bool) -> String {
    let mut text = plain(&written.replace("\\n", "\n"));
    if is_markdown {
        for sign in ["**", "__", "*", "_"] {
            text = without_emphasis(&text, sign);
        }
        text = text.replace("\\*", "*").replace("\\_", "_");
    }
    let is_icon = |word: &str| word.split_once(":fa-").is_some_and(|(set, _)| set.starts_with("fa") && set.len() <= 3);
    let without_icons = |line: &str| line.split(' ').filter(|word| !is_icon(word)).collect::<Vec<_>>().join(" ");
    let words = tidy(&text.lines().map(without_icons).collect::<Vec<_>>().join("\n"));
    if words.is_empty() { text } else { words }
}
