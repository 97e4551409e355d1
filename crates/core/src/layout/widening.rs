//! Lets a chunk with a wide table, code block, formula or diagram take more than the page's width.
//!
//! Such a block asks for the cells that it lacks, and the whole chunk is then laid out again so much wider. That keeps
//! the bars and backgrounds around the block straight. Prose in the chunk stays as narrow as it was.

use super::LayoutOptions;
use super::canvas::{Canvas, Gutter, Setting};
use super::sheet::Sheet;
use crate::limits;
use crate::text::printable;
use crate::tree::{Block, BlockKind};

pub fn may_widen(block: &Block) -> bool {
    matches!(block.kind, BlockKind::Code(_) | BlockKind::Math(_) | BlockKind::Table(_))
}

/// In cells.
#[derive(Clone, Copy, Default)]
pub struct Widening {
    /// By how much the canvas is wider than the page.
    added: usize,
    /// By how much more it could be.
    spare: usize,
    /// How much of that its blocks have asked for.
    wanted: usize,
}

/// Where a chunk's added cells come from, if the page is centred.
#[derive(Clone, Copy)]
pub enum Growth {
    /// From both sides, so that it stays centred too.
    Evenly,
    /// From the right as far as they go, so that its text stays in line with the text around it.
    Rightwards,
}

impl Growth {
    fn cells_from_left(self, added: usize, options: &LayoutOptions) -> usize {
        let least = added.saturating_sub(options.spare_right);
        match self {
            Self::Evenly => (added / 2).max(least).min(options.spare_left),
            Self::Rightwards => least,
        }
    }
}

impl Canvas<'_> {
    /// The cells that paragraphs and images keep to.
    pub fn prose_width(&self) -> usize {
        self.width().saturating_sub(self.widening.added).max(limits::MIN_TEXT_CELLS.min(self.width()))
    }

    /// The most cells that a block here can get by asking.
    pub fn most_width(&self) -> usize {
        self.width() + self.widening.spare
    }

    pub fn is_widened(&self) -> bool {
        self.widening.added > 0
    }

    /// Says that a block needs so many cells.
    pub fn ask_for(&mut self, cells: usize) {
        if !self.is_widened() {
            let lack = cells.min(self.most_width()).saturating_sub(self.width());
            self.widening.wanted = self.widening.wanted.max(lack);
        }
    }

    /// Whether a block has asked for more, so that what is drawn now will not be used.
    pub fn will_be_drawn_again(&self) -> bool {
        self.widening.wanted > 0
    }
}

/// Starts `sheet` afresh, and draws on it behind the page's indent.
pub fn on_page(setting: Setting, sheet: &mut Sheet, growth: Growth, mut draw: impl FnMut(&mut Canvas)) {
    let options = setting.options;
    let mut draw_wider_by = |added: usize| {
        let from_left = growth.cells_from_left(added, options);
        let indent = Gutter::repeated(printable(&options.indent[from_left..]).into_owned(), None);
        let mut canvas = Canvas::new(setting, options.width + added - from_left, sheet);
        canvas.widening = Widening { added, spare: options.spare_left + options.spare_right - added, wanted: 0 };
        canvas.behind(indent, &mut draw);
        canvas.widening.wanted
    };
    let wanted = draw_wider_by(0);
    if wanted > 0 {
        draw_wider_by(wanted);
    }
}
