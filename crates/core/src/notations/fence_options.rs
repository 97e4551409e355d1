//! Marked and numbered lines of code: `{1,3-4}`, `hl_lines="2"`, `showLineNumbers`, `linenums="1"` and their kin.

use std::ops::Range;
use std::rc::Rc;

use super::fence_title::fence_attributes;
use super::shared::pairs::pairs;
use super::{Assembler, BlockKind, Notation};
use crate::limits;
use crate::tree::Code;

/// Leaves room to count on from it.
const HIGHEST_START: u32 = 99_999_999;

pub struct FenceOptions;

/// Reads a list such as `1,3-4`, in which lines count from 1.
pub fn line_ranges(list: &str) -> Option<Vec<Range<u32>>> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse::<u32>().ok()?.checked_sub(1)?..last.parse().ok()?)
    };
    list.split([',', ' ', '"', '\'', '|'])
        .filter(|part| !part.is_empty())
        .take(limits::MARKED_RANGES)
        .map(range)
        .collect()
}

/// Applies one option of any generator. `value` is empty for a bare word.
pub fn apply_option(key: &str, value: &str, code: &mut Code) {
    let start = || value.split(' ').next()?.parse().ok().filter(|&start| start <= HIGHEST_START);
    match key {
        "hl_lines" | "highlight" | "mark" | "mark_lines" | "emphasize-lines" => {
            code.marked.extend(line_ranges(value).unwrap_or_default())
        }
        _ if value.eq_ignore_ascii_case("false") => {}
        "showLineNumbers" | "linenums" | "line-numbers" | "lineno-start" | "number-lines" => {
            code.first_number = start().or(code.first_number).or(Some(1))
        }
        "linenos" | ".numberLines" | ".number-lines" | "code-line-numbers" => {
            code.first_number = code.first_number.or(Some(1))
        }
        "startFrom" | "linenostart" | "startLineNumber" => code.first_number = start(),
        _ => {}
    }
    code.marked.truncate(limits::MARKED_RANGES);
}

pub fn apply_options(list: &str, code: &mut Code) {
    for pair in pairs(list) {
        if pair.key.is_empty() { apply_option(pair.value, "", code) } else { apply_option(pair.key, pair.value, code) }
    }
}

impl Notation for FenceOptions {
    fn after_fence(&self, info: &str, kind: &mut BlockKind, _: &mut Assembler) {
        let BlockKind::Code(code) = kind else { return };
        let Some(code) = Rc::get_mut(code).filter(|_| info.contains([' ', '{', ':', '='])) else { return };
        let info = info.replace(":line-numbers", " line-numbers").replace("showLineNumbers{", "showLineNumbers={");
        for (at, _) in info.match_indices('{').filter(|(at, _)| !info[..*at].ends_with('=')).take(2) {
            code.marked
                .extend(info[at + 1..].split_once('}').and_then(|(list, _)| line_ranges(list)).unwrap_or_default());
        }
        apply_options(&fence_attributes(&info), code);
    }
}
