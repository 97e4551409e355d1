//! Plain text as Markdown that shows just that text.

/// A line break stays one, and so does the indentation after it.
pub fn literal(text: &str) -> String {
    let mut markdown = String::with_capacity(text.len() * 2);
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        let words = line.trim_start_matches(' ');
        markdown.extend(std::iter::repeat_n("&nbsp;", if words.is_empty() { 0 } else { line.len() - words.len() }));
        for character in words.chars() {
            // Entities, since `\(` and `\[` would start math.
            match character {
                _ if character.is_ascii_punctuation() => markdown += &format!("&#{};", u32::from(character)),
                _ => markdown.push(character),
            }
        }
        if let Some(next) = lines.peek() {
            markdown += if words.is_empty() || next.trim().is_empty() { "\n" } else { "\\\n" };
        }
    }
    markdown
}

/// Markdown that shows `text` as a block of code, which keeps every space and tab.
pub fn fenced(text: &str, language: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let name = language.split(|c: char| !c.is_ascii_alphanumeric() && !"_+#.-".contains(c)).next().unwrap_or_default();
    format!("{fence}{name}\n{}\n{fence}", text.strip_suffix('\n').unwrap_or(text))
}
