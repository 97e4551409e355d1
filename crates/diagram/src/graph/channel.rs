//! The lines between two layers. Those that are joined make a net, which runs across on a track of its own.

use std::collections::BTreeSet;

use super::axis::{Axis, Side};
use super::level::{Content, Level};
use crate::grid::Grid;
use crate::marker::{Marker, Stroke};

/// Lines come down at `uppers`, are joined on the track, and go on at `lowers`.
struct Bus {
    net: usize,
    uppers: Vec<usize>,
    lowers: Vec<usize>,
    /// The place at which it is joined to the other bus of a net that had to be split.
    detour: Option<usize>,
    track: usize,
}

impl Bus {
    fn span(&self) -> (usize, usize) {
        let places = || self.uppers.iter().chain(&self.lowers).chain(&self.detour).copied();
        (places().min().unwrap_or(0), places().max().unwrap_or(0))
    }

    /// Otherwise two lines would run in the same cells.
    fn must_be_above(&self, other: &Self) -> bool {
        if self.net == other.net {
            return self.lowers.is_empty() && other.uppers.is_empty();
        }
        self.uppers.iter().any(|place| other.lowers.contains(place))
    }

    fn crossings_if_above(&self, other: &Self) -> isize {
        let within = |places: &[usize], (first, last)| places.iter().filter(|at| (first..=last).contains(*at)).count();
        (within(&other.uppers, self.span()) + within(&self.lowers, other.span())) as isize
    }

    fn touches(&self, other: &Self) -> bool {
        self.span().0 <= other.span().1 + 1 && other.span().0 <= self.span().1 + 1
    }
}

pub struct Channel {
    axis: Axis,
    /// By net.
    strokes: Vec<Stroke>,
    /// The nets that need no track, and their places.
    straight: Vec<(usize, usize)>,
    buses: Vec<Bus>,
    /// The cells before the first track.
    lead: usize,
    pub length: usize,
}

impl Channel {
    pub fn below(level: &Level, layer: usize) -> Self {
        let lines: Vec<_> = level.layers[layer].iter().flat_map(|&item| level.lines_from(item, Side::Lower)).collect();
        let mut strokes = Vec::new();
        let mut straight = Vec::new();
        let mut bent = Vec::new();
        let mut seen: BTreeSet<usize> = BTreeSet::new();
        for &(upper, lower) in &lines {
            if !seen.contains(&upper) {
                // A net fans out or in, never both, so any of its lines knows all of its pins.
                let places = |pin: usize| level.pins[pin].joined.iter().map(|&other| level.place_of(other)).collect();
                let bus =
                    Bus { net: strokes.len(), uppers: places(lower), lowers: places(upper), detour: None, track: 0 };
                seen.extend(&level.pins[lower].joined);
                strokes.push(level.pins[upper].stroke);
                match bus.span() {
                    (first, last) if first == last => straight.push((bus.net, first)),
                    _ => bent.push(bus),
                }
            }
        }
        let taken = lines.iter().flat_map(|&(upper, lower)| [level.place_of(upper), level.place_of(lower)]).collect();
        let buses = on_tracks(bent, taken);
        let track_count = buses.iter().map(|bus| bus.track + 1).max().unwrap_or(0);

        let axis = level.axis;
        let (lead, tail) = margins(level, layer, &lines, track_count > 0);
        let tracks = (track_count * axis.track_pitch() + 1).saturating_sub(axis.track_pitch());
        Self { axis, strokes, straight, buses, lead, length: lead + tracks + tail }
    }

    pub fn paint(&self, grid: &mut Grid, start: usize) {
        let axis = self.axis;
        let end = start + self.length;
        let wires: Vec<_> = self.strokes.iter().map(|&stroke| grid.new_wire(stroke)).collect();
        let along_of = |bus: &Bus| start + self.lead + bus.track * axis.track_pitch();
        for &(net, place) in &self.straight {
            axis.run_along(grid, wires[net], place, start..end);
        }
        for bus in &self.buses {
            let wire = wires[bus.net];
            let along = along_of(bus);
            axis.run_across(grid, wire, bus.span(), along);
            let mut branch = |place: usize, side: Side, cells| {
                grid.arms(axis.turn(place, along), wire, &[axis.towards(side)]);
                axis.run_along(grid, wire, place, cells);
            };
            bus.uppers.iter().for_each(|&place| branch(place, Side::Upper, start..along));
            bus.lowers.iter().for_each(|&place| branch(place, Side::Lower, along + 1..end));
            let other_half = self.buses.iter().find(|other| other.net == bus.net && other.track != bus.track);
            if let Some((place, other)) = bus.detour.zip(other_half) {
                let side = if other.track > bus.track { Side::Lower } else { Side::Upper };
                branch(place, side, along + 1..along_of(other));
            }
        }
    }
}

/// The cells that the channel below `layer` keeps before its first track, and after its last.
fn margins(level: &Level, layer: usize, lines: &[(usize, usize)], has_tracks: bool) -> (usize, usize) {
    let has_marker = |pin: usize| level.pins[pin].ends_in.is_some_and(Marker::is_shown);
    let content_at = |pin: usize| &level.items[level.pins[pin].item].content;
    let needs_plain_cell = |&(upper, lower): &(usize, usize)| {
        let end = &level.pins[lower];
        // Otherwise nothing would show that the line is dotted, or that it is there at all.
        let has_stroke_to_show = end.ends_in.is_some() && end.stroke != Stroke::Solid;
        let is_bare = end.ends_in == Some(Marker::None) && level.pins[upper].ends_in.is_some();
        // A label right above a frame would seem to be part of its title.
        let is_above_title = matches!(
            (content_at(upper), content_at(lower)),
            (Content::Lane(_, label), Content::Group(_)) if !label.is_empty()
        );
        has_stroke_to_show || !has_tracks && (is_bare || is_above_title)
    };
    let is_at_frame = layer == 0 || layer + 2 == level.layers.len();
    // Columns are narrow, so a sideways line gets a plain cell at both ends.
    let is_padded = level.axis == Axis::Sideways && !(is_at_frame && lines.is_empty());
    let upper_marker_cells = usize::from(lines.iter().any(|line| has_marker(line.0)));
    let lower_marker_cells = usize::from(lines.iter().any(|line| has_marker(line.1)));
    let upper_plain_cells = usize::from(is_padded);
    let lower_plain_cells = usize::from(is_padded || lines.iter().any(needs_plain_cell));
    (upper_marker_cells + upper_plain_cells, lower_plain_cells + lower_marker_cells)
}

/// Stacks the buses so that none shares a cell with another, and few cross. `taken` are the places of all pins.
fn on_tracks(mut waiting: Vec<Bus>, mut taken: BTreeSet<usize>) -> Vec<Bus> {
    let mut stacked: Vec<Bus> = Vec::new();
    while !waiting.is_empty() {
        let is_free = |&index: &usize| !waiting.iter().any(|other| other.must_be_above(&waiting[index]));
        let regret = |&index: &usize| -> isize {
            let bus = &waiting[index];
            waiting.iter().map(|other| (bus.crossings_if_above(other) - other.crossings_if_above(bus)).max(0)).sum()
        };
        let mut bus = match (0..waiting.len()).filter(is_free).min_by_key(regret) {
            Some(index) => waiting.remove(index),
            None => split_one(&mut waiting, &mut taken),
        };
        let in_the_way = stacked.iter().filter(|other| other.touches(&bus));
        bus.track = in_the_way.map(|other| other.track + 1).max().unwrap_or(0);
        stacked.push(bus);
    }
    stacked
}

/// For buses that each wait for another. The upper lines of one are led to a free place, which it then comes from.
fn split_one(waiting: &mut [Bus], taken: &mut BTreeSet<usize>) -> Bus {
    let holds_up_another = |bus: &Bus| waiting.iter().any(|other| bus.must_be_above(other));
    let index = waiting.iter().position(holds_up_another).expect("a bus waits only for another");
    let bus = &mut waiting[index];
    let (first, last) = bus.span();
    let beyond_all = taken.last().map_or(0, |last| last + 1);
    let free = (0..=beyond_all).filter(|place| !taken.contains(place));
    let detour = free.min_by_key(|place| place.abs_diff(first.midpoint(last))).unwrap_or(beyond_all);
    taken.insert(detour);
    bus.detour = Some(detour);
    Bus { net: bus.net, uppers: std::mem::take(&mut bus.uppers), lowers: Vec::new(), detour: Some(detour), track: 0 }
}
