//! Reads a sequence row by row. Words belong to the next arrow at or below them.

use crate::screen::{Screen, words};

#[derive(Debug, PartialEq)]
pub enum Event {
    /// The names of the sender and the receiver, the words, and whether the line is dotted.
    Message(String, String, String, bool),
    Note(String),
    Block(String),
    End,
}

struct Row<'a> {
    screen: &'a Screen,
    y: isize,
}

impl Row<'_> {
    fn columns_of(&self, glyphs: &str) -> Vec<isize> {
        let width = self.screen.rows[self.y as usize].len() as isize;
        (0..width).filter(|&x| glyphs.contains(self.screen.stroke((x, self.y)))).collect()
    }

    fn has(&self, glyphs: &str) -> bool {
        !self.columns_of(glyphs).is_empty()
    }

    fn words(&self) -> String {
        self.screen.words_in((0, self.y), (self.screen.rows[self.y as usize].len() as isize, self.y))
    }
}

/// The columns of the lifelines, each with the name in its box, and the first row below the boxes.
fn participants(screen: &Screen) -> (Vec<(isize, String)>, isize) {
    let mut found = Vec::new();
    let mut below = 0;
    for (x, y) in screen.spots().filter(|&spot| screen.stroke(spot) == '└') {
        let right = (x..).find(|&right| screen.stroke((right, y)) == '┘').expect("a box is closed");
        let top = (0..y).rfind(|&top| screen.stroke((x, top)) == '┌').expect("a box is closed");
        if let Some(lifeline) = (x..right).find(|&column| screen.stroke((column, y)) == '┬') {
            found.push((lifeline, screen.words_in((x, top), (right, y))));
            below = y + 1;
        }
    }
    found.sort();
    (found, below)
}

pub fn read(screen: &Screen) -> Result<(Vec<String>, Vec<Event>), String> {
    let (participants, first_row) = participants(screen);
    let name_at = |x: isize| {
        let participant = participants.iter().find(|participant| participant.0 == x);
        participant.map(|participant| participant.1.clone()).ok_or(format!("a line ends at {x}, where no lifeline is"))
    };
    let mut events = Vec::new();
    let mut text = String::new();
    let mut is_in_note = false;
    for row in (first_row..screen.rows.len() as isize).map(|y| Row { screen, y }).take_while(|row| !row.has("┌")) {
        text = words(&format!("{text} {}", row.words()));
        let line = row.columns_of("─┄►◄▷◁×");
        if row.has("╭╰") {
            is_in_note = row.has("╭");
            events.extend(row.has("╰").then(|| Event::Note(std::mem::take(&mut text))));
        } else if row.has("╔╠") {
            events.push(Event::Block(std::mem::take(&mut text)));
        } else if row.has("╚") {
            events.push(Event::End);
        } else if let (true, Some(Event::Block(title))) = (row.has("═"), events.last_mut()) {
            *title = words(&format!("{title} {}", std::mem::take(&mut text)));
        } else if row.has("╯") {
            let name = name_at(line[0] - 1)?;
            let is_dotted =
                (0..row.y).rev().map(|y| Row { screen, y }).find(|row| row.has("╮")).is_some_and(|row| row.has("┄"));
            events.push(Event::Message(name.clone(), name, std::mem::take(&mut text), is_dotted));
        } else if !line.is_empty() && !is_in_note && !row.has("╮") {
            let first = line[0];
            let last = line[line.len() - 1];
            if last - first + 1 != line.len() as isize {
                return Err(format!("the line on row {} has a gap", row.y));
            }
            let mut ends = [name_at(first - 1)?, name_at(last + 1)?];
            if "◄◁×".contains(screen.stroke((first, row.y))) {
                ends.reverse();
            }
            let [from, to] = ends;
            events.push(Event::Message(from, to, std::mem::take(&mut text), row.has("┄")));
        }
    }
    if !text.is_empty() {
        return Err(format!("the words {text:?} belong to nothing"));
    }
    Ok((participants.into_iter().map(|participant| participant.1).collect(), events))
}
