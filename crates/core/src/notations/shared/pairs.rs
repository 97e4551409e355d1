//! Lists of `word`, `"text"` and `key=value`, as tags, shortcodes, attributes and fences have them.

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    /// Empty for a value that stands alone.
    pub key: &'a str,
    /// Without its quotes or brackets.
    pub value: &'a str,
    pub is_quoted: bool,
}

/// The length of the quoted or bracketed value that `text` starts with.
pub fn value_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (opener, closer) = match *bytes.first()? {
        b'{' => (b'{', b'}'),
        b'[' => (b'[', b']'),
        quote @ (b'"' | b'\'' | b'`') => (quote, quote),
        _ => return None,
    };
    let (mut depth, mut in_template, mut at) = (1, false, 1);
    while depth > 0 {
        match *bytes.get(at)? {
            b'\\' => at += 1,
            // The brackets in JavaScript's template strings need not pair up.
            b'`' if opener == b'{' => in_template = !in_template,
            byte if byte == closer && !in_template => depth -= 1,
            byte if byte == opener && !in_template => depth += 1,
            _ => {}
        }
        at += 1;
    }
    Some(at)
}

pub fn pairs(mut text: &str) -> impl Iterator<Item = Pair<'_>> + Clone {
    let is_gap = |c: char| c.is_ascii_whitespace() || c == ',';
    // After one value that never ends, looking for the ends of others would take quadratic time.
    let mut is_sound = true;
    std::iter::from_fn(move || {
        text = Some(text.trim_start_matches(is_gap)).filter(|rest| !rest.is_empty())?;
        let name = text.find(|c| is_gap(c) || "=\"'`{[".contains(c)).unwrap_or(text.len());
        let (key, rest) = text[name..]
            .trim_start_matches(' ')
            .strip_prefix('=')
            .filter(|_| name > 0)
            .map_or(("", text), |rest| (&text[..name], rest.trim_start_matches(' ')));
        let enclosed = is_sound.then(|| value_length(rest)).flatten();
        is_sound &= enclosed.is_some() || !rest.starts_with(['"', '\'', '`', '{', '[']);
        let length = enclosed.unwrap_or_else(|| rest.find(is_gap).unwrap_or(rest.len()));
        text = &rest[length..];
        Some(Pair {
            key,
            value: enclosed.map_or(&rest[..length], |_| &rest[1..length - 1]),
            is_quoted: enclosed.is_some(),
        })
    })
}

/// The value of the first of `keys` that `text` has.
pub fn value_of<'a>(text: &'a str, keys: &[&str]) -> Option<&'a str> {
    keys.iter().find_map(|key| pairs(text).find(|pair| pair.key == *key)).map(|pair| pair.value)
}

/// The values that stand alone.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    pairs(text).filter(|pair| pair.key.is_empty()).map(|pair| pair.value)
}

pub fn is_true(value: &str) -> bool {
    value.eq_ignore_ascii_case("true")
}
