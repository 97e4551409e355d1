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
