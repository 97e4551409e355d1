//! Math on one line: `x² + (a + b)/2`.

use rust_latex_parser::{AccentKind, EncloseKind, EqNode, MathFontKind, Node};

use super::disguise::revealed;
use super::grid::Grid;
use super::neighbours::{Place, flattened, has_operator, is_open_to_script};
use crate::text::{Script, superscript};

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Wide,
    /// For scripts and limits.
    Tight,
}

pub fn write(node: &Node, tex: &str, spacing: Spacing) -> Option<String> {
    let inner = |node| write(node, tex, spacing);
    let raised = |node| script(node, tex, Script::Raised);
    let lowered = |node| script(node, tex, Script::Lowered);
    let base = |node, script| Some(enclosed_if(is_open_to_script(node, script), inner(node)?));
    Some(match &node.kind {
        EqNode::Binom(top, bottom) => format!("C({}, {})", inner(top)?, inner(bottom)?),
        _ if let Some(grid) = Grid::of(node) => rows_of(&grid, tex, spacing)?,
        // An unknown command comes back as its own name.
        EqNode::Text(text) if text.contains('\\') || text == "&" => return None,
        // The parser makes a dot of it, but it also marks a conjugate, an optimum or a convolution.
        EqNode::Text(_) | EqNode::Op { .. } if tex.get(node.span.range()) == Some("*") => "*".into(),
        EqNode::Text(text)
        | EqNode::Op { symbol: text, .. }
        | EqNode::TextBlock(text)
        | EqNode::Middle(text)
        | EqNode::SizedDelim { delim: text, .. } => revealed(text).replace(['\n', '\t'], " "),
        EqNode::Space(points) => " ".repeat(usize::from(*points > 0.0) + usize::from(*points >= 18.0)),
        EqNode::Seq(nodes) => sequence(&flattened(nodes), tex, spacing)?,
        EqNode::Sup(under, above) => base(under, Script::Raised)? + &raised(above)?,
        EqNode::Sub(over, below) => base(over, Script::Lowered)? + &lowered(below)?,
        EqNode::SupSub(between, above, below) => {
            let is_open = is_open_to_script(between, Script::Raised) || is_open_to_script(between, Script::Lowered);
            enclosed_if(is_open, inner(between)?) + &lowered(below)? + &raised(above)?
        }
        EqNode::Frac(top, bottom) => fraction((top, inner(top)?), (bottom, inner(bottom)?)),
        EqNode::Sqrt(content) => format!("√{}", grouped(inner(content)?)),
        EqNode::Root { index, content } => {
            format!("{}√{}", superscript(&write(index, tex, Spacing::Tight)?)?, grouped(inner(content)?))
        }
        EqNode::BigOp { symbol, lower, upper } => {
            let below = lower.as_deref().map_or(Some(String::new()), lowered)?;
            format!("{symbol}{below}{}", upper.as_deref().map_or(Some(String::new()), raised)?)
        }
        EqNode::Limit { name, lower } => {
            revealed(name).into_owned() + &lower.as_deref().map_or(Some(String::new()), lowered)?
        }
        EqNode::Accent(content, kind @ (AccentKind::Bar | AccentKind::Underline)) => accented(&inner(content)?, *kind)?,
        EqNode::Accent(content, kind) => accented(&enclosed_if(has_operator(content), inner(content)?), *kind)?,
        EqNode::MathFont { kind, content } => inner(content)?.chars().map(|c| in_font(c, *kind)).collect(),
        EqNode::Delimited { left, right, content } => {
            format!("{}{}{}", revealed(left), inner(content)?, revealed(right))
        }
        EqNode::Enclose { kind: EncloseKind::Box, content } => format!("[{}]", inner(content)?),
        EqNode::Enclose { content, .. } => inner(content)?.chars().flat_map(|c| [c, '\u{338}']).collect(),
        EqNode::Brace { content, label: None, .. } | EqNode::Color { content, .. } => inner(content)?,
        // As a script, the label would be an exponent.
        EqNode::Brace { content, label: Some(label), .. } => format!("({} “{}”)", inner(content)?, inner(label)?),
        EqNode::StackRel { base, annotation: label, over } => {
            grouped(inner(base)?) + &if *over { raised(label)? } else { lowered(label)? }
        }
        _ => return None,
    })
}

fn sequence(parts: &[&Node], tex: &str, spacing: Spacing) -> Option<String> {
    let mut text = String::new();
    let mut follows_parentheses = false;
    for (index, part) in parts.iter().enumerate() {
        let place = Place { parts, index };
        let has_parentheses = place.needs_parentheses();
        let written = enclosed_if(has_parentheses, write(part, tex, spacing)?);
        let is_spaced = spacing == Spacing::Wide
            && place.follows_space(tex)
            && (!has_parentheses && !follows_parentheses || place.keeps_space_at_parentheses());
        if is_spaced || would_join(place, tex, &text, &written) {
            text.push(' ');
        }
        text += &written;
        follows_parentheses = has_parentheses;
    }
    Some(text)
}

/// Whether `written` would seem to go on with the number or the script that `text` ends in.
fn would_join(place: Place, tex: &str, text: &str, written: &str) -> bool {
    let mut ending = text.chars().rev();
    let (Some(last), Some(first)) = (ending.next(), written.chars().next()) else { return false };
    let ends_in_marked_script = matches!(ending.next(), Some('^' | '_')) && place.stands_after_script(tex);
    ends_in_marked_script && first.is_alphanumeric()
        || last.is_ascii_digit() && first.is_ascii_digit() && !place.goes_on_with_number()
        || is_script(last) && is_script(first) && is_lowered(last) == is_lowered(first)
}

fn rows_of(grid: &Grid, tex: &str, spacing: Spacing) -> Option<String> {
    let mut text = String::from(grid.left);
    for (index, row) in grid.rows.iter().enumerate() {
        for (column, cell) in row.iter().enumerate() {
            text += match column {
                0 if index == 0 => "",
                0 => "; ",
                _ if grid.has_rule_before(column) => " | ",
                _ if grid.is_aligned => " ",
                _ => ", ",
            };
            text += &write(cell, tex, spacing)?;
        }
    }
    Some(text + grid.right)
}

fn script(node: &Node, tex: &str, script: Script) -> Option<String> {
    let text = write(node, tex, Spacing::Tight)?;
    let (opener, closer) = script.marks(&text);
    Some(script.shifted(&text).unwrap_or_else(|| format!("{opener}{text}{closer}")))
}

/// Each side comes with its text.
fn fraction(top: (&Node, String), bottom: (&Node, String)) -> String {
    const DIFFERENTIALS: [char; 2] = ['d', '∂'];
    let is_derivative = top.1.starts_with(DIFFERENTIALS) && bottom.1.starts_with(DIFFERENTIALS);
    let side = |(node, text): (&Node, String)| {
        let is_differential = is_derivative && is_one_symbol(&text[text.ceil_char_boundary(1)..]);
        let is_word = matches!(node.kind, EqNode::TextBlock(_)) && text.chars().all(char::is_alphabetic);
        if is_differential || is_word { text } else { grouped(text) }
    };
    format!("{}/{}", side(top), side(bottom))
}

fn is_script(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '\u{2b0}'..='\u{36f}' | '\u{1d2c}'..='\u{1d6a}' | '\u{2070}'..='\u{209c}')
}

fn is_lowered(script: char) -> bool {
    matches!(script, '\u{1d62}'..='\u{1d6a}' | '\u{2080}'..='\u{209c}')
}

/// An absolute value or a norm, with any scripts.
fn is_between_bars(text: &str) -> bool {
    let inner = |bar: char| text.trim_end_matches(is_script).strip_prefix(bar)?.strip_suffix(bar);
    ['|', '‖'].into_iter().any(|bar| inner(bar).is_some_and(|inner| !inner.contains(bar)))
}

/// With any scripts.
fn is_one_symbol(text: &str) -> bool {
    text.chars().filter(|&c| !is_script(c)).count() <= 1
}

/// Whether its first character is a parenthesis that its last one closes.
fn is_enclosed(text: &str) -> bool {
    let mut depth = 0;
    let first_close = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    text.starts_with('(') && first_close == Some(text.len() - 1)
}

fn enclosed_if(is_needed: bool, text: String) -> String {
    if is_needed && !is_enclosed(&text) { format!("({text})") } else { text }
}

/// In parentheses, unless it is one number, symbol or absolute value, or the root of one.
fn grouped(text: String) -> String {
    let operand = text.trim_start_matches('√');
    let digits = operand.strip_prefix('-').unwrap_or(operand);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    enclosed_if(!is_number && !is_one_symbol(operand) && !is_between_bars(operand), text)
}

fn accented(text: &str, kind: AccentKind) -> Option<String> {
    let mark = match kind {
        AccentKind::Hat => '\u{302}',
        AccentKind::Tilde => '\u{303}',
        AccentKind::Bar => return Some(text.chars().flat_map(|c| [c, '\u{305}']).collect()),
        AccentKind::Dot => '\u{307}',
        AccentKind::DoubleDot => '\u{308}',
        AccentKind::Vec => '\u{20d7}',
        AccentKind::Underline => return Some(text.chars().flat_map(|c| [c, '\u{332}']).collect()),
        AccentKind::LeftArrow => '\u{20d6}',
        AccentKind::LeftRightArrow => '\u{20e1}',
        AccentKind::TripleDot => '\u{20db}',
        AccentKind::Acute => '\u{301}',
        AccentKind::Grave => '\u{300}',
        AccentKind::Breve => '\u{306}',
        AccentKind::Check => '\u{30c}',
        AccentKind::Ring => '\u{30a}',
        _ => return None,
    };
    (!text.is_empty()).then(|| format!("{text}{mark}"))
}

/// Only alphabets that change a letter's meaning are mapped; terminal fonts draw the others badly.
fn in_font(c: char, kind: MathFontKind) -> char {
    let (capital_a, plain, special) = match kind {
        MathFontKind::Blackboard => (0x1d538, "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
        MathFontKind::Calligraphic => (0x1d49c, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"),
        MathFontKind::Fraktur => (0x1d504, "CHIRZ", "ℭℌℑℜℨ"),
        _ => return c,
    };
    let regular = || char::from_u32(capital_a + c as u32 - 'A' as u32);
    let mapped = || plain.find(c).map_or_else(regular, |index| special.chars().nth(index));
    c.is_ascii_uppercase().then(mapped).flatten().unwrap_or(c)
}
