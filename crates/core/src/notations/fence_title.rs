//! A fence's language and title: `lang`, `lang:file`, `lang title="file"`, `lang [file]`, `{lang}` or `lang,flags`.

use std::rc::Rc;

use super::shared::pairs::{value_length, value_of};
use super::{Assembler, BlockKind, Notation};
use crate::text::printable;

pub struct FenceTitle;

/// What follows the language, with braces taken for spaces.
pub fn fence_attributes(info: &str) -> String {
    let mut is_quoted = false;
    let unbraced = |c: char| {
        is_quoted ^= c == '"';
        if matches!(c, '{' | '}') && !is_quoted { ' ' } else { c }
    };
    info.chars().map(unbraced).collect()
}

impl Notation for FenceTitle {
    fn after_fence(&self, info: &str, kind: &mut BlockKind, _: &mut Assembler) {
        let BlockKind::Code(code) = kind else { return };
        let Some(code) = Rc::get_mut(code) else { return };
        if info.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return code.language = info.into();
        }
        let info = printable(info);
        let unbraced = info.trim().trim_start_matches(['{', ' ']);
        let (first, rest) = unbraced.split_once(' ').unwrap_or((unbraced, ""));
        let (language, file) = first.split('{').next().unwrap_or(first).split_once(':').unwrap_or((first, ""));
        let language = language.trim_start_matches(['.', '=']).split([',', '{', '}', '[']).next().unwrap_or_default();
        code.language = if language.contains('=') || language.starts_with('#') { "" } else { language }.into();
        code.title = if file.contains("line-numbers") { "" } else { file }.into();
        if rest.is_empty() && !first.contains('=') {
            return;
        }
        let bracketed = || Some(&info[info.find(" [")? + 1..]).and_then(|rest| Some(&rest[1..value_length(rest)? - 1]));
        if let Some(title) = value_of(&fence_attributes(&info), &["title", "filename"]).or_else(bracketed) {
            code.title = title.into();
        }
    }
}
