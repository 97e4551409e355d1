//! The notations that are on in a document, and the bytes at which each is asked.

use std::fmt;

use super::ParseOptions;
use super::dialect::{Dialects, Grade};
use super::notation::{Found, Notation, NotationList};
use super::prose::Prose;

/// A bit for each index in the list.
type Set = u64;

fn members(list: NotationList, mut set: Set) -> impl Iterator<Item = (u8, &'static dyn Notation)> {
    std::iter::from_fn(move || {
        let index = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some((index, list[usize::from(index)].1))
    })
}

/// By byte, the notations to ask.
struct Table([Set; 256]);

impl Table {
    fn new(list: NotationList, set: Set, bytes_of: impl Fn(&dyn Notation) -> &'static [u8]) -> Box<Self> {
        let mut table = Box::new(Self([0; 256]));
        for (index, notation) in members(list, set) {
            bytes_of(notation).iter().for_each(|&byte| table.0[usize::from(byte)] |= 1 << index);
        }
        table
    }

    fn at(&self, byte: u8) -> Set {
        self.0[usize::from(byte)]
    }

    /// Most text has none, so it is skipped a block at a time.
    fn next(&self, bytes: &[u8], from: usize) -> Option<usize> {
        const BLOCK: usize = 8;
        let is_plain = |block: &&[u8; BLOCK]| block.iter().fold(0, |found, &byte| found | self.at(byte)) == 0;
        let at = from + BLOCK * bytes[from..].as_chunks().0.iter().take_while(is_plain).count();
        Some(at + bytes[at..].iter().position(|&byte| self.at(byte) != 0)?)
    }
}

pub struct Enabled {
    list: NotationList,
    /// From outside the text.
    evidence: Dialects,
    all: Set,
    /// Those that the user has switched on, which is evidence enough.
    wanted: Set,
    /// Those that search every text.
    searchers: Set,
    line_starts: Box<Table>,
    signs: Box<Table>,
    triggers: Box<Table>,
}

impl Default for Enabled {
    fn default() -> Self {
        Self::of(&[], 0)
    }
}

impl fmt::Debug for Enabled {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_set()
            .entries(members(self.list, self.all).map(|(index, _)| self.list[usize::from(index)].0))
            .finish()
    }
}

impl Enabled {
    /// Those of `list` that `is_offered` and that the options do not switch off.
    pub fn new(list: NotationList, options: &ParseOptions, is_offered: impl Fn(&str) -> bool) -> Self {
        let those = |test: &dyn Fn(&str, Option<&bool>) -> bool| {
            list.iter().rev().fold(0, |set, (name, _)| set << 1 | Set::from(test(name, options.notations.get(*name))))
        };
        let is_on = |name: &str, choice: Option<&bool>| choice != Some(&false) && is_offered(name);
        let wanted = those(&|_, choice| choice == Some(&true));
        Self { evidence: options.provenance.evidence(), wanted, ..Self::of(list, those(&is_on)) }
    }

    /// Whether a claim of this notation counts, in a text that itself gives the evidence `in_text`.
    pub fn counts(&self, index: u8, grade: Grade, in_text: Dialects) -> bool {
        self.wanted & 1 << index != 0 || grade.counts(self.evidence | in_text)
    }

    /// Whether the place or the name of the document is evidence of `dialect`.
    pub fn is_given(&self, dialect: Dialects) -> bool {
        self.evidence.overlaps(dialect)
    }

    fn of(list: NotationList, all: Set) -> Self {
        Self {
            list,
            evidence: Dialects::NONE,
            all,
            wanted: 0,
            searchers: members(list, all)
                .filter(|found| found.1.searches_prose())
                .fold(0, |set, found| set | 1 << found.0),
            line_starts: Table::new(list, all, |notation| notation.line_starts()),
            signs: Table::new(list, all, |notation| notation.signs()),
            triggers: Table::new(list, all, |notation| notation.triggers()),
        }
    }

    pub fn by_index(&self, index: u8) -> &'static dyn Notation {
        self.list[usize::from(index)].1
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static dyn Notation> + use<> {
        members(self.list, self.all).map(|(_, notation)| notation)
    }

    pub fn at_line_start(&self, byte: u8) -> impl Iterator<Item = (u8, &'static dyn Notation)> + use<> {
        members(self.list, self.line_starts.at(byte))
    }

    pub fn at_sign(&self, byte: u8) -> impl Iterator<Item = (u8, &'static dyn Notation)> + use<> {
        members(self.list, self.signs.at(byte))
    }

    pub fn next_sign(&self, bytes: &[u8], from: usize) -> Option<usize> {
        self.signs.next(bytes, from)
    }

    /// The notations in `prose`, ascending and disjoint.
    pub fn in_prose(&self, prose: &Prose, options: &ParseOptions) -> Vec<Found> {
        let (bytes, mut searched) = (prose.text.as_bytes(), Vec::new());
        members(self.list, self.searchers)
            .for_each(|(_, notation)| notation.search_prose(prose, options, &mut searched));
        searched.sort_by_key(|found| found.offsets.start);
        let (mut searched, mut all, mut done) = (searched.into_iter().peekable(), Vec::new(), 0);
        loop {
            while searched.next_if(|found| found.offsets.start < done).is_some() {}
            let before = &bytes[..searched.peek().map_or(bytes.len(), |found| found.offsets.start)];
            let mut places =
                std::iter::successors(self.triggers.next(before, done), |at| self.triggers.next(before, at + 1));
            let triggered = places.find_map(|at| {
                members(self.list, self.triggers.at(bytes[at]))
                    .find_map(|(_, notation)| notation.in_prose(prose, at, options))
                    .filter(|_| !prose.is_escaped(at..at + 2))
            });
            let Some(next) = triggered.or_else(|| searched.next()) else { return all };
            done = next.offsets.end;
            all.push(next);
        }
    }
}
