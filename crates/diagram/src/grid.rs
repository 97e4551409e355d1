//! The cells of a drawing. It notices when two things claim one cell, as the drawing could then be misread.

use crate::Piece;
use crate::marker::Stroke;
use crate::ruler::{Line, Paragraph, Ruler};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Up,
    Down,
    Left,
    Right,
}

impl Way {
    /// A bit for each way in which a line leaves a cell.
    fn arm(self) -> u8 {
        1 << self as u8
    }
}

const VERTICAL: u8 = 0b0011;
const HORIZONTAL: u8 = 0b1100;
/// By their arms.
const THIN_LINES: [char; 16] = [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];
const THICK_LINES: [char; 16] = [' ', '┃', '┃', '┃', '━', '┛', '┓', '┫', '━', '┗', '┏', '┣', '━', '┻', '┳', '╋'];

/// The corners of a rectangle in reading order, and its sides.
#[derive(Clone, Copy)]
pub struct Border {
    pub corners: [char; 4],
    pub horizontal: char,
    pub vertical: char,
}

impl Border {
    pub const SQUARE: Self = Self { corners: ['┌', '┐', '└', '┘'], horizontal: '─', vertical: '│' };
    pub const ROUND: Self = Self { corners: ['╭', '╮', '╰', '╯'], ..Self::SQUARE };
    pub const POINTED: Self = Self { corners: ['◇'; 4], ..Self::SQUARE };
    /// For what holds other things. No edge is drawn so, and so none can be taken for it.
    pub const DOUBLE: Self = Self { corners: ['╔', '╗', '╚', '╝'], horizontal: '═', vertical: '║' };
}

/// Lines that are joined wherever they meet. Those of two wires only cross.
#[derive(Clone, Copy, PartialEq)]
pub struct Wire {
    number: usize,
    stroke: Stroke,
}

#[derive(Clone, Copy)]
struct Strand {
    wire: Wire,
    arms: u8,
}

#[derive(Clone, Default)]
enum Cell {
    #[default]
    Blank,
    Strands(Vec<Strand>),
    Glyph(char),
    Text(String),
    /// The text of an earlier cell reaches over it.
    Covered,
}

#[derive(Clone, Default)]
pub struct Grid {
    rows: Vec<Vec<Cell>>,
    wire_count: usize,
    has_collision: bool,
}

fn is_crossing(strands: &[Strand]) -> bool {
    matches!(strands, [one, other] if [(VERTICAL, HORIZONTAL), (HORIZONTAL, VERTICAL)].contains(&(one.arms, other.arms)))
}

/// At a crossing the horizontal line passes behind, so that `┼` always means a junction.
fn line_glyph(strands: &[Strand]) -> char {
    let strand = strands.iter().find(|strand| strand.arms == VERTICAL).unwrap_or(&strands[0]);
    match (strand.wire.stroke, strand.arms) {
        (Stroke::Dotted, VERTICAL) => '┆',
        (Stroke::Dotted, HORIZONTAL) => '┄',
        (Stroke::Thick, arms) => THICK_LINES[usize::from(arms)],
        (_, arms) => THIN_LINES[usize::from(arms)],
    }
}

pub fn in_ascii(glyph: char) -> char {
    match glyph {
        '│' | '┃' | '╪' => '|',
        '─' | '╫' => '-',
        '━' => '=',
        '┆' => ':',
        '┄' => '.',
        '▲' | '△' => '^',
        '▼' | '▽' => 'v',
        '◄' | '◁' => '<',
        '►' | '▷' => '>',
        '○' | '◇' => 'o',
        '×' => 'x',
        '◆' | '•' => '*',
        '═'..='╬' | '█' => '#',
        _ if glyph.is_ascii() => glyph,
        _ => '+',
    }
}

impl Grid {
    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    fn cell(&mut self, x: usize, y: usize) -> &mut Cell {
        if self.rows.len() <= y {
            self.rows.resize_with(y + 1, Vec::new);
        }
        let row = &mut self.rows[y];
        if row.len() <= x {
            row.resize_with(x + 1, Cell::default);
        }
        &mut row[x]
    }

    pub fn is_blank(&self, x: usize, y: usize) -> bool {
        matches!(self.rows.get(y).and_then(|row| row.get(x)), None | Some(Cell::Blank))
    }

    /// A border or one straight line may be written over. Words, bends and crossings may not.
    fn replace(&mut self, x: usize, y: usize, new: Cell) {
        self.has_collision |= match std::mem::replace(self.cell(x, y), new) {
            Cell::Blank | Cell::Glyph(_) => false,
            Cell::Strands(strands) => !matches!(strands[..], [Strand { arms: VERTICAL | HORIZONTAL, .. }]),
            Cell::Text(_) | Cell::Covered => true,
        };
    }

    pub fn glyph(&mut self, x: usize, y: usize, glyph: char) {
        self.replace(x, y, Cell::Glyph(glyph));
    }

    pub fn text(&mut self, x: usize, y: usize, line: &Line) {
        if !line.text.is_empty() {
            self.replace(x, y, Cell::Text(line.text.clone()));
            (x + 1..x + line.width).for_each(|x| self.replace(x, y, Cell::Covered));
        }
    }

    /// With a blank cell on each side, for text that interrupts a line.
    pub fn padded_text(&mut self, x: usize, y: usize, line: &Line) {
        self.glyph(x - 1, y, ' ');
        self.text(x, y, line);
        self.glyph(x + line.width, y, ' ');
    }

    pub fn centred(&mut self, middle: usize, top: usize, paragraph: &Paragraph) {
        for (index, line) in paragraph.lines.iter().enumerate() {
            self.text(middle - line.width / 2, top + index, line);
        }
    }

    pub fn rectangle(&mut self, (left, top): (usize, usize), (width, height): (usize, usize), border: Border) {
        let right = left + width - 1;
        let bottom = top + height - 1;
        for x in left + 1..right {
            self.glyph(x, top, border.horizontal);
            self.glyph(x, bottom, border.horizontal);
        }
        for y in top + 1..bottom {
            self.glyph(left, y, border.vertical);
            self.glyph(right, y, border.vertical);
        }
        let corners = [(left, top), (right, top), (left, bottom), (right, bottom)];
        corners.into_iter().zip(border.corners).for_each(|((x, y), corner)| self.glyph(x, y, corner));
    }

    pub fn new_wire(&mut self, stroke: Stroke) -> Wire {
        self.wire_count += 1;
        Wire { number: self.wire_count, stroke }
    }

    /// Has the wire leave the cell in each of these ways.
    pub fn arms(&mut self, (x, y): (usize, usize), wire: Wire, ways: &[Way]) {
        let arms = ways.iter().fold(0, |arms, way| arms | way.arm());
        match self.cell(x, y) {
            cell @ Cell::Blank => *cell = Cell::Strands(vec![Strand { wire, arms }]),
            Cell::Strands(strands) => match strands.iter_mut().find(|strand| strand.wire == wire) {
                Some(strand) => strand.arms |= arms,
                None => strands.push(Strand { wire, arms }),
            },
            _ => self.has_collision = true,
        }
    }

    /// Copies another grid onto blank cells.
    pub fn stamp(&mut self, left: usize, top: usize, other: &Self) {
        self.has_collision |= other.has_collision;
        for (y, row) in other.rows.iter().enumerate() {
            for (x, cell) in row.iter().enumerate().filter(|(_, cell)| !matches!(cell, Cell::Blank)) {
                self.has_collision |= !self.is_blank(left + x, top + y);
                *self.cell(left + x, top + y) = cell.clone();
            }
        }
    }

    fn shared_cells(&self) -> impl Iterator<Item = &[Strand]> {
        self.rows.iter().flatten().filter_map(|cell| match cell {
            Cell::Strands(strands) if strands.len() > 1 => Some(&strands[..]),
            _ => None,
        })
    }

    pub fn crossing_count(&self) -> usize {
        self.shared_cells().count()
    }

    /// Whether nothing is hidden, and wires meet only to cross.
    pub fn is_sound(&self) -> bool {
        !self.has_collision && self.shared_cells().all(is_crossing)
    }

    pub fn into_rows(self, ruler: Ruler) -> Vec<Vec<Piece>> {
        self.rows.into_iter().map(|row| pieces(row, ruler)).collect()
    }
}

fn pieces(row: Vec<Cell>, ruler: Ruler) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut stroke_end = None;
    for (col, cell) in row.into_iter().enumerate() {
        let glyph = match cell {
            Cell::Blank | Cell::Covered | Cell::Glyph(' ') => continue,
            Cell::Text(text) => {
                pieces.push(Piece { col, text, is_stroke: false });
                continue;
            }
            Cell::Strands(strands) => line_glyph(&strands),
            Cell::Glyph(glyph) => glyph,
        };
        let glyph = if ruler.is_ambiguous_wide { in_ascii(glyph) } else { glyph };
        match pieces.last_mut() {
            Some(last) if stroke_end == Some(col) => last.text.push(glyph),
            _ => pieces.push(Piece { col, text: glyph.into(), is_stroke: true }),
        }
        stroke_end = Some(col + 1);
    }
    pieces
}
