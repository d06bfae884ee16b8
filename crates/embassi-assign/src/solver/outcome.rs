//! What the solver returns.

use super::augment::Matching;

/// The result of a solve that may stop early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome<'a> {
    /// The optimum, which does not exceed the cutoff.
    Optimal(Assignment<'a>),
    /// The cutoff was exceeded, or the solve was interrupted.
    #[non_exhaustive]
    Stopped {
        /// No assignment costs less.
        lower_bound: i64,
    },
}

impl Outcome<'_> {
    /// The optimal cost, or as much of it as was proven.
    pub fn lower_bound(&self) -> i64 {
        match self {
            Self::Optimal(assignment) => assignment.cost(),
            Self::Stopped { lower_bound } => *lower_bound,
        }
    }
}

/// An optimal assignment and the duals that prove it, borrowed from a [`Solver`](crate::Solver).
///
/// A row's and a column's dual add up to at most their entry, and to exactly that where they are
/// assigned. All duals together add up to the cost. On the longer side of a rectangular matrix, none
/// is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assignment<'a> {
    cost: i64,
    columns: &'a [u32],
    row_duals: &'a [i64],
    column_duals: &'a [i64],
}

impl<'a> Assignment<'a> {
    /// Drops the padding from a complete matching, after moving its duals to zero.
    pub(super) fn new(matching: &'a mut Matching, rows: usize, columns: usize) -> Self {
        let shift = match (
            matching.row_duals.get(rows),
            matching.column_duals.get(columns),
        ) {
            (Some(&padding), _) => -padding,
            (_, Some(&padding)) => padding,
            _ => 0,
        };
        if shift != 0 {
            matching
                .row_duals
                .iter_mut()
                .for_each(|dual| *dual += shift);
            matching
                .column_duals
                .iter_mut()
                .for_each(|dual| *dual -= shift);
        }
        Self {
            cost: matching.dual_value,
            columns: &matching.column_of[..rows],
            row_duals: &matching.row_duals[..rows],
            column_duals: &matching.column_duals[..columns],
        }
    }

    /// The sum of the assigned entries.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The assigned `(row, column)` pairs, by row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let real = self.column_duals.len();
        let columns = self.columns.iter().map(|&column| column as usize);
        columns.enumerate().filter(move |pair| pair.1 < real)
    }

    /// The dual of each row.
    pub fn row_duals(&self) -> &'a [i64] {
        self.row_duals
    }

    /// The dual of each column.
    pub fn column_duals(&self) -> &'a [i64] {
        self.column_duals
    }
}
