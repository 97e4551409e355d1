//! Math in two dimensions: fractions over a bar, limits around their operator, matrices in tall brackets.

use rust_latex_parser::{EqNode, Node};

use super::disguise::revealed;
use super::flat::{self, Spacing};
use super::grid::Grid;
use super::neighbours::{Place, flattened, is_open_to_script};
use crate::text::{Align, Ruler, Script, push_spaces, subscript, superscript};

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

    fn widened(&self, cells: usize, align: Align) -> Self {
        let room = cells - self.cells;
        let before = match align {
            Align::Left => 0,
            Align::Center => room / 2,
            Align::Right => room,
        };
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
    fn stack(parts: &[Self], main: usize, align: Align) -> Self {
        let cells = parts.iter().map(|part| part.cells).max().unwrap_or(0);
        let above: usize = parts.iter().take(main).map(|part| part.rows.len()).sum();
        let rows = parts.iter().flat_map(|part| part.widened(cells, align).rows).collect();
        Self { rows, cells, baseline: above + parts.get(main).map_or(0, |part| part.baseline) }
    }
}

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
        Some(Glyphs::stack(&lines, 0, Align::Center).rows.iter().map(|row| row.trim_end().to_owned()).collect())
    }

    fn text(&self, text: &str) -> Glyphs {
        let text = revealed(text).into_owned();
        Glyphs { cells: self.ruler.width(&text), rows: vec![text], baseline: 0 }
    }

    /// `drawn`, or `plain` where the editor counts two cells for the characters that draw lines.
    fn stroke(&self, drawn: &'static str, plain: &'static str) -> &'static str {
        if self.ruler.width("─") == 1 { drawn } else { plain }
    }

    fn bar(&self, cells: usize) -> Glyphs {
        self.text(&self.stroke("─", "-").repeat(cells))
    }

    fn small(&self, node: Option<&Node>) -> Option<Glyphs> {
        node.map_or(Some(Glyphs::default()), |node| Some(self.text(&flat::write(node, self.tex, Spacing::Tight)?)))
    }

    fn sequence(&self, nodes: &[Node]) -> Option<Glyphs> {
        let mut line = Glyphs::default();
        let parts = &flattened(nodes);
        for (index, part) in parts.iter().enumerate() {
            let place = Place { parts, index };
            if place.follows_space(self.tex) || place.would_touch() {
                line = line.beside(&Glyphs::blank(1, 1));
            }
            let glyphs = self.set(part)?;
            // What has stayed on one line is read as it is there.
            let is_flat = glyphs.rows.len() == 1 || matches!(part.kind, EqNode::Seq(_));
            line = line.beside(&if is_flat && place.needs_parentheses() {
                self.delimited("(", glyphs, ")")
            } else {
                glyphs
            });
        }
        Some(line)
    }

    fn set(&self, node: &Node) -> Option<Glyphs> {
        if let Some(grid) = Grid::of(node) {
            return self.grid(&grid);
        }
        Some(match &node.kind {
            EqNode::Seq(nodes) => self.sequence(nodes)?,
            EqNode::Frac(top, bottom) => {
                let (top, bottom) = (self.set(top)?, self.set(bottom)?);
                let bar = self.bar(top.cells.max(bottom.cells) + 2);
                Glyphs::stack(&[top, bar, bottom], 1, Align::Center)
            }
            EqNode::Sup(base, above) => self.scripts(base, Some(above), None)?,
            EqNode::Sub(base, below) => self.scripts(base, None, Some(below))?,
            EqNode::SupSub(base, above, below) => self.scripts(base, Some(above), Some(below))?,
            EqNode::BigOp { symbol, lower, upper } => Glyphs::stack(
                &[self.small(upper.as_deref())?, self.text(symbol), self.small(lower.as_deref())?],
                1,
                Align::Center,
            ),
            EqNode::Limit { name, lower } => {
                Glyphs::stack(&[self.text(name), self.small(lower.as_deref())?], 0, Align::Center)
            }
            EqNode::Sqrt(content) => self.root(content)?,
            EqNode::Root { index, content } => {
                let index = superscript(&flat::write(index, self.tex, Spacing::Tight)?)?;
                let root = self.root(content)?;
                // The index stands before the sign, which is on the last row.
                let rows_above = Glyphs::blank(0, root.rows.len() - 1);
                let index = Glyphs::stack(&[rows_above, self.text(&index)], 0, Align::Left);
                Glyphs { baseline: root.baseline, ..index }.beside(&root)
            }
            EqNode::Delimited { left, right, content } => self.delimited(left, self.set(content)?, right),
            EqNode::Color { content, .. } => self.set(content)?,
            EqNode::Enclose { kind: rust_latex_parser::EncloseKind::Box, content } => {
                self.delimited("[", self.set(content)?, "]")
            }
            EqNode::Brace { content: base, label: Some(label), over }
            | EqNode::StackRel { base, annotation: label, over } => {
                let (base, label) = (self.set(base)?, self.small(Some(label))?);
                if *over {
                    Glyphs::stack(&[label, base], 1, Align::Center)
                } else {
                    Glyphs::stack(&[base, label], 0, Align::Center)
                }
            }
            _ => self.text(&flat::write(node, self.tex, Spacing::Wide)?),
        })
    }

    fn root(&self, content: &Node) -> Option<Glyphs> {
        let content = self.set(content)?;
        let roof = self.text(&"_".repeat(content.cells));
        let sign = self.tall("√", &content);
        Some(sign.beside(&Glyphs::stack(&[roof, content], 1, Align::Left)))
    }

    fn scripts(&self, base: &Node, above: Option<&Node>, below: Option<&Node>) -> Option<Glyphs> {
        let is_open = above.is_some() && is_open_to_script(base, Script::Raised)
            || below.is_some() && is_open_to_script(base, Script::Lowered);
        let base = if is_open { self.delimited("(", self.set(base)?, ")") } else { self.set(base)? };
        let above = self.small(above)?;
        let below = self.small(below)?;
        let shifted = |part: &Glyphs, shift: fn(&str) -> Option<String>| shift(part.rows.first().map_or("", |row| row));
        if let (1, Some(above), Some(below)) =
            (base.rows.len(), shifted(&above, superscript), shifted(&below, subscript))
        {
            return Some(base.beside(&self.text(&(below + &above))));
        }
        let level = Glyphs { baseline: base.baseline, ..Glyphs::blank(0, base.rows.len()) };
        Some(base.beside(&Glyphs::stack(&[above, level, below], 1, Align::Left)))
    }

    fn grid(&self, grid: &Grid) -> Option<Glyphs> {
        let row = |row: &Vec<&Node>| row.iter().map(|cell| self.set(cell)).collect::<Option<Vec<_>>>();
        let rows = grid.rows.iter().map(row).collect::<Option<Vec<_>>>()?;
        let widest = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.cells).max();
        let widths: Vec<usize> = (0..grid.column_count).filter_map(widest).collect();
        let rule = self.stroke("│", "|");
        let gaps: Vec<String> = (0..=widths.len()).map(|column| gap_before(grid, column, " ", rule)).collect();
        let mut lines = Vec::new();
        for index in 0..=rows.len() {
            if grid.ruled_rows.contains(&index) {
                lines.push(self.rule_across(grid, &widths, index));
            }
            lines.extend(rows.get(index).map(|cells| self.grid_row(grid, &widths, &gaps, cells)));
        }
        let mut body = Glyphs::stack(&lines, 0, Align::Left);
        body.baseline = body.rows.len().saturating_sub(1) / 2;
        Some(self.delimited(grid.left, body, grid.right))
    }

    /// `gaps` has what stands before each column, and after the last.
    fn grid_row(&self, grid: &Grid, widths: &[usize], gaps: &[String], cells: &[Glyphs]) -> Glyphs {
        let baseline = cells.iter().map(|cell| cell.baseline).max().unwrap_or(0);
        let height = cells.iter().map(|cell| baseline + cell.rows.len() - cell.baseline).max().unwrap_or(0).max(1);
        let mut line = Glyphs { baseline, ..Glyphs::blank(0, height) };
        let on_each_row =
            |text: &str| Glyphs { baseline, ..Glyphs::stack(&vec![self.text(text); height], 0, Align::Left) };
        for (column, cell) in cells.iter().enumerate() {
            line = line.beside(&on_each_row(&gaps[column])).beside(&cell.widened(widths[column], grid.align(column)));
        }
        // The cells that a short row lacks are added at once, since they may be hundreds.
        let mut rest = gaps[cells.len()].clone();
        for column in cells.len()..widths.len() {
            push_spaces(&mut rest, widths[column]);
            rest += &gaps[column + 1];
        }
        line.beside(&on_each_row(&rest))
    }

    /// The rule above the row `index`, which joins those between the columns.
    fn rule_across(&self, grid: &Grid, widths: &[usize], index: usize) -> Glyphs {
        let joints = match index {
            0 => ["┌", "┬", "┐"],
            _ if index == grid.rows.len() => ["└", "┴", "┘"],
            _ => ["├", "┼", "┤"],
        };
        let dash = self.stroke("─", "-");
        let mut rule = String::new();
        for column in 0..=widths.len() {
            let joint = joints[usize::from(column > 0) + usize::from(column > 0 && column == widths.len())];
            rule += &gap_before(grid, column, dash, self.stroke(joint, "+"));
            rule += &dash.repeat(widths.get(column).copied().unwrap_or(0));
        }
        self.text(&rule)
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
        Glyphs { baseline: content.baseline, ..Glyphs::stack(&rows, 0, Align::Left) }
    }
}

/// What stands before a column, or after the last. It is made of `fill`, around a `rule` if the column has one.
fn gap_before(grid: &Grid, column: usize, fill: &str, rule: &str) -> String {
    let is_first = column == 0;
    let is_end = column == grid.column_count;
    if grid.has_rule_before(column) {
        return [if is_first { "" } else { fill }, rule, if is_end { "" } else { fill }].concat();
    }
    fill.repeat(match grid.is_aligned {
        _ if is_first || is_end => 0,
        true if column.is_multiple_of(2) => 3,
        true => 1,
        false => 2,
    })
}
