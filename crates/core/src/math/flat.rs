//! Math on one line: `x² + (a + b)/2`.

use rust_latex_parser::{AccentKind, EncloseKind, EqNode, MathFontKind, Node};

use super::{grid, is_slash, is_spaced};
use crate::text::{subscript, superscript};

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Wide,
    /// For scripts and limits.
    Tight,
}

pub fn write(node: &Node, tex: &str, spacing: Spacing) -> Option<String> {
    let inner = |node| write(node, tex, spacing);
    let raised = |node| script(node, tex, '^');
    let lowered = |node| script(node, tex, '_');
    if let Some(grid) = grid(node) {
        let between = if grid.is_aligned { " " } else { ", " };
        let row = |row: &Vec<&Node>| {
            Some(row.iter().map(|cell| write(cell, tex, spacing)).collect::<Option<Vec<_>>>()?.join(between))
        };
        let rows = grid.rows.iter().map(row).collect::<Option<Vec<_>>>()?;
        return Some(format!("{}{}{}", grid.left, rows.join("; "), grid.right));
    }
    Some(match &node.kind {
        // An unknown command comes back as its own name.
        EqNode::Text(text) if text.contains('\\') || text == "&" => return None,
        // The parser takes the letters `pi` for `\pi`.
        EqNode::Text(text) => {
            let letters =
                tex.get(node.span.range()).filter(|written| written.bytes().all(|byte| byte.is_ascii_alphabetic()));
            letters.filter(|written| !written.is_empty()).unwrap_or(text).to_owned()
        }
        EqNode::Op { symbol: text, .. }
        | EqNode::TextBlock(text)
        | EqNode::Middle(text)
        | EqNode::SizedDelim { delim: text, .. } => text.replace(['\n', '\t'], " "),
        EqNode::Space(points) => " ".repeat(usize::from(*points > 0.0) + usize::from(*points >= 18.0)),
        EqNode::Seq(nodes) => {
            let mut text = String::new();
            for (index, node) in nodes.iter().enumerate() {
                if spacing == Spacing::Wide && index > 0 && is_spaced(&nodes[index - 1], node) {
                    text.push(' ');
                }
                text += &inner(node)?;
            }
            text
        }
        EqNode::Sup(base, above) => inner(base)? + &raised(above)?,
        EqNode::Sub(base, below) => inner(base)? + &lowered(below)?,
        EqNode::SupSub(base, above, below) => inner(base)? + &lowered(below)? + &raised(above)?,
        EqNode::Frac(top, bottom) if is_slash(node, top, tex) => format!("{}/{}", inner(top)?, inner(bottom)?),
        EqNode::Frac(top, bottom) => format!("{}/{}", grouped(inner(top)?), grouped(inner(bottom)?)),
        EqNode::Sqrt(content) => format!("√{}", grouped(inner(content)?)),
        EqNode::Root { index, content } => format!("{}√{}", superscript(&inner(index)?)?, grouped(inner(content)?)),
        EqNode::BigOp { symbol, lower, upper } => {
            let below = lower.as_deref().map_or(Some(String::new()), lowered)?;
            format!("{symbol}{below}{}", upper.as_deref().map_or(Some(String::new()), raised)?)
        }
        EqNode::Limit { name, lower } => name.clone() + &lower.as_deref().map_or(Some(String::new()), lowered)?,
        EqNode::Accent(content, kind) => accented(&inner(content)?, *kind)?,
        EqNode::MathFont { kind, content } => inner(content)?.chars().map(|c| in_font(c, *kind)).collect(),
        EqNode::Delimited { left, right, content } => format!("{left}{}{right}", inner(content)?),
        EqNode::Enclose { kind: EncloseKind::Box, content } => format!("[{}]", inner(content)?),
        EqNode::Enclose { content, .. } => inner(content)?.chars().flat_map(|c| [c, '\u{338}']).collect(),
        EqNode::Brace { content, label: None, .. } | EqNode::Color { content, .. } => inner(content)?,
        EqNode::Brace { content: base, label: Some(label), over }
        | EqNode::StackRel { base, annotation: label, over } => {
            grouped(inner(base)?) + &if *over { raised(label)? } else { lowered(label)? }
        }
        _ => return None,
    })
}

/// A script in raised or lowered characters, or else after its TeX `sign`.
fn script(node: &Node, tex: &str, sign: char) -> Option<String> {
    let text = write(node, tex, Spacing::Tight)?;
    let shifted = if sign == '^' { superscript(&text) } else { subscript(&text) };
    Some(
        shifted.unwrap_or_else(|| {
            if text.chars().count() == 1 { format!("{sign}{text}") } else { format!("{sign}({text})") }
        }),
    )
}

/// In parentheses, unless it is one number or one symbol with its scripts.
fn grouped(text: String) -> String {
    let is_script = |c: char| matches!(c, '²' | '³' | '¹' | '\u{2b0}'..='\u{36f}' | '\u{1d2c}'..='\u{1d6a}' | '\u{2070}'..='\u{209c}');
    let symbols = text.trim_start_matches(['d', '∂', '√']).chars().filter(|&c| !is_script(c)).count();
    if symbols <= 1 || text.parse::<f64>().is_ok() { text } else { format!("({text})") }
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
