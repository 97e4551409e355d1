//! A sequence as a list of its steps.

use super::{NotePlace, Sequence, Step};
use crate::listing::{Listing, joined};

impl Sequence {
    pub fn listing(&self) -> Listing {
        let name =
            |(index, name): (usize, &String)| match self.participants.iter().filter(|other| *other == name).count() {
                1 => name.clone(),
                _ => format!("{name} ({})", index + 1),
            };
        let names: Vec<_> = self.participants.iter().enumerate().map(name).collect();
        let mut listing = Listing::default();
        listing.heading(0, joined(&names, ", "));
        for (members, name) in &self.teams {
            listing.heading(0, joined(&[name, &joined(&names[members.clone()], ", ")], ": "));
        }
        let mut depth = 0_usize;
        for step in &self.steps {
            match step {
                Step::Message { from, to, text, arrow } => {
                    let ends = format!("{} {} {}", names[*from], arrow.written(), names[*to]);
                    listing.item(depth, joined(&[&ends, text], ": "));
                }
                Step::Note(place, text) => {
                    let about = match *place {
                        NotePlace::Over(first, last) if first < last => format!("{} to {}", names[first], names[last]),
                        NotePlace::Over(at, _) | NotePlace::LeftOf(at) | NotePlace::RightOf(at) => names[at].clone(),
                    };
                    listing.item(depth, format!("Note on {about}: {text}"));
                }
                Step::Open(title) => {
                    listing.heading(depth, title);
                    depth += 1;
                }
                Step::Divide(title) => listing.heading(depth.saturating_sub(1), title),
                Step::Close => depth = depth.saturating_sub(1),
                Step::Activate(_) | Step::Deactivate(_) => {}
            }
        }
        listing
    }
}
