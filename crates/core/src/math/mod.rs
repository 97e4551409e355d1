//! TeX math as Unicode text. What cannot be converted is left as its source.

mod disguise;
mod flat;
mod grid;
mod neighbours;
mod percent;
mod stacked;
mod synonyms;

use std::cell::RefCell;
use std::rc::Rc;

use rust_latex_parser::{Node, parse_equation};
use rustc_hash::FxHashMap;

pub use self::percent::with_percent_signs;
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
    let known = for_parser(tex);
    let converted = known.and_then(|known| flat::write(&parse(&known)?, &known, flat::Spacing::Wide));
    let text = converted.filter(|text| !text.trim().is_empty()).unwrap_or_else(|| tex.to_owned());
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// Rows that line up when each starts in the same column.
pub fn stacked(tex: &str, ruler: &Ruler) -> Option<Vec<String>> {
    let tex = &for_parser(tex)?;
    let rows = stacked::Typesetter { tex, ruler }.formula(&parse(tex)?)?;
    Some(rows).filter(|rows| rows.iter().any(|row| !row.is_empty()))
}

/// The same formula, in terms that the parser reads as TeX does.
fn for_parser(tex: &str) -> Option<String> {
    (tex.len() <= limits::MATH_BYTES).then(|| disguise::disguised(&synonyms::resolve(&with_percent_signs(tex))))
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
    (depth == 0 && is_plain).then(|| parse_equation(tex)).filter(|tree| is_shallow(tree, 0))
}

fn is_shallow(node: &Node, depth: usize) -> bool {
    depth < 2 * limits::INLINE_DEPTH && node.children().into_iter().all(|child| is_shallow(child, depth + 1))
}
