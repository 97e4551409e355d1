//! TeX math as Unicode text. What cannot be converted is left as its source.

mod flat;
mod stacked;
mod synonyms;

use std::cell::RefCell;
use std::rc::Rc;

use rust_latex_parser::{EqNode, Node, parse_equation};
use rustc_hash::FxHashMap;

use crate::limits;
use crate::text::Ruler;

/// A text on mathematics repeats a few short formulas all the time.
const REMEMBERED: usize = 4096;
const SHORT_BYTES: usize = 64;

pub fn one_line(tex: &str) -> Rc<str> {
    thread_local!(static KNOWN: RefCell<FxHashMap<Box<str>, Rc<str>>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        known.get(tex).cloned().unwrap_or_else(|| {
            let text: Rc<str> = convert(tex).into();
            if known.len() == REMEMBERED {
                known.clear();
            }
            known.extend((tex.len() <= SHORT_BYTES).then(|| (tex.into(), text.clone())));
            text
        })
    })
}

fn convert(tex: &str) -> String {
    let known = synonyms::resolve(tex);
    let converted = parse(&known).and_then(|tree| flat::write(&tree, &known, flat::Spacing::Wide));
    let text = converted.filter(|text| !text.trim().is_empty()).unwrap_or_else(|| tex.to_owned());
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// Rows that line up when each starts in the same column.
pub fn stacked(tex: &str, ruler: &Ruler) -> Option<Vec<String>> {
    let tex = &synonyms::resolve(tex);
    let rows = stacked::Typesetter { tex, ruler }.formula(&parse(tex)?)?;
    Some(rows).filter(|rows| rows.iter().any(|row| !row.is_empty()))
}

/// The parser accepts anything, so what it would misread is refused here.
fn parse(tex: &str) -> Option<Node> {
    let mut depth = 0_usize;
    let mut chars = tex.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '{' => depth = Some(depth + 1).filter(|&depth| depth < limits::INLINE_DEPTH)?,
            '}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    let is_plain = !tex.contains(|c: char| c.is_control() && !c.is_ascii_whitespace());
    (depth == 0 && is_plain && tex.len() <= limits::MATH_BYTES)
        .then(|| parse_equation(tex))
        .filter(|tree| is_shallow(tree, 0))
}

fn is_shallow(node: &Node, depth: usize) -> bool {
    depth < 2 * limits::INLINE_DEPTH && node.children().into_iter().all(|child| is_shallow(child, depth + 1))
}

/// The rows and cells of an environment, with the delimiters around them.
struct Grid<'a> {
    left: &'static str,
    right: &'static str,
    rows: Vec<Vec<&'a Node>>,
    /// Columns pair up around a relation, as in `aligned`.
    is_aligned: bool,
}

fn grid(node: &Node) -> Option<Grid<'_>> {
    use rust_latex_parser::MatrixKind::{Brace, Bracket, DoubleVBar, Paren, VBar};
    fn cells(rows: &[Vec<Node>]) -> Vec<Vec<&Node>> {
        rows.iter().map(|row| row.iter().collect()).collect()
    }
    let ((left, right), rows) = match &node.kind {
        EqNode::Matrix { kind: Paren, rows } => (("(", ")"), cells(rows)),
        EqNode::Matrix { kind: Bracket, rows } => (("[", "]"), cells(rows)),
        EqNode::Matrix { kind: Brace, rows } => (("{", "}"), cells(rows)),
        EqNode::Matrix { kind: VBar, rows } => (("|", "|"), cells(rows)),
        EqNode::Matrix { kind: DoubleVBar, rows } => (("‖", "‖"), cells(rows)),
        EqNode::Matrix { rows, .. } | EqNode::Array { rows, .. } | EqNode::Align { rows } => (("", ""), cells(rows)),
        EqNode::Gather { rows } => (("", ""), rows.iter().map(|row| vec![row]).collect()),
        EqNode::Binom(top, bottom) => (("(", ")"), vec![vec![&**top], vec![&**bottom]]),
        EqNode::Cases { rows } => {
            (("{", ""), rows.iter().map(|(value, condition)| [value].into_iter().chain(condition).collect()).collect())
        }
        _ => return None,
    };
    Some(Grid { left, right, rows, is_aligned: matches!(node.kind, EqNode::Align { .. }) })
}

/// Whether TeX sets a space between two neighbours.
fn is_spaced(before: &Node, after: &Node) -> bool {
    fn nucleus(node: &Node) -> &EqNode {
        match &node.kind {
            EqNode::Sup(base, _) | EqNode::Sub(base, _) | EqNode::SupSub(base, ..) | EqNode::StackRel { base, .. } => {
                nucleus(base)
            }
            EqNode::Seq(nodes) if let [only] = &nodes[..] => nucleus(only),
            kind => kind,
        }
    }
    let is_text = |kind: &EqNode, any: &str| matches!(kind, EqNode::Text(text) if any.contains(text.as_str()));
    match (nucleus(before), nucleus(after)) {
        (EqNode::Space(_), _) | (_, EqNode::Space(_)) => false,
        (EqNode::Text(sign), _) | (_, EqNode::Text(sign)) if synonyms::is_relation(sign) => true,
        (EqNode::Op { .. } | EqNode::BigOp { .. }, _) | (_, EqNode::Op { .. }) => true,
        (before, EqNode::Limit { .. } | EqNode::BigOp { .. }) => !is_text(before, "([{-"),
        (EqNode::Limit { lower: None, .. }, after) => {
            !is_text(after, "([{),") && !matches!(after, EqNode::Delimited { .. })
        }
        (EqNode::Limit { .. }, _) => true,
        (EqNode::Frac(..), after) => !is_text(after, ")]},.;"),
        (before, EqNode::Frac(..)) => !is_text(before, "([{-"),
        (before, _) => is_text(before, ",;"),
    }
}

/// The parser also reads `a/b` as a fraction; TeX does not.
fn is_slash(fraction: &Node, numerator: &Node, tex: &str) -> bool {
    tex.get(numerator.span.end..fraction.span.end)
        .is_some_and(|rest| rest.trim_start_matches([' ', '}']).starts_with('/'))
}
