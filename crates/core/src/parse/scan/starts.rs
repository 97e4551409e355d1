//! The starts of CommonMark's blocks, as far as the scanner must know them to keep out of code.

use crate::parse::html::is_block_tag;

/// How many times the first byte of `text` repeats.
pub fn run_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == text.as_bytes()[0]).count()
}

/// After a blank line, a line that starts so ends every block but a fence or HTML.
pub fn is_plain(first: u8) -> bool {
    first.is_ascii_alphabetic() || first == b'#' || !first.is_ascii()
}

/// The backticks or tildes that open a fence.
pub fn opening_fence(content: &str) -> Option<&str> {
    let (run, info) = content.starts_with(['`', '~']).then(|| content.split_at(run_length(content)))?;
    (run.len() >= 3 && !(run.starts_with('`') && info.contains('`'))).then_some(run)
}

/// Whether `content` is `run` or more of the same.
pub fn closes_fence(content: &str, run: &str) -> bool {
    content.starts_with(run) && run_length(content) == content.len()
}

fn ends_marker(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with([' ', '\t'])
}

pub fn is_heading(content: &str) -> bool {
    content.starts_with('#') && run_length(content) <= 6 && ends_marker(&content[run_length(content)..])
}

pub fn is_rule(content: &str) -> bool {
    let mut marks = content.bytes().filter(|byte| !byte.is_ascii_whitespace());
    content.starts_with(['-', '*', '_'])
        && marks.clone().all(|byte| byte == content.as_bytes()[0])
        && marks.nth(2).is_some()
}

pub fn is_underline(content: &str) -> bool {
    content.starts_with(['-', '=']) && run_length(content) == content.len()
}

/// The bullet or number that starts an item. Fewer kinds of item can interrupt a paragraph.
pub fn item_marker(content: &str, interrupts: bool) -> Option<&str> {
    let digits = content.bytes().take(9).take_while(u8::is_ascii_digit).count();
    let signs: &[char] = if digits == 0 { &['-', '+', '*'] } else { &['.', ')'] };
    let rest = content[digits..].strip_prefix(signs).filter(|rest| ends_marker(rest))?;
    (!interrupts || !rest.is_empty() && matches!(&content[..digits], "" | "1")).then(|| &content[..=digits])
}

pub fn footnote_marker(content: &str) -> Option<&str> {
    let end = content.strip_prefix("[^")?.find(['[', ']'])? + 2;
    content[end..].starts_with("]:").then(|| &content[..end + 2])
}

fn tag_name(content: &str) -> Option<&str> {
    let rest = content.strip_prefix("</").or_else(|| content.strip_prefix('<'))?;
    let (name, after) =
        rest.split_at(rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'-').count());
    (!name.is_empty() && (ends_marker(after) || after.starts_with(['>', '/']))).then_some(name)
}

/// What ends the HTML block that starts here, if it is one that goes on past blank lines.
pub fn raw_html_end(content: &str) -> Option<&'static str> {
    let by_sign =
        [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")].into_iter().find(|ends| content.starts_with(ends.0));
    by_sign.map(|ends| ends.1).or_else(|| {
        let name = tag_name(content).filter(|_| !content.starts_with("</"))?;
        ["</pre>", "</script>", "</style>", "</textarea>"]
            .into_iter()
            .find(|end| end[2..end.len() - 1].eq_ignore_ascii_case(name))
    })
}

pub fn is_html(content: &str, interrupts: bool) -> bool {
    let is_one_tag = || content.find('>') == Some(content.len() - 1);
    tag_name(content).is_some_and(|name| is_block_tag(name) || !interrupts && is_one_tag())
}
