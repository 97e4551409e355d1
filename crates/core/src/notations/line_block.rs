//! Pandoc's line blocks, for verse and addresses: each line starts with `| ` and keeps its indentation.

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot};

pub struct LineBlock;

/// With a second bar, or only dashes, it belongs to a table.
fn is_verse(line: &str) -> bool {
    let is_delimiter_row = |text: &str| text.bytes().all(|byte| b"-: ".contains(&byte));
    line == "|" || line.strip_prefix("| ").is_some_and(|text| !text.contains('|') && !is_delimiter_row(text))
}

impl Notation for LineBlock {
    fn line_starts(&self) -> &'static [u8] {
        b"|"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if spot.in_paragraph || !is_verse(spot.line) {
            return None;
        }
        let mut length = spot.line.len();
        for line in spot.later_lines().take_while(|line| line.text.starts_with('|') && line.indent == 0) {
            if !is_verse(line.text) {
                return None;
            }
            length = line.end();
        }
        Claim::Block(length).ambiguous(Dialects::PANDOC)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        for line in reader.lines_in(bytes.clone(), bytes.start) {
            let Some(bar) = reader.text[line.clone()].find('|').map(|offset| line.start + offset) else { continue };
            let start = (bar + 2).min(line.end);
            let indent = start..line.end - reader.text[start..line.end].trim_start_matches(' ').len();
            reader.tree.text.hard_break();
            reader.move_to(bar);
            reader.push_markup(bar..start);
            reader.tree.text.push_verbatim(indent.clone());
            reader.read_runs(indent.end..line.end);
        }
    }
}
