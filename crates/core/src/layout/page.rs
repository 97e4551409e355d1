//! A laid-out document, kept up to date by laying out only the chunks that changed.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::canvas::Setting;
use super::columns::RowMeasure;
use super::positions::Traces;
use super::share::{Share, lay_out, on_page};
use super::sheet::{RegionKind, Sheet};
use super::switches::Switches;
use super::table_plan::Plan;
use super::{LayoutOptions, Switch, Toggle};
use crate::highlight::{Colours, Portion, Token};
use crate::limits;
use crate::parse::{Chunk, Document, Edit, Part, Placed, Table};
use crate::picture::{Key, PictureInfo, PictureInfos};
use crate::theme::{Host, Strokes};

/// A chunk's place on the page. Its sheet may start with the blank row that parts it from the last.
pub(super) struct PlacedSheet {
    pub line: u32,
    /// That of the list or table that it is part of.
    pub group_line: u32,
    pub chunk: Rc<Chunk>,
    pub share: Share,
    pub sheet: Sheet,
    /// Counts the blank row before the first chunk, which is never shown.
    pub start: usize,
    /// What the sheet was laid out with; `None` inside a folded section.
    pub toggles: Option<Vec<Toggle>>,
}

/// Rows that were replaced. Both ranges start on the same row if earlier hunks are applied first.
#[derive(Debug, PartialEq, Eq)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

#[derive(Default)]
pub struct Page {
    pub(super) options: LayoutOptions,
    pub(super) host: Host,
    pub(super) slots: Vec<PlacedSheet>,
    /// The slots after these hold footnotes.
    pub(super) chunk_count: usize,
    switches: Switches,
    infos: PictureInfos,
    /// The pictures whose info changed since the last update.
    news: FxHashSet<Key>,
    /// For the rows of top-level tables. The chunk is held so that no other gets its address.
    measures: Measures,
    pub(super) colours: Colours,
    /// With the start of their sheet.
    pub(super) last_traced: RefCell<Option<(usize, Traces)>>,
    strokes: Option<&'static Strokes>,
}

type Measures = FxHashMap<*const Chunk, (Rc<Chunk>, RowMeasure)>;

impl Page {
    pub fn new(document: &Document, options: LayoutOptions, host: Host) -> Self {
        let mut page = Self::default();
        page.reflow(document, options, host);
        page
    }

    /// Lays everything out anew. What the reader opened or closed stays so.
    pub fn reflow(&mut self, document: &Document, options: LayoutOptions, host: Host) {
        if options.rainbow_brackets != self.options.rainbow_brackets {
            self.colours = Colours::default();
        }
        self.options =
            LayoutOptions { width: options.width.clamp(limits::MIN_TEXT_CELLS, limits::PAGE_CELLS), ..options };
        self.strokes = Some(Strokes::fitting(&host.ruler));
        self.host = host;
        self.slots.clear();
        self.measures.clear();
        self.update(document);
    }

    /// Takes effect at the next `update`, as do `follow`, `reveal` and `learn`.
    pub fn set(&mut self, toggle: Toggle) {
        self.switches.set(toggle);
    }

    /// Moves the reader's folds along with an edit of `document`.
    pub fn follow(&mut self, edit: &Edit, document: &Document) {
        self.switches.follow(edit, document);
    }

    pub fn reveal(&mut self, line: u32, document: &Document) {
        self.switches.reveal(line, document);
    }

    /// `None` makes the picture unknown again.
    pub fn learn(&mut self, key: Key, info: Option<PictureInfo>) {
        self.news.insert(key);
        match info {
            Some(info) => self.infos.insert(key, info),
            None => self.infos.remove(&key),
        };
    }

    /// Catches up with the document and the switches, and returns the rows whose text changed, in order.
    pub fn update(&mut self, document: &Document) -> Vec<Hunk> {
        let (old_rows, was_empty) = (self.row_count(), self.is_empty());
        let mut old = OldSheets {
            rest: std::mem::take(&mut self.slots).into_iter(),
            followers: None,
            news: std::mem::take(&mut self.news),
        };
        let mut slots: Vec<PlacedSheet> = Vec::with_capacity(document.shown().size_hint().0);
        let (mut hunks, mut scratch, mut shares) = (Vec::new(), Sheet::default(), Vec::new());
        // A picture that has been measured can change the width of its column.
        let mut old_measures =
            Some(std::mem::take(&mut self.measures)).filter(|_| old.news.is_empty()).unwrap_or_default();
        self.last_traced.take();
        // The first slot after the last one that was kept.
        let mut run = 0;
        let mut folded_level = None;
        for group in document.groups().chain(document.notes().chunks(1)) {
            let first = &group[0];
            let level = if slots.len() < document.chunks().len() { first.chunk.section_level() } else { Some(0) };
            folded_level = folded_level.filter(|&folded| level.is_none_or(|level| level > folded));
            let is_shown = folded_level.is_none();
            if is_shown && level > Some(0) && self.is_folded(first.line) {
                folded_level = level;
            }
            self.share_out(document, group, &mut old_measures, &mut shares);
            for (placed, share) in group.iter().zip(shares.drain(..)) {
                let toggles = is_shown.then(|| self.switches.within(placed.line, placed.last_line()));
                let (line, group_line, start) = (placed.line, first.line, end_of(&slots));
                if let Some((skipped, kept)) = old.take(&placed.chunk, &share, &toggles) {
                    hunks.extend(difference(&skipped, &slots[run..], start));
                    slots.push(PlacedSheet { line, group_line, start, share, ..kept });
                    run = slots.len();
                    continue;
                }
                match &toggles {
                    Some(toggles) => lay_out(&placed.chunk, &share, self.setting(toggles), &mut scratch),
                    None => scratch.clear(),
                }
                slots.push(PlacedSheet {
                    line,
                    group_line,
                    chunk: placed.chunk.clone(),
                    share,
                    sheet: scratch.clone(),
                    start,
                    toggles,
                });
            }
        }
        if !was_empty {
            hunks.extend(difference(old.rest.as_slice(), &slots[run..], end_of(&slots)));
        }
        (self.slots, self.chunk_count) = (slots, document.chunks().len());
        // Hunks take the hidden first row for granted, which fails if the page is empty before, after or between them.
        let fits = |rows: usize, hunk: &Hunk| {
            (hunk.old.end <= rows && hunk.new.end <= self.row_count()).then(|| rows - hunk.old.len() + hunk.new.len())
        };
        if was_empty || self.is_empty() || hunks.iter().try_fold(old_rows, fits).is_none() {
            return vec![Hunk { old: 0..old_rows, new: 0..self.row_count() }];
        }
        hunks
    }

    pub(super) fn setting<'a>(&'a self, toggles: &'a [Toggle]) -> Setting<'a> {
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

    /// Adds the share of each chunk of `group`.
    fn share_out(
        &mut self,
        document: &Document,
        group: &[Placed],
        old_measures: &mut Measures,
        shares: &mut Vec<Share>,
    ) {
        match (group[0].chunk.part, group[0].chunk.table()) {
            (Part::Item(_), _) => {
                let shape = document.list_shape(group);
                let share =
                    |index| Share::Item { number: shape.number(index), is_first: index == 0, is_loose: shape.is_loose };
                shares.extend((0..group.len()).map(share));
            }
            (Part::Header, Some(table)) => {
                let plan = Rc::new(self.plan(table, group, old_measures));
                shares.extend(
                    (0..group.len())
                        .map(|index| Share::Row { plan: plan.clone(), place: plan.place(index, group.len()) }),
                );
            }
            _ => shares.extend(group.iter().map(|_| Share::Whole)),
        }
    }

    /// Measures only the rows that are new.
    fn plan(&mut self, table: &Table, group: &[Placed], old_measures: &mut Measures) -> Plan {
        let (mut rows, mut measures, setting) = (Vec::new(), Vec::new(), self.setting(&[]));
        for (chunk, row) in group.iter().filter_map(|placed| Some((&placed.chunk, placed.chunk.table()?.rows.first()?)))
        {
            rows.push(row);
            measures.push(
                old_measures
                    .remove(&Rc::as_ptr(chunk))
                    .unwrap_or_else(|| (chunk.clone(), RowMeasure::of(row, &setting))),
            );
        }
        let mut width = 0;
        on_page(setting, &mut Sheet::default(), |canvas| width = canvas.width());
        let is_expanded = self.switches.is_open(Switch::Cut, group[0].line);
        let plan = Plan::new(table, &rows, measures.iter().map(|found| &found.1), width, &self.options, is_expanded);
        self.measures.extend(measures.into_iter().map(|found| (Rc::as_ptr(&found.0), found)));
        plan
    }

    pub fn store_colours(&mut self, portion: &Portion, tokens: Vec<Token>) {
        self.colours.store(portion, tokens, self.options.rainbow_brackets, Some(&self.host.ruler));
    }

    pub(super) fn is_folded(&self, heading_line: u32) -> bool {
        self.switches.is_closed(Switch::Section, heading_line)
    }

    /// An empty document has one empty row, as an empty buffer has.
    pub fn row_count(&self) -> usize {
        end_of(&self.slots).saturating_sub(1).max(1)
    }

    pub fn is_empty(&self) -> bool {
        end_of(&self.slots) == 0
    }
}

fn end_of(slots: &[PlacedSheet]) -> usize {
    slots.last().map_or(0, |last| last.start + last.sheet.rows.len())
}

/// The slots from before an update. Each is kept, in order, or skipped.
struct OldSheets {
    rest: std::vec::IntoIter<PlacedSheet>,
    /// How many slots there are from each chunk's to the end. Made when the next slot first fails to match.
    followers: Option<FxHashMap<*const Chunk, usize>>,
    news: FxHashSet<Key>,
}

impl OldSheets {
    /// The slot whose sheet still holds for `chunk`, after those that have to be skipped to reach it.
    fn take(
        &mut self,
        chunk: &Rc<Chunk>,
        share: &Share,
        toggles: &Option<Vec<Toggle>>,
    ) -> Option<(Vec<PlacedSheet>, PlacedSheet)> {
        let rest = self.rest.as_slice();
        let skipped = if Rc::ptr_eq(&rest.first()?.chunk, chunk) {
            0
        } else {
            let count = || rest.iter().rev().zip(1..).map(|(slot, count)| (Rc::as_ptr(&slot.chunk), count)).collect();
            rest.len().checked_sub(*self.followers.get_or_insert_with(count).get(&Rc::as_ptr(chunk))?)?
        };
        let is_news =
            |kind: &RegionKind| matches!(kind, RegionKind::Picture(picture) if self.news.contains(&picture.key));
        let has_news = !self.news.is_empty() && rest[skipped].sheet.regions.iter().any(|region| is_news(&region.kind));
        (rest[skipped].toggles == *toggles && rest[skipped].share == *share && !has_news).then_some(())?;
        Some((self.rest.by_ref().take(skipped).collect(), self.rest.next()?))
    }
}

/// The least that must be replaced to turn the `old` slots into the `new`, which end on row `end`.
fn difference(old: &[PlacedSheet], new: &[PlacedSheet], end: usize) -> Option<Hunk> {
    fn texts(slots: &[PlacedSheet]) -> Vec<&str> {
        slots.iter().flat_map(|slot| slot.sheet.texts()).collect()
    }
    let (old, new) = (texts(old), texts(new));
    let front = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let back = old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(|(old, new)| old == new).count();
    let (removed, added) = (old.len() - front - back, new.len() - front - back);
    // The first row is hidden. Rows added or removed there end where the next chunk's blank row takes its place.
    let start = (end - new.len() + front).saturating_sub(1);
    (removed + added > 0).then_some(Hunk { old: start..start + removed, new: start..start + added })
}
