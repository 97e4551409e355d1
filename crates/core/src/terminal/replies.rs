//! Tells a terminal's replies from the keys that were typed between them.

const ESCAPE: u8 = 0x1b;
const BELL: u8 = 0x07;

/// All that has come from the terminal since it was asked.
#[derive(Default)]
pub struct Heard(Vec<u8>);

/// The length of the reply that `bytes` start with, also of one that has not come in full.
fn reply_length(bytes: &[u8]) -> Option<usize> {
    match bytes {
        // A colour or a name, up to the end of the string.
        [ESCAPE, b']' | b'P', rest @ ..] => {
            let end = rest.iter().position(|&byte| byte == BELL || byte == ESCAPE);
            let length = end.map(|end| 2 + end + if rest[end] == BELL { 1 } else { 2 });
            Some(length.unwrap_or(usize::MAX).min(bytes.len()))
        }
        // The attributes, or the place of the cursor.
        [ESCAPE, b'[', rest @ ..] => match rest.iter().position(|byte| !b"?0123456789;".contains(byte)) {
            Some(end) => matches!(rest[end], b'c' | b'R').then_some(2 + end + 1),
            None => Some(bytes.len()),
        },
        _ => None,
    }
}

impl Heard {
    pub fn add(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    /// Each reply, and each byte of a key. The flag is true for a reply.
    fn parts(&self) -> impl Iterator<Item = (&[u8], bool)> {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let length = reply_length(rest);
            let (part, after) = rest.split_at_checked(length.unwrap_or(1))?;
            rest = after;
            Some((part, length.is_some()))
        })
    }

    /// Whether the attributes have come, which are asked for last.
    pub fn is_complete(&self) -> bool {
        self.parts().any(|(part, is_reply)| is_reply && part.starts_with(b"\x1b[?") && part.ends_with(b"c"))
    }

    pub fn replies(&self) -> String {
        self.parts().filter(|(_, is_reply)| *is_reply).map(|(part, _)| String::from_utf8_lossy(part)).collect()
    }

    pub fn keys(&self) -> Vec<u8> {
        self.parts().filter(|(_, is_reply)| !is_reply).map(|(part, _)| part[0]).collect()
    }
}
