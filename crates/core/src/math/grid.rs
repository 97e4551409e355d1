//! The rows and cells of a matrix, an array or an alignment.

use rust_latex_parser::MatrixKind::{Brace, Bracket, DoubleVBar, Paren, VBar};
use rust_latex_parser::{ArrayColumn, EqNode, Node};

use crate::text::Align;

pub struct Grid<'a> {
    pub left: &'static str,
    pub right: &'static str,
    pub rows: Vec<Vec<&'a Node>>,
    /// That of the longest row.
    pub column_count: usize,
    /// Columns pair up around a relation, as in `aligned`.
    pub is_aligned: bool,
    /// The columns of an array, with the rules between them.
    columns: &'a [ArrayColumn],
    /// The rows of an array that have a rule above them. The number of rows stands for a rule below the last.
    pub ruled_rows: &'a [usize],
}

fn cells(rows: &[Vec<Node>]) -> Vec<Vec<&Node>> {
    rows.iter().map(|row| row.iter().collect()).collect()
}

impl<'a> Grid<'a> {
    fn between(left: &'static str, right: &'static str, rows: Vec<Vec<&'a Node>>) -> Self {
        let column_count = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self { left, right, rows, column_count, is_aligned: false, columns: &[], ruled_rows: &[] }
    }

    pub fn of(node: &'a Node) -> Option<Self> {
        Some(match &node.kind {
            EqNode::Matrix { kind: Paren, rows } => Self::between("(", ")", cells(rows)),
            EqNode::Matrix { kind: Bracket, rows } => Self::between("[", "]", cells(rows)),
            EqNode::Matrix { kind: Brace, rows } => Self::between("{", "}", cells(rows)),
            EqNode::Matrix { kind: VBar, rows } => Self::between("|", "|", cells(rows)),
            EqNode::Matrix { kind: DoubleVBar, rows } => Self::between("‖", "‖", cells(rows)),
            EqNode::Matrix { rows, .. } => Self::between("", "", cells(rows)),
            EqNode::Align { rows } => Self { is_aligned: true, ..Self::between("", "", cells(rows)) },
            EqNode::Array { rows, columns, hlines } => {
                Self { columns, ruled_rows: hlines, ..Self::between("", "", cells(rows)) }
            }
            EqNode::Gather { rows } => Self::between("", "", rows.iter().map(|row| vec![row]).collect()),
            EqNode::Binom(top, bottom) => Self::between("(", ")", vec![vec![&**top], vec![&**bottom]]),
            EqNode::Cases { rows } => {
                let rows = rows.iter().map(|(value, condition)| [value].into_iter().chain(condition).collect());
                Self::between("{", "", rows.collect())
            }
            _ => return None,
        })
    }

    pub fn align(&self, column: usize) -> Align {
        match self.columns.iter().filter(|kind| **kind != ArrayColumn::VLine).nth(column) {
            Some(ArrayColumn::Left) => Align::Left,
            Some(ArrayColumn::Right) => Align::Right,
            _ if self.is_aligned && column.is_multiple_of(2) => Align::Right,
            _ if self.is_aligned || self.left.is_empty() != self.right.is_empty() => Align::Left,
            _ => Align::Center,
        }
    }

    /// The number of columns stands for the right edge.
    pub fn has_rule_before(&self, column: usize) -> bool {
        let mut gaps = self.columns.split(|kind| *kind != ArrayColumn::VLine);
        gaps.nth(column).is_some_and(|rules| !rules.is_empty())
    }
}
