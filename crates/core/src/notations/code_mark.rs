//! VitePress's `// [!code ++]` at the end of a line of code, which marks that line.

use std::ops::Range;
use std::rc::Rc;

use super::{Assembler, BlockKind, Notation};
use crate::limits;
use crate::tree::{Code, Piece, Pieces};

const OPENER: &str = "[!code ";
const COMMENTS: [(&str, &str); 5] = [("//", ""), ("#", ""), ("--", ""), ("<!--", " -->"), ("/*", " */")];

pub struct CodeMark;

/// The number of lines that `line` marks, and the offsets in it to drop.
fn mark_in(line: &str) -> Option<(u32, [Range<usize>; 2])> {
    let start = line.rfind(OPENER)?;
    let (inner, after) = line[start + OPENER.len()..].split_once(']')?;
    let before = line[..start].trim_ascii_end();
    let code = COMMENTS.iter().find_map(|(opener, closer)| before.strip_suffix(opener).filter(|_| after == *closer))?;
    let (kind, count) = inner.split_once(':').unwrap_or((inner, "1"));
    let bracket = line.len() - after.len() - 1;
    let dropped = match kind {
        "++" | "highlight" | "hl" | "focus" => [code.trim_ascii_end().len()..line.len(), line.len()..line.len()],
        // A marked line alone would not say that it is removed or wrong.
        "--" | "error" | "warning" => [start..start + OPENER.len(), bracket..bracket + 1],
        _ => return None,
    };
    Some((count.parse().ok()?, dropped))
}

fn apply_marks(code: &mut Code) {
    let (mut dropped, mut offset) = (Vec::new(), 0);
    for (index, line) in (0_u32..).zip(code.text.split('\n')) {
        if let Some((count, offsets)) = mark_in(line).filter(|_| code.marked.len() < limits::MARKED_RANGES) {
            code.marked.push(index..index.saturating_add(count));
            dropped.extend(offsets.map(|part| offset + part.start..offset + part.end));
        }
        offset += line.len() + 1;
    }
    let (mut text, mut pieces, mut done) = (String::new(), Pieces::default(), 0);
    for gap in dropped.into_iter().chain(std::iter::once(code.text.len()..code.text.len())) {
        for trace in code.pieces.trace(done..gap.start).filter(|trace| !trace.text.is_empty()) {
            let start = (text.len() + trace.text.start - done) as u32;
            pieces.add(Piece { start, byte: trace.source.start as u32, line: 0, origin: trace.origin });
        }
        text.push_str(&code.text[done..gap.start]);
        done = gap.end;
    }
    code.text = text;
    code.pieces = pieces;
}

impl Notation for CodeMark {
    fn after_fence(&self, _: &str, kind: &mut BlockKind, _: &mut Assembler) {
        // In fenced Markdown the mark is being shown to the reader.
        if let BlockKind::Code(code) = kind
            && code.text.contains(OPENER)
            && !matches!(&*code.language, "" | "md" | "markdown" | "mdx" | "text" | "txt")
            && let Some(code) = Rc::get_mut(code)
        {
            apply_marks(code);
        }
    }
}
