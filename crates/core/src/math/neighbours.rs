//! What the parts of a formula are to each other: where a space belongs, and where the text would be misread without
//! parentheses that the typeset formula does not need.

use rust_latex_parser::{EqNode, Node};

use super::disguise::revealed;
use super::synonyms;
use crate::text::Script;

/// The parts of a sequence in one list, without the groups and colours that TeX shows no sign of.
pub fn flattened(nodes: &[Node]) -> Vec<&Node> {
    let mut parts = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        let follows_division = index > 0 && is_division(&nodes[index - 1]);
        let is_divided = nodes.get(index + 1).is_some_and(is_division);
        match &node.kind {
            EqNode::Seq(inner) if !follows_division && !is_divided => parts.extend(flattened(inner)),
            EqNode::Color { content, .. } if !follows_division && !is_divided => {
                parts.extend(flattened(std::slice::from_ref(content)));
            }
            _ => parts.push(node),
        }
    }
    parts
}

/// Without its font or colour.
fn bare(node: &Node) -> &EqNode {
    match &node.kind {
        EqNode::Color { content, .. }
        | EqNode::MathFont { content, .. }
        | EqNode::Brace { content, label: None, .. } => bare(content),
        EqNode::Seq(nodes) if let [only] = &nodes[..] => bare(only),
        kind => kind,
    }
}

/// Also without its scripts.
fn nucleus(node: &Node) -> &EqNode {
    match bare(node) {
        EqNode::Sup(base, _) | EqNode::Sub(base, _) | EqNode::SupSub(base, ..) | EqNode::StackRel { base, .. } => {
            nucleus(base)
        }
        kind => kind,
    }
}

fn is_one_of(kind: &EqNode, signs: &str) -> bool {
    match kind {
        EqNode::Text(text) | EqNode::Op { symbol: text, .. } | EqNode::SizedDelim { delim: text, .. } => {
            !text.is_empty() && signs.contains(&*revealed(text))
        }
        _ => false,
    }
}

fn is_division(node: &Node) -> bool {
    is_one_of(bare(node), "/÷")
}

fn digits(kind: &EqNode) -> Option<&str> {
    let EqNode::Text(text) = kind else { return None };
    Some(text.as_str()).filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
}

fn whole_number(node: &Node) -> Option<u64> {
    digits(bare(node))?.parse().ok()
}

/// Whether it is something that multiplies its neighbour, unless it is one of `signs`.
fn is_factor(node: &Node, signs: &str) -> bool {
    match nucleus(node) {
        EqNode::Op { .. } | EqNode::Space(_) | EqNode::Middle(_) => false,
        EqNode::TextBlock(text) => !text.starts_with(' ') && !text.ends_with(' '),
        EqNode::Text(text) if text.is_empty() || synonyms::is_relation(text) => false,
        kind => !is_one_of(kind, signs) && !is_one_of(kind, ",;:.+-−±∓·|‖\\\\"),
    }
}

/// Whether what comes after it is multiplied by it, divides it or is its argument.
fn binds_next(node: &Node) -> bool {
    match nucleus(node) {
        EqNode::BigOp { .. } => false,
        EqNode::Limit { name, .. } => !name.starts_with("lim"),
        _ => is_division(node) || is_factor(node, "([{⟨⌊⌈"),
    }
}

fn binds_previous(node: &Node) -> bool {
    is_factor(node, ")]}⟩⌋⌉")
}

/// Whether it is a sum, a product with a sign or the like.
pub fn has_operator(node: &Node) -> bool {
    let EqNode::Seq(nodes) = bare(node) else { return false };
    let has_sign = |part: &Node| matches!(part.kind, EqNode::Op { .. }) || is_division(part) || has_operator(part);
    nodes.iter().any(has_sign) || nodes.first().is_some_and(|first| is_one_of(&first.kind, "-−"))
}

/// Whether such a script after it would seem to belong to a part of it.
pub fn is_open_to_script(base: &Node, script: Script) -> bool {
    match bare(base) {
        EqNode::Frac(..) | EqNode::Sqrt(_) | EqNode::Root { .. } => true,
        EqNode::Sup(..) => script == Script::Raised,
        EqNode::Sub(..) => script == Script::Lowered,
        EqNode::SupSub(..) => true,
        EqNode::Seq(nodes) => has_operator(base) || nodes.last().is_some_and(|last| is_open_to_script(last, script)),
        _ => false,
    }
}

/// A part of a sequence, with those around it.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub parts: &'a [&'a Node],
    pub index: usize,
}

impl<'a> Place<'a> {
    /// A thin space leaves two factors neighbours, and a wide one parts them.
    fn nearest(mut parts: impl Iterator<Item = &'a &'a Node>) -> Option<&'a Node> {
        parts.find(|part| !matches!(part.kind, EqNode::Space(points) if points < 9.0)).copied()
    }

    fn previous(self) -> Option<&'a Node> {
        Self::nearest(self.parts[..self.index].iter().rev())
    }

    fn next(self) -> Option<&'a Node> {
        Self::nearest(self.parts[self.index + 1..].iter())
    }

    /// As in `2 1/2`.
    fn is_in_mixed_number(self, top: &Node, bottom: &Node) -> bool {
        let is_divisor = self.index >= 2 && is_one_of(bare(self.parts[self.index - 2]), "/");
        let is_proper = whole_number(top).zip(whole_number(bottom)).is_some_and(|(top, bottom)| top < bottom);
        self.previous().and_then(whole_number).is_some() && is_proper && !is_divisor
    }

    /// Whether, on one line, its neighbours would seem to be part of it or to take a part of it.
    pub fn needs_parentheses(self) -> bool {
        let node = self.parts[self.index];
        let previous = self.previous();
        let next = self.next();
        let is_followed = next.is_some_and(binds_previous);
        let is_divided = next.is_some_and(is_division);
        match bare(node) {
            EqNode::Frac(top, bottom) if self.is_in_mixed_number(top, bottom) => false,
            EqNode::Frac(..) => is_followed || is_divided || previous.is_some_and(binds_next),
            EqNode::Sqrt(_) => is_followed && !is_divided,
            // Its index would be the exponent of what is before it.
            EqNode::Root { .. } => is_followed && !is_divided || previous.is_some_and(binds_next),
            EqNode::Seq(_) if previous.is_some_and(is_division) => true,
            EqNode::Seq(_) => is_divided && has_operator(node),
            _ => false,
        }
    }

    /// Whether it follows the comma in `1,200` or `3{,}14`.
    fn follows_comma_in_number(self, tex: &str) -> bool {
        let [.., before, comma] = self.parts[..self.index] else { return false };
        let Some(after) = digits(nucleus(self.parts[self.index])) else { return false };
        let is_braced = tex.get(comma.span.end..).is_some_and(|rest| rest.starts_with('}'));
        let is_glued = comma.span.end == self.parts[self.index].span.start;
        let is_thousands = is_glued && after.split('.').next().is_some_and(|whole| whole.len() == 3);
        is_one_of(&comma.kind, ",") && digits(&before.kind).is_some() && (is_braced || is_thousands)
    }

    /// Whether a space stands before it, as TeX sets one.
    pub fn follows_space(self, tex: &str) -> bool {
        let [.., before] = self.parts[..self.index] else { return false };
        match (nucleus(before), nucleus(self.parts[self.index])) {
            (EqNode::Space(_), _) | (_, EqNode::Space(_)) => false,
            (EqNode::Text(sign), _) | (_, EqNode::Text(sign)) if synonyms::is_relation(sign) => true,
            (EqNode::Op { .. } | EqNode::BigOp { .. }, _) | (_, EqNode::Op { .. }) => true,
            (before, EqNode::Limit { .. } | EqNode::BigOp { .. }) => !is_one_of(before, "([{-/"),
            (EqNode::Limit { lower: None, .. }, after) => {
                !is_one_of(after, "([{),") && !matches!(after, EqNode::Delimited { .. })
            }
            (EqNode::Limit { .. }, _) => true,
            (EqNode::Frac(..), after) => !is_one_of(after, ")]},.;"),
            (before, EqNode::Frac(..)) => !is_one_of(before, "([{-"),
            (before, _) => is_one_of(before, ",;") && !self.follows_comma_in_number(tex),
        }
    }

    /// Whether its digits go on with those before it, as in `0.1\overline{6}`. TeX itself joins those of `1 2`.
    pub fn goes_on_with_number(self) -> bool {
        let [.., before] = self.parts[..self.index] else { return false };
        let is_on_line = |kind: &EqNode| {
            matches!(
                kind,
                EqNode::Text(_) | EqNode::TextBlock(_) | EqNode::Seq(_) | EqNode::Accent(..) | EqNode::Enclose { .. }
            )
        };
        is_on_line(bare(before)) && is_on_line(nucleus(self.parts[self.index]))
    }

    /// Whether it follows a script, and the source parts it from that. `total_cost` is meant as one name.
    pub fn stands_after_script(self, tex: &str) -> bool {
        let [.., before] = self.parts[..self.index] else { return false };
        let (earlier, own) = tex.split_at_checked(self.parts[self.index].span.start).unwrap_or_default();
        let is_letter = |c: char| revealed(c.encode_utf8(&mut [0; 4])).starts_with(char::is_alphabetic);
        let is_in_word = earlier.ends_with(is_letter) && own.starts_with(is_letter);
        !matches!(before.kind, EqNode::Text(_)) && !is_in_word
    }

    /// Whether, in two dimensions, it would run into the bar or the root before it, or its own into that part.
    pub fn would_touch(self) -> bool {
        let [.., before] = self.parts[..self.index] else { return false };
        let node = self.parts[self.index];
        match (bare(before), nucleus(node)) {
            (EqNode::Sqrt(_) | EqNode::Root { .. }, _) => binds_previous(node),
            (_, EqNode::Root { .. }) => binds_next(before),
            (before, EqNode::Frac(..)) => is_one_of(before, "-−"),
            _ => false,
        }
    }

    /// Whether an operator, or the name of a function after it, keeps its space beside parentheses.
    pub fn keeps_space_at_parentheses(self) -> bool {
        let before = self.parts[self.index - 1];
        let node = self.parts[self.index];
        !binds_next(before)
            || !binds_previous(node)
            || matches!(before.kind, EqNode::Op { .. })
            || matches!(nucleus(node), EqNode::Limit { .. } | EqNode::BigOp { .. })
    }
}
