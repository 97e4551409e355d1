//! Finds the boxes of a drawing, and follows every line from end to end. It shares no code with the painter, and does
//! not know which way the drawing runs: any plain end that is joined to a marker makes an edge.

use std::collections::BTreeSet;

use crate::screen::{Cell, Screen, Spot};

const UP: Spot = (0, -1);
const DOWN: Spot = (0, 1);
const LEFT: Spot = (-1, 0);
const RIGHT: Spot = (1, 0);

/// An end of an edge: the words of its box, and `>`, `o`, `x` or a space for its marker.
pub type End = (String, char);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    ends: [End; 2],
    label: String,
    /// `-`, `.` or `=`.
    stroke: char,
}

impl Edge {
    pub fn new(mut ends: [End; 2], label: String, stroke: char) -> Self {
        ends.sort();
        Self { ends, label, stroke }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    /// The words of each box or group, and those of the group that it is in.
    pub nodes: Vec<(String, Option<String>)>,
    pub edges: Vec<Edge>,
}

impl Reading {
    pub fn sorted(mut self) -> Self {
        self.nodes.sort();
        self.edges.sort();
        self
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Area {
    first: Spot,
    last: Spot,
}

impl Area {
    fn has(self, (x, y): Spot) -> bool {
        (self.first.0..=self.last.0).contains(&x) && (self.first.1..=self.last.1).contains(&y)
    }

    fn has_on_border(self, spot: Spot) -> bool {
        self.has(spot)
            && ([self.first.0, self.last.0].contains(&spot.0) || [self.first.1, self.last.1].contains(&spot.1))
    }
}

fn step(spot: Spot, way: Spot) -> Spot {
    (spot.0 + way.0, spot.1 + way.1)
}

fn back(way: Spot) -> Spot {
    (-way.0, -way.1)
}

fn arms(glyph: char) -> Vec<Spot> {
    let glyphs =
        [(UP, "│┃┆╪╯╰┤├┴┼┛┗┫┣┻╋"), (DOWN, "│┃┆╪╮╭┤├┬┼┓┏┫┣┳╋"), (LEFT, "─━┄╫╯╮┤┴┬┼┛┓┫┻┳╋"), (RIGHT, "─━┄╫╰╭├┴┬┼┗┏┣┻┳╋")];
    glyphs.iter().filter(|(_, glyphs)| glyphs.contains(glyph)).map(|&(way, _)| way).collect()
}

/// The kind of a marker that can point this way.
fn marker(glyph: char, way: Spot) -> Option<char> {
    match (glyph, way) {
        ('▲', UP) | ('▼', DOWN) | ('◄', LEFT) | ('►', RIGHT) => Some('>'),
        ('○', _) => Some('o'),
        ('×', _) => Some('x'),
        _ => None,
    }
}

/// Whether a line is joined to a border that has this glyph, on that side of it.
fn is_joint(glyph: char, outwards: Spot) -> bool {
    matches!((glyph, outwards), ('┴' | '╧', UP) | ('┬' | '╤', DOWN) | ('┤' | '╢', LEFT) | ('├' | '╟', RIGHT))
}

struct Reader<'a> {
    screen: &'a Screen,
    boxes: Vec<(Area, String)>,
    groups: Vec<(Area, String)>,
    labels: Vec<Vec<Area>>,
    /// The cells of lines that have been followed, and the labels that have been passed.
    followed: BTreeSet<Spot>,
    passed: BTreeSet<usize>,
}

/// What a walk along a line has met.
#[derive(Clone, Default)]
struct Trail {
    labels: Vec<usize>,
    glyphs: BTreeSet<char>,
    length: usize,
}

pub fn read(screen: &Screen) -> Result<Reading, String> {
    let boxes = screen.spots().filter_map(|spot| box_at(screen, spot));
    let boxes = boxes.map(|area| (area, screen.words_in(area.first, area.last))).collect();
    let mut reader = Reader {
        screen,
        boxes,
        groups: Vec::new(),
        labels: Vec::new(),
        followed: BTreeSet::new(),
        passed: BTreeSet::new(),
    };
    reader.find_labels();
    reader.find_groups()?;
    let edges = reader.edges()?;
    if let Some(stray) = (0..reader.labels.len()).find(|label| !reader.passed.contains(label)) {
        return Err(format!("the label {:?} is on no edge", reader.words_of(stray)));
    }
    let is_explained = |spot: Spot| {
        reader.followed.contains(&spot)
            || reader.boxes.iter().any(|(area, _)| area.has(spot))
            || reader.groups.iter().any(|(area, _)| area.has_on_border(spot))
    };
    if let Some(stray) = screen.spots().find(|&spot| screen.stroke(spot) != ' ' && !is_explained(spot)) {
        return Err(format!("the line at {stray:?} is part of no edge"));
    }
    let group_of = |inner: Area| {
        let around = reader.groups.iter().filter(|(area, _)| *area != inner && area.has(inner.first));
        around.max_by_key(|(area, _)| area.first).map(|(_, title)| title.clone())
    };
    let nodes =
        reader.boxes.iter().chain(&reader.groups).map(|(area, words)| (words.clone(), group_of(*area))).collect();
    Ok(Reading { nodes, edges }.sorted())
}

/// The first cell from `start` on that has none of these glyphs.
fn past(screen: &Screen, start: Spot, way: Spot, glyphs: &str) -> Spot {
    let mut spot = step(start, way);
    while glyphs.contains(screen.stroke(spot)) {
        spot = step(spot, way);
    }
    spot
}

fn box_at(screen: &Screen, first: Spot) -> Option<Area> {
    let corners = ["┌┐└┘", "╭╮╰╯", "◇◇◇◇"].into_iter().find(|corners| corners.starts_with(screen.stroke(first)))?;
    let top_right = past(screen, first, RIGHT, "─┴");
    let bottom_left = past(screen, first, DOWN, "│┤");
    let last = past(screen, top_right, DOWN, "│├");
    let found: String = [first, top_right, bottom_left, last].iter().map(|&spot| screen.stroke(spot)).collect();
    (found == corners && past(screen, bottom_left, RIGHT, "─┬") == last).then_some(Area { first, last })
}

impl Reader<'_> {
    /// Outside boxes, words with one space between them are a line, and lines that touch are one label.
    fn find_labels(&mut self) {
        let is_free = |spot: Spot| self.screen.is_letter(spot) && !self.boxes.iter().any(|(area, _)| area.has(spot));
        let mut lines: Vec<Area> = Vec::new();
        for spot in self.screen.spots().filter(|&spot| is_free(spot)) {
            let is_after_space = *self.screen.cell(step(spot, LEFT)) == Cell::Blank;
            let previous = (spot.0 - 1 - isize::from(is_after_space), spot.1);
            match lines.last_mut() {
                Some(line) if line.last == previous => line.last = spot,
                _ => lines.push(Area { first: spot, last: spot }),
            }
        }
        for line in lines {
            let is_above = |other: &Area| {
                other.first.1 + 1 == line.first.1 && other.first.0 <= line.last.0 && line.first.0 <= other.last.0
            };
            let starts_title = self.screen.stroke((line.first.0 - 2, line.first.1)) == '═';
            match self.labels.iter_mut().find(|label| !starts_title && label.iter().any(is_above)) {
                Some(label) => label.push(line),
                None => self.labels.push(vec![line]),
            }
        }
    }

    fn words_of(&self, label: usize) -> String {
        let lines: Vec<_> = self.labels[label].iter().map(|line| self.screen.words_in(line.first, line.last)).collect();
        crate::screen::words(&lines.join(" "))
    }

    fn find_groups(&mut self) -> Result<(), String> {
        for first in self.screen.spots().filter(|&spot| self.screen.stroke(spot) == '╔') {
            let bottom_left = past(self.screen, first, DOWN, "║╫╢");
            let last = past(self.screen, bottom_left, RIGHT, "═╪╤");
            if self.screen.stroke(last) != '╝' || past(self.screen, last, UP, "║╫╟") != (last.0, first.1) {
                return Err(format!("the frame at {first:?} is not closed"));
            }
            let area = Area { first, last };
            let title = self.labels.iter().position(|label| area.has_on_border(label[0].first));
            self.passed.extend(title);
            self.groups.push((area, title.map(|title| self.words_of(title)).unwrap_or_default()));
        }
        Ok(())
    }

    fn node_at(&self, spot: Spot) -> Option<&String> {
        self.boxes.iter().chain(&self.groups).find(|(area, _)| area.has_on_border(spot)).map(|(_, words)| words)
    }

    /// The end of an edge that is met at `spot` by whoever comes this way.
    fn end_at(&self, spot: Spot, way: Spot) -> Option<End> {
        let glyph = self.screen.stroke(spot);
        match marker(glyph, way) {
            Some(kind) => Some((self.node_at(step(spot, way))?.clone(), kind)),
            None if is_joint(glyph, back(way)) => Some((self.node_at(spot)?.clone(), ' ')),
            None => None,
        }
    }

    fn edges(&mut self) -> Result<Vec<Edge>, String> {
        let mut edges = Vec::new();
        for spot in self.screen.spots() {
            for way in [UP, DOWN, LEFT, RIGHT] {
                let Some(start) = self.end_at(spot, way) else { continue };
                // A circle or cross beside a second box does not point at it: there is no line on its other side.
                if "○×".contains(self.screen.stroke(spot)) && !self.leads_on(step(spot, back(way)), back(way)) {
                    continue;
                }
                self.followed.insert(spot);
                let mut reached = Vec::new();
                self.follow(step(spot, back(way)), back(way), Trail::default(), &mut reached)?;
                for (other_spot, other, trail) in &reached {
                    let is_edge = reached.len() == 1 || (start.1 == ' ') != (other.1 == ' ');
                    if is_edge && spot < *other_spot {
                        edges.push(self.edge([start.clone(), other.clone()], trail));
                    }
                }
            }
        }
        Ok(edges)
    }

    fn edge(&self, ends: [End; 2], trail: &Trail) -> Edge {
        let labels: Vec<_> = trail.labels.iter().map(|&label| self.words_of(label)).collect();
        let has_any = |glyphs: &str| glyphs.chars().any(|glyph| trail.glyphs.contains(&glyph));
        let stroke = match (has_any("┆┄"), has_any("┃━"), has_any("│─")) {
            (true, false, false) => '.',
            (false, true, false) => '=',
            (false, false, _) => '-',
            _ => '?',
        };
        Edge::new(ends, labels.join(" + "), stroke)
    }

    /// A label on a horizontal line has a space on each side.
    fn label_at(&self, spot: Spot, way: Spot) -> Option<usize> {
        let is_on = |line: &Area| {
            line.has(spot) || way.1 == 0 && (line.has(step(spot, way)) || line.has(step(spot, back(way))))
        };
        self.labels.iter().position(|label| label.iter().any(is_on)).filter(|_| self.screen.stroke(spot) == ' ')
    }

    fn leads_on(&self, spot: Spot, way: Spot) -> bool {
        let is_line = arms(self.screen.stroke(spot)).contains(&back(way));
        is_line || self.label_at(spot, way).is_some() || self.end_at(spot, way).is_some()
    }

    fn follow(
        &mut self,
        spot: Spot,
        way: Spot,
        mut trail: Trail,
        reached: &mut Vec<(Spot, End, Trail)>,
    ) -> Result<(), String> {
        let mut spot = spot;
        let mut way = way;
        loop {
            trail.length += 1;
            if trail.length > 100_000 {
                return Err(format!("the line at {spot:?} runs in a circle"));
            }
            if let Some(end) = self.end_at(spot, way) {
                reached.push((spot, end, trail));
                return Ok(());
            }
            let glyph = self.screen.stroke(spot);
            let ways = arms(glyph);
            let is_in_box = self.boxes.iter().any(|(area, _)| area.has(spot));
            if let Some(label) = self.label_at(spot, way) {
                self.passed.insert(label);
                if trail.labels.last() != Some(&label) {
                    trail.labels.push(label);
                }
            } else if ways.contains(&back(way)) && !is_in_box {
                self.followed.insert(spot);
                trail.glyphs.insert(glyph);
                let onward: Vec<_> = ways.into_iter().filter(|&other| other != back(way)).collect();
                for &branch in &onward[1..] {
                    self.follow(step(spot, branch), branch, trail.clone(), reached)?;
                }
                way = onward[0];
            } else if is_in_box || way.1 != 0 || !"│┃┆".contains(glyph) {
                return Err(format!("the line breaks off at {spot:?}"));
            }
            spot = step(spot, way);
        }
    }
}
