//! A page as a content table. Rows count from 0, row ranges are inclusive, and source lines count from 1.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Deserialize;

use crate::document::Document;
use crate::layout::{RegionKind, Switch, Toggle};
use crate::page::Page;
use crate::tree::{Code, FOOTNOTE_DEFINITION, FOOTNOTE_REFERENCE};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct States {
    /// `true` is collapsed. Keys are lines, with the front matter not counted.
    pub fold_state: BTreeMap<i64, bool>,
    /// `true` is expanded. Keys are as above; over-long front-matter values are -1, -2 and so on.
    pub expand_state: BTreeMap<i64, bool>,
}

impl States {
    pub fn apply(&self, page: &mut Page, document: &Document) {
        let keys = Keys::new(page, document);
        let folds = self.fold_state.iter().map(|(&key, &collapsed)| (Switch::Fold, key, !collapsed));
        for (switch, key, open) in folds.chain(self.expand_state.iter().map(|(&key, &open)| (Switch::Cut, key, open))) {
            keys.line(key).into_iter().for_each(|line| page.set(Toggle { switch, line, open }));
        }
        page.update(document);
    }
}

pub struct Fold {
    pub header_row: usize,
    pub key: i64,
    pub collapsed: bool,
}

pub struct Expandable {
    pub first_row: usize,
    pub last_row: usize,
    pub key: i64,
    pub expanded: bool,
}

pub struct CodeBlock {
    pub code: Rc<Code>,
    pub first_row: usize,
    pub last_row: usize,
    pub prefix_bytes: u32,
}

/// All of a content table but the rows, which are read from the page.
#[derive(Default)]
pub struct Content {
    pub row_count: usize,
    pub is_truncated: bool,
    pub folds: Vec<Fold>,
    pub regions: Vec<Expandable>,
    pub code_blocks: Vec<CodeBlock>,
    pub heading_anchors: Vec<(String, usize)>,
    pub footnote_anchors: Vec<(String, usize)>,
}

impl Content {
    /// Past `max_rows` it stops, at the end of the paragraph or table.
    pub fn of(page: &Page, document: &Document, max_rows: Option<usize>) -> Self {
        let all_rows = if page.is_empty() { 0 } else { page.row_count() };
        let row_count = max_rows.filter(|&most| most < all_rows).map_or(all_rows, |most| page.cut_after(most));
        let mut content = Self { row_count, is_truncated: row_count < all_rows, ..Self::default() };
        content.add_regions(page, &Keys::new(page, document));
        content.add_anchors(page, document);
        content
    }

    fn add_regions(&mut self, page: &Page, keys: &Keys) {
        for (rows, base, kind) in page.regions(0..self.row_count) {
            let (first_row, last_row) = (rows.start, rows.end.min(self.row_count) - 1);
            match kind {
                RegionKind::Toggle(Toggle { switch: Switch::Cut, line, open }) => {
                    self.regions.push(Expandable { first_row, last_row, key: keys.key(base + line), expanded: *open });
                }
                RegionKind::CutTable { open } => {
                    match self.regions.last_mut().filter(|last| last.key == keys.key(base)) {
                        Some(table) => table.last_row = last_row,
                        None => {
                            self.regions.push(Expandable { first_row, last_row, key: keys.key(base), expanded: *open })
                        }
                    }
                }
                RegionKind::Toggle(Toggle { line, open, .. }) => {
                    self.folds.push(Fold { header_row: first_row, key: keys.key(base + line), collapsed: !open });
                }
                RegionKind::Code(code, shown) if !code.language.is_empty() && rows.end - shown.len() <= last_row => {
                    let (first_row, prefix_bytes) = (rows.end - shown.len(), shown[0].byte_col);
                    self.code_blocks.push(CodeBlock { code: code.clone(), first_row, last_row, prefix_bytes });
                }
                _ => {}
            }
        }
    }

    fn add_anchors(&mut self, page: &Page, document: &Document) {
        let headings = document.outline().into_iter().map(|heading| (heading.slug, page.rows_of(heading.line).start));
        self.heading_anchors.extend(headings.filter(|(_, row)| *row < self.row_count));
        if document.footnotes().is_empty() {
            return;
        }
        // A reference links to its definition and the definition back, so each link marks the other's target.
        let mut anchors = BTreeMap::new();
        for row in 0..self.row_count {
            for name in page.row(row).links.iter().filter_map(|link| link.url.strip_prefix('#')) {
                for (to, from) in [(FOOTNOTE_DEFINITION, FOOTNOTE_REFERENCE), (FOOTNOTE_REFERENCE, FOOTNOTE_DEFINITION)]
                {
                    if let Some(label) = name.strip_prefix(to) {
                        anchors.entry(format!("{from}{label}")).or_insert(row);
                    }
                }
            }
        }
        self.footnote_anchors.extend(anchors);
    }
}

/// Translates between source lines and the keys of the state tables.
struct Keys {
    front_matter_lines: u32,
    long_properties: Vec<u32>,
}

impl Keys {
    fn new(page: &Page, document: &Document) -> Self {
        let front_matter_lines = document.front_matter_lines();
        let cuts = page.regions(0..front_matter_lines.checked_sub(1).map_or(0, |last| page.rows_of(last).end));
        let lines =
            cuts.filter_map(|(.., kind)| if let RegionKind::Toggle(toggle) = kind { Some(toggle.line) } else { None });
        Self { front_matter_lines, long_properties: lines.collect() }
    }

    fn line(&self, key: i64) -> Option<u32> {
        let index = u32::try_from(key.unsigned_abs()).ok()?.checked_sub(1)?;
        if key > 0 {
            index.checked_add(self.front_matter_lines)
        } else {
            self.long_properties.get(index as usize).copied()
        }
    }

    fn key(&self, line: u32) -> i64 {
        match self.long_properties.iter().position(|&long| long == line) {
            Some(index) => -1 - index as i64,
            None => i64::from(line) - i64::from(self.front_matter_lines) + 1,
        }
    }
}
