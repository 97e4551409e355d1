//! VitePress's `::: code-group`, in which each fence marked `[name]` is a tab.

use std::rc::Rc;

use super::shared::colons;
use super::shared::lower::{Shape, tab};
use super::{Claimed, Dialects, Graded, Notation, Reader, Spot};
use crate::tree::{Block, BlockKind, RichText, Title};

pub struct CodeGroup;

fn as_tab(mut block: Block) -> Block {
    let BlockKind::Code(code) = &mut block.kind else { return block };
    let Some(code) = Rc::get_mut(code).filter(|code| !code.title.is_empty()) else { return block };
    let (text, bytes) = (RichText::plain(&std::mem::take(&mut code.title), block.line), block.extent.bytes());
    tab(Title { marker: bytes.start..bytes.start, text }, bytes, block.line..block.last_line + 1, vec![block])
}

impl Notation for CodeGroup {
    fn line_starts(&self) -> &'static [u8] {
        b":"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let name = spot.line.strip_prefix(":::")?.trim_start_matches(':').trim_ascii_start();
        if name != "code-group" {
            return None;
        }
        colons::opens(spot, spot.line.len())?.unmistakable(Dialects::MDX)
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        reader.open_body(Shape::PLAIN, block.bytes, None);
        reader.tree.on_close(Box::new(|_, blocks, _, _| *blocks = blocks.drain(..).map(as_tab).collect()));
    }
}
