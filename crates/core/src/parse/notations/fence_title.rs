//! A fence's language and title: `lang`, `lang:file`, `lang title="file"`, `{lang}` or `lang,flags`.

use std::rc::Rc;

use super::{BlockKind, Notation};
use crate::text::printable;

pub struct FenceTitle;

impl Notation for FenceTitle {
    fn after_fence(&self, info: &str, kind: &mut BlockKind) {
        let BlockKind::Code(code) = kind else { return };
        let Some(code) = Rc::get_mut(code) else { return };
        let info = printable(info);
        let (first, attributes) = info.trim().split_once(' ').unwrap_or((info.trim(), ""));
        let (language, file) = first.split_once(':').unwrap_or((first, ""));
        let titled = attributes
            .contains('"')
            .then(|| attributes.split_once("title=\""))
            .flatten()
            .and_then(|(_, rest)| rest.split('"').next());
        code.language =
            language.trim_start_matches(['{', '.']).split([',', '{', '}']).next().unwrap_or_default().into();
        code.title = titled.unwrap_or(file).into();
    }
}
