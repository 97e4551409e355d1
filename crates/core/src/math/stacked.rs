//! Math in two dimensions: fractions over a bar, limits around their operator, matrices in tall brackets.

use rust_latex_parser::{EqNode, Node};

use super::flat::{self, Spacing};
use super::{Grid, grid, is_slash, is_spaced};
use crate::text::{Ruler, push_spaces, subscript, superscript};

/// Rows of equal width, and the one that lines up with the neighbours.
#[derive(Clone, Default)]
struct Glyphs {
    rows: Vec<String>,
    cells: usize,
    baseline: usize,
}

impl Glyphs {
    fn blank(cells: usize, rows: usize) -> Self {
        Self { rows: vec![" ".repeat(cells); rows], cells, baseline: 0 }
    }

    fn beside(mut self, other: &Self) -> Self {
        let (raised, blank) = (other.baseline.saturating_sub(self.baseline), || " ".repeat(self.cells));
        self.rows.splice(..0, std::iter::repeat_with(blank).take(raised));
        self.baseline += raised;
        let first = self.baseline - other.baseline;
        self.rows.resize_with(self.rows.len().max(first + other.rows.len()), blank);
        for (index, row) in self.rows.iter_mut().enumerate() {
            match index.checked_sub(first).and_then(|own| other.rows.get(own)) {
                Some(own) => row.push_str(own),
                None => push_spaces(row, other.cells),
            }
        }
        self.cells += other.cells;
        self
    }

    /// Widened to `cells`, with `left` halves of the room on the left.
    fn widened(&self, cells: usize, left: usize) -> Self {
        let room = cells - self.cells;
        let before = room * left / 2;
        let padded = |row: &String| {
            let mut padded = String::with_capacity(row.len() + room);
            push_spaces(&mut padded, before);
            padded.push_str(row);
            push_spaces(&mut padded, room - before);
            padded
        };
        Self { rows: self.rows.iter().map(padded).collect(), cells, baseline: self.baseline }
    }

    /// One above the other, with the baseline of `parts[main]`.
    fn stack(parts: &[Self], main: usize, left: usize) -> Self {
        let cells = parts.iter().map(|part| part.cells).max().unwrap_or(0);
        let above: usize = parts.iter().take(main).map(|part| part.rows.len()).sum();
        let rows = parts.iter().flat_map(|part| part.widened(cells, left).rows).collect();
        Self { rows, cells, baseline: above + parts.get(main).map_or(0, |part| part.baseline) }
    }
}

const LEFT: usize = 0;
const CENTRE: usize = 1;
const RIGHT: usize = 2;

pub struct Typesetter<'a> {
    pub tex: &'a str,
    pub ruler: &'a Ruler,
}

impl Typesetter<'_> {
    /// A whole formula, in which `\\` starts a new line.
    pub fn formula(&self, tree: &Node) -> Option<Vec<String>> {
        let nodes = if let EqNode::Seq(nodes) = &tree.kind { nodes } else { std::slice::from_ref(tree) };
        let lines = nodes.split(|node| matches!(&node.kind, EqNode::Text(text) if text == "\\\\"));
        let lines = lines.map(|line| self.sequence(line)).collect::<Option<Vec<_>>>()?;
        Some(Glyphs::stack(&lines, 0, CENTRE).rows.iter().map(|row| row.trim_end().to_owned()).collect())
    }

    fn text(&self, text: &str) -> Glyphs {
        Glyphs { rows: vec![text.to_owned()], cells: self.ruler.width(text), baseline: 0 }
    }

    fn bar(&self, cells: usize) -> Glyphs {
        self.text(&if self.ruler.width("─") == 1 { "─" } else { "-" }.repeat(cells))
    }

    fn small(&self, node: Option<&Node>) -> Option<Glyphs> {
        node.map_or(Some(Glyphs::default()), |node| Some(self.text(&flat::write(node, self.tex, Spacing::Tight)?)))
    }

    fn sequence(&self, nodes: &[Node]) -> Option<Glyphs> {
        let mut line = Glyphs::default();
        for (index, node) in nodes.iter().enumerate() {
            if index > 0 && is_spaced(&nodes[index - 1], node) {
                line = line.beside(&Glyphs::blank(1, 1));
            }
            line = line.beside(&self.set(node)?);
        }
        Some(line)
    }

    fn set(&self, node: &Node) -> Option<Glyphs> {
        if let Some(grid) = grid(node) {
            return self.grid(&grid);
        }
        Some(match &node.kind {
            EqNode::Seq(nodes) => self.sequence(nodes)?,
            EqNode::Frac(top, bottom) if !is_slash(node, top, self.tex) => {
                let (top, bottom) = (self.set(top)?, self.set(bottom)?);
                let bar = self.bar(top.cells.max(bottom.cells) + 2);
                Glyphs::stack(&[top, bar, bottom], 1, CENTRE)
            }
            EqNode::Sup(base, above) => self.scripts(base, Some(above), None)?,
            EqNode::Sub(base, below) => self.scripts(base, None, Some(below))?,
            EqNode::SupSub(base, above, below) => self.scripts(base, Some(above), Some(below))?,
            EqNode::BigOp { symbol, lower, upper } => Glyphs::stack(
                &[self.small(upper.as_deref())?, self.text(symbol), self.small(lower.as_deref())?],
                1,
                CENTRE,
            ),
            EqNode::Limit { name, lower } => {
                Glyphs::stack(&[self.text(name), self.small(lower.as_deref())?], 0, CENTRE)
            }
            EqNode::Sqrt(content) => {
                let content = self.set(content)?;
                let roof = self.text(&"_".repeat(content.cells));
                let sign = self.tall("√", &content);
                sign.beside(&Glyphs::stack(&[roof, content], 1, LEFT))
            }
            EqNode::Delimited { left, right, content } => self.delimited(left, self.set(content)?, right),
            EqNode::Color { content, .. } => self.set(content)?,
            EqNode::Enclose { kind: rust_latex_parser::EncloseKind::Box, content } => {
                self.delimited("[", self.set(content)?, "]")
            }
            EqNode::Brace { content: base, label: Some(label), over }
            | EqNode::StackRel { base, annotation: label, over } => {
                let (base, label) = (self.set(base)?, self.small(Some(label))?);
                if *over { Glyphs::stack(&[label, base], 1, CENTRE) } else { Glyphs::stack(&[base, label], 0, CENTRE) }
            }
            _ => self.text(&flat::write(node, self.tex, Spacing::Wide)?),
        })
    }

    fn scripts(&self, base: &Node, above: Option<&Node>, below: Option<&Node>) -> Option<Glyphs> {
        let (base, above, below) = (self.set(base)?, self.small(above)?, self.small(below)?);
        let shifted = |part: &Glyphs, shift: fn(&str) -> Option<String>| shift(part.rows.first().map_or("", |row| row));
        if let (1, Some(above), Some(below)) =
            (base.rows.len(), shifted(&above, superscript), shifted(&below, subscript))
        {
            return Some(base.beside(&self.text(&(below + &above))));
        }
        let level = Glyphs { baseline: base.baseline, ..Glyphs::blank(0, base.rows.len()) };
        Some(base.beside(&Glyphs::stack(&[above, level, below], 1, LEFT)))
    }

    fn grid(&self, grid: &Grid) -> Option<Glyphs> {
        let row = |row: &Vec<&Node>| row.iter().map(|cell| self.set(cell)).collect::<Option<Vec<_>>>();
        let rows = grid.rows.iter().map(row).collect::<Option<Vec<_>>>()?;
        let widest =
            |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.cells).max().unwrap_or(0);
        let joined = |row: &Vec<Glyphs>| {
            row.iter().enumerate().fold(Glyphs::blank(0, 1), |line, (column, cell)| {
                let (gap, side) = match (grid.is_aligned, column % 2) {
                    (true, 0) => (3, RIGHT),
                    (true, _) => (1, LEFT),
                    (false, _) => (2, if grid.left.is_empty() == grid.right.is_empty() { CENTRE } else { LEFT }),
                };
                line.beside(&Glyphs::blank(if column == 0 { 0 } else { gap }, 1))
                    .beside(&cell.widened(widest(column), side))
            })
        };
        let mut body = Glyphs::stack(&rows.iter().map(joined).collect::<Vec<_>>(), 0, LEFT);
        body.baseline = body.rows.len().saturating_sub(1) / 2;
        Some(self.delimited(grid.left, body, grid.right))
    }

    fn delimited(&self, left: &str, content: Glyphs, right: &str) -> Glyphs {
        self.tall(left, &content).beside(&content).beside(&self.tall(right, &content))
    }

    /// `delimiter`, as high as `content`.
    fn tall(&self, delimiter: &str, content: &Glyphs) -> Glyphs {
        let height = content.rows.len();
        // Top, extension, middle, bottom.
        let pieces: Vec<char> = match delimiter {
            _ if height <= 1 => return self.text(delimiter),
            "(" => "⎛⎜⎜⎝",
            ")" => "⎞⎟⎟⎠",
            "[" => "⎡⎢⎢⎣",
            "]" => "⎤⎥⎥⎦",
            "{" => "⎧⎪⎨⎩",
            "}" => "⎫⎪⎬⎭",
            "|" => "││││",
            "‖" => "║║║║",
            "√" => "│││√",
            _ => return self.text(delimiter),
        }
        .chars()
        .collect();
        let piece = |row| match row {
            0 => pieces[0],
            _ if row == height - 1 => pieces[3],
            _ => pieces[if row == height / 2 { 2 } else { 1 }],
        };
        let rows: Vec<_> = (0..height).map(|row| self.text(&piece(row).to_string())).collect();
        Glyphs { baseline: content.baseline, ..Glyphs::stack(&rows, 0, LEFT) }
    }
}
