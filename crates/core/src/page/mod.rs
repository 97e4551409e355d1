//! A laid-out document, kept up to date by laying out only the chunks that changed.
//!
//! Each chunk has a slot, which holds its sheet and says on which row that starts. An update returns hunks: the rows
//! whose text differs, so that the editor replaces no others and keeps its cursor and marks.

mod groups;
mod positions;
mod query;
mod search;
mod slot;
mod switches;
mod update;
mod within_group;

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use self::positions::Traces;
pub use self::query::{Place, Position, Stop};
pub use self::search::{Match, Pattern};
use self::slot::Slot;
use self::switches::Switches;
use crate::document::{Document, Edit};
use crate::highlight::{Colours, Portion, Token};
use crate::layout::canvas::Setting;
use crate::layout::chunk::lay_out;
use crate::layout::sheet::{Row, Sheet};
use crate::layout::{LayoutOptions, Switch, Toggle};
use crate::picture::{Key, PictureInfo, PictureInfos};
use crate::theme::{Host, Strokes};

/// Rows that were replaced. Both ranges start on the same row if earlier hunks are applied first.
#[derive(Debug, PartialEq, Eq)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

#[derive(Default)]
pub struct Page {
    options: LayoutOptions,
    host: Host,
    slots: Vec<Slot>,
    /// The slots after these hold footnotes.
    chunk_count: usize,
    switches: Switches,
    infos: PictureInfos,
    /// The pictures whose info changed since the last update.
    news: FxHashSet<Key>,
    /// The room for wide blocks has changed since the last update.
    has_new_spare: bool,
    /// That of the document at the last update; `None` if every slot has to be looked at.
    revision: Option<usize>,
    /// Of the widest row of all slots.
    widest_cells: u32,
    colours: Colours,
    /// Set while an update is under way.
    rows_before_update: Option<usize>,
    /// With the start of their sheet.
    last_traced: RefCell<Option<(usize, Traces)>>,
    strokes: Option<&'static Strokes>,
}

impl Page {
    pub fn new(document: &Document, options: LayoutOptions, host: Host) -> Self {
        let mut page = Self::default();
        page.reflow(document, options, host);
        page
    }

    fn configure(&mut self, options: LayoutOptions, host: Host) {
        if options.rainbow_brackets != self.options.rainbow_brackets {
            self.colours = Colours::default();
        }
        self.options = options.within_limits();
        self.strokes = Some(Strokes::fitting(&host.ruler));
        self.host = host;
    }

    /// Lays everything out anew. What the reader opened or closed stays so.
    pub fn reflow(&mut self, document: &Document, options: LayoutOptions, host: Host) {
        self.configure(options, host);
        self.slots = Vec::new();
        self.chunk_count = 0;
        self.revision = None;
        self.widest_cells = 0;
        self.update(document);
    }

    /// Takes effect at the next `update`, as do `set_spare_right`, `follow`, `reveal` and `learn`.
    pub fn set(&mut self, toggle: Toggle) {
        self.switches.set(toggle);
        self.revision = None;
    }

    /// For a window whose width has changed while that of the prose has not. Only wide kinds are laid out again.
    pub fn set_spare_right(&mut self, spare_right: usize) {
        self.options = LayoutOptions { spare_right, ..self.options.clone() }.within_limits();
        self.has_new_spare = true;
        self.revision = None;
    }

    /// Moves the reader's folds along with an edit of `document`.
    pub fn follow(&mut self, edit: &Edit, document: &Document) {
        if self.switches.follow(edit, document) {
            self.revision = None;
        }
    }

    pub fn reveal(&mut self, line: u32, document: &Document) {
        self.switches.reveal(line, document);
        self.revision = None;
    }

    /// `None` makes the picture unknown again.
    pub fn learn(&mut self, key: Key, info: Option<PictureInfo>) {
        self.news.insert(key);
        self.revision = None;
        match info {
            Some(info) => self.infos.insert(key, info),
            None => self.infos.remove(&key),
        };
    }

    /// Catches up with the document and the switches, and returns the rows whose text changed, in order.
    pub fn update(&mut self, document: &Document) -> Vec<Hunk> {
        // If the last update has panicked, its hunks were lost, and the caller still has the rows from before it.
        let was_interrupted = self.rows_before_update.is_some();
        let (old_rows, was_empty) = (self.rows_before_update.unwrap_or(self.row_count()), self.is_empty());
        let revision = self.revision.filter(|_| !was_interrupted);
        let [chunks, footnotes] = revision.map_or_else(Default::default, |revision| document.kept_since(revision));
        self.revision = revision;
        self.rows_before_update = Some(old_rows);
        self.last_traced.take();
        let mut hunks = self.update_chunks(document, chunks);
        hunks.extend(self.update_footnotes(document, footnotes));
        self.news.clear();
        self.has_new_spare = false;
        self.revision = Some(document.revision());
        self.rows_before_update = None;
        debug_assert!(self.slots.iter().map(|slot| slot.line).eq(document.shown().map(|placed| placed.line)));
        debug_assert!(self.slots.windows(2).all(|pair| pair[0].end() == pair[1].start));
        // Hunks take the hidden first row for granted, which fails if the page is empty before, after or between them.
        let fits = |rows: usize, hunk: &Hunk| {
            (hunk.old.end <= rows && hunk.new.end <= self.row_count()).then(|| rows - hunk.old.len() + hunk.new.len())
        };
        if was_interrupted || was_empty || self.is_empty() || hunks.iter().try_fold(old_rows, fits).is_none() {
            return vec![Hunk { old: 0..old_rows, new: 0..self.row_count() }];
        }
        hunks
    }

    fn setting<'a>(&'a self, toggles: &'a [Toggle]) -> Setting<'a> {
        let strokes = self.strokes.unwrap_or_else(|| Strokes::fitting(&self.host.ruler));
        Setting {
            options: &self.options,
            host: &self.host,
            strokes,
            toggles,
            infos: &self.infos,
            is_tracing: false,
            is_foreign: false,
        }
    }

    /// Laid out now, if it was dropped to save memory.
    fn sheet<'a>(&self, slot: &'a Slot) -> &'a Sheet {
        slot.sheet.get_or_init(|| {
            let mut sheet = Box::default();
            self.lay_out_again(slot, &mut sheet);
            sheet
        })
    }

    /// The editor may have changed a width or an icon meanwhile. A sheet with other rows than its slot is then blank.
    fn lay_out_again(&self, slot: &Slot, sheet: &mut Sheet) {
        self.lay_out(slot, sheet);
        if sheet.rows.len() != slot.rows() {
            let rows = (1..=slot.summary.rows).map(|text_end| Row { text_end, ..Row::default() }).collect();
            *sheet = Sheet { text: "\n".repeat(slot.rows()), rows, ..Sheet::default() };
        }
    }

    fn lay_out(&self, slot: &Slot, sheet: &mut Sheet) {
        match &slot.toggles {
            Some(toggles) => lay_out(&slot.chunk, &slot.group_place, self.setting(toggles), sheet),
            None => sheet.clear(),
        }
    }

    pub fn store_colours(&mut self, portion: &Portion, tokens: Vec<Token>) {
        self.colours.store(portion, tokens, self.options.rainbow_brackets, Some(&self.host.ruler));
    }

    fn is_folded(&self, heading_line: u32) -> bool {
        self.switches.is_closed(Switch::Section, heading_line)
    }

    /// An empty document has one empty row, as an empty buffer has.
    pub fn row_count(&self) -> usize {
        self.slots.last().map_or(0, Slot::end).saturating_sub(1).max(1)
    }

    pub fn is_empty(&self) -> bool {
        self.slots.last().map_or(0, Slot::end) == 0
    }
}
