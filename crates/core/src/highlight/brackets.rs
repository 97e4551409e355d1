//! A colour per depth for the brackets in code.

use std::ops::Range;

use super::Token;
use super::colours::LINE_BYTES;
use crate::style::Style;

/// Tokens for the brackets on `lines`, but for those that `syntax` puts in strings and comments.
pub fn by_depth(code: &str, lines: Range<usize>, syntax: &[Token]) -> Vec<Token> {
    let is_literal = |token: &&Token| {
        let group = token.span.style.group().to_ascii_lowercase();
        ["string", "comment", "character"].iter().any(|kind| group.contains(kind))
    };
    let mut literals = vec![Vec::new(); lines.len()];
    for token in syntax.iter().filter(|token| lines.contains(&token.line)).filter(is_literal) {
        literals[token.line - lines.start].push(token.span.bytes());
    }
    let mut depth = 0_usize;
    let mut tokens = Vec::new();
    for (line, text) in code.lines().enumerate().take(lines.end) {
        let literals = line.checked_sub(lines.start).map(|index| &literals[index]);
        for (byte, bracket) in
            text[..text.floor_char_boundary(LINE_BYTES)].match_indices(['(', '[', '{', ')', ']', '}'])
        {
            if literals.is_some_and(|literals| literals.iter().any(|literal| literal.contains(&byte))) {
                continue;
            }
            let opens = "([{".contains(bracket);
            depth = depth.saturating_sub(usize::from(!opens));
            tokens.extend(
                literals.map(|_| Token::new(line, byte..byte + 1, Style::BRACKETS[depth % Style::BRACKETS.len()])),
            );
            depth += usize::from(opens);
        }
    }
    tokens
}
