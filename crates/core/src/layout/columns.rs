//! How wide the columns of a table are.

use super::canvas::Setting;
use crate::picture::{CELL_IMAGE_ROWS, PictureInfo, PictureSpec, figures};
use crate::text::code_line;
use crate::tree::{Block, BlockKind, Content, Image, RichText, TableRow};

/// A column is not squeezed below its longest word, up to this many cells, while there is a choice.
const WHOLE_WORD_CELLS: usize = 24;
/// Text in a narrower column is harder to read than a list of records.
const READABLE_CELLS: usize = 8;
const CUT_CELLS: usize = 4;

/// The cells that content takes unwrapped, and those of its longest word.
#[derive(Clone, Copy, Default)]
pub struct Demand {
    pub natural: usize,
    pub word: usize,
}

impl Demand {
    fn rigid(cells: usize) -> Self {
        Self { natural: cells, word: cells }
    }

    fn max(self, other: Self) -> Self {
        Self { natural: self.natural.max(other.natural), word: self.word.max(other.word) }
    }

    /// Behind a gutter, which is only drawn if some room is left beside it.
    fn indented(self, cells: usize) -> Self {
        Self { natural: self.natural.max(crate::limits::MIN_TEXT_CELLS) + cells, word: self.word + cells }
    }
}

pub fn border_cells(columns: usize) -> usize {
    3 * columns + 1
}

/// Whether `most` is certain to stay the largest of some values when `new` takes the place of `old` among them.
pub fn stays_most(most: usize, old: usize, new: usize) -> bool {
    new <= most && (new >= old || old < most)
}

/// What one row, or several, ask of their columns.
#[derive(Clone, Default)]
pub struct RowMeasure {
    pub demands: Vec<Demand>,
    /// A cell takes several rows at any width.
    pub is_tall: bool,
}

impl RowMeasure {
    pub fn of(row: &TableRow, setting: &Setting) -> Self {
        let contents = || row.cells.iter().map(|cell| &cell.content);
        let demand = |content: &Content| match content {
            Content::Empty => Demand::default(),
            Content::Text(text) => text_demand(text, setting),
            Content::Blocks(blocks) => blocks_demand(blocks, setting),
        };
        let is_tall = |content: &Content| {
            if let Content::Text(text) = content { text.text.contains('\n') } else { !content.is_empty() }
        };
        Self { demands: contents().map(demand).collect(), is_tall: contents().any(is_tall) }
    }

    /// For the measure of all rows: whether `new` asks for no more, and `old` was not alone in asking for that much.
    pub fn outlasts(&self, old: &Self, new: &Self) -> bool {
        let demand = |row: &Self, column: usize| row.demands.get(column).copied().unwrap_or_default();
        old.is_tall == new.is_tall
            && self.demands.iter().enumerate().all(|(column, all)| {
                let (old, new) = (demand(old, column), demand(new, column));
                stays_most(all.natural, old.natural, new.natural) && stays_most(all.word, old.word, new.word)
            })
    }

    pub fn of_all<'a>(columns: usize, rows: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self { demands: vec![Demand::rigid(1); columns], is_tall: false };
        for row in rows {
            all.demands.iter_mut().zip(&row.demands).for_each(|(column, cell)| *column = column.max(*cell));
            all.is_tall |= row.is_tall;
        }
        all
    }
}

/// Text in other scripts than Latin may break anywhere, for all that is known here.
pub fn longest_word(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_graphic()).map(str::len).max().unwrap_or(0)
}

fn text_demand(text: &RichText, setting: &Setting) -> Demand {
    let shown = setting.dressed(text);
    let natural = shown.text.split('\n').map(|line| setting.host.ruler.width(line)).max().unwrap_or(0);
    let word = longest_word(&shown.text);
    figures(text).into_iter().map(|image| picture_demand(image, setting)).fold(Demand { natural, word }, Demand::max)
}

/// A picture would like its own width, but shrinks as readily as text wraps.
fn picture_demand(image: &Image, setting: &Setting) -> Demand {
    let info = setting.infos.get(&PictureSpec::Image { url: image.url.clone() }.key());
    let natural = match info {
        Some(PictureInfo::Size(size)) => {
            size.cells(image.width, image.height, setting.options.width, CELL_IMAGE_ROWS).0
        }
        Some(_) => setting.options.width,
        None => 0,
    };
    Demand { natural, word: 0 }
}

fn blocks_demand(blocks: &[Block], setting: &Setting) -> Demand {
    let ruler = &setting.host.ruler;
    let nested = |blocks: &[Block]| blocks_demand(blocks, setting);
    let demand = |block: &Block| match &block.kind {
        BlockKind::Paragraph(text) => text_demand(text, setting),
        BlockKind::Heading(_, text) => text_demand(text, setting).indented(3),
        BlockKind::Aligned(_, body) => nested(body),
        BlockKind::Quote(body) | BlockKind::Description(body) => nested(body).indented(2),
        BlockKind::Callout(callout) => {
            text_demand(&callout.title.text, setting).indented(5).max(nested(&callout.body)).indented(3)
        }
        BlockKind::Details(details) => {
            text_demand(&details.summary.text, setting).max(nested(&details.body)).indented(3)
        }
        BlockKind::List(list) => {
            list.items.iter().map(|item| nested(&item.body)).fold(Demand::default(), Demand::max).indented(4)
        }
        BlockKind::Code(code) => {
            let widths = code.text.lines().map(|line| ruler.width(&code_line(line, ruler)));
            Demand::rigid(widths.max().unwrap_or(0)).indented(code.first_number.map_or(2, |_| code.number_digits() + 4))
        }
        BlockKind::Table(table) => {
            let rows: Vec<_> = table.rows.iter().map(|row| RowMeasure::of(row, setting)).collect();
            let columns = RowMeasure::of_all(table.aligns.len(), rows.iter()).demands;
            Demand::rigid(columns.iter().map(|column| column.natural).sum::<usize>() + border_cells(columns.len()))
        }
        BlockKind::Math(tex) => Demand::rigid(tex.len()),
        BlockKind::Insert(insert) => text_demand(&insert.origin, setting).max(nested(&insert.blocks)).indented(2),
        BlockKind::Rule | BlockKind::Properties(_) | BlockKind::Footnote(_) => Demand::default(),
    };
    blocks.iter().map(demand).fold(Demand::default(), Demand::max)
}

/// Widths that add up to at most `room`. Short columns keep their width and long ones share the rest equally.
pub fn divide(demands: &[Demand], room: usize, cutting: bool, whole_words: bool) -> Option<Vec<usize>> {
    let floors: &[(usize, usize)] = if cutting {
        &[(CUT_CELLS, CUT_CELLS)]
    } else if whole_words {
        &[(READABLE_CELLS, usize::MAX)]
    } else {
        &[(READABLE_CELLS, WHOLE_WORD_CELLS), (READABLE_CELLS, READABLE_CELLS)]
    };
    floors.iter().find_map(|&(least, most)| {
        let capped =
            |cap: usize| demands.iter().map(move |demand| demand.natural.min(cap.max(demand.word.clamp(least, most))));
        let caps: Vec<usize> = (0..=room).collect();
        let cap = caps.partition_point(|&cap| capped(cap).sum::<usize>() <= room).checked_sub(1)?;
        let mut spare = room - capped(cap).sum::<usize>();
        let widen = |(width, wider): (usize, usize)| {
            let extra = (wider - width).min(spare);
            spare -= extra;
            width + extra
        };
        Some(capped(cap).zip(capped(cap + 1)).map(widen).collect())
    })
}
