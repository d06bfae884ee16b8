//! The most profitable partial assignment, for profits of any size.

use alloc::vec::Vec;

use embassi_assign::{SolveOptions, Solver};
use embassi_core::{Mapping, Pair, VertexId};

use crate::incidence::vertices;

/// Past this many vertices, a bound that needs a full matrix hands over to one that does not.
const MOST_VERTICES: usize = 2048;

pub(crate) fn fits_matrix(pair: &Pair<'_>) -> bool {
    pair.source()
        .vertex_count()
        .max(pair.target().vertex_count())
        <= MOST_VERTICES
}

/// The vertices of the source and of the target that a mapping leaves alone.
pub(crate) fn unmapped(pair: &Pair<'_>, mapping: &Mapping) -> [Vec<VertexId>; 2] {
    [
        vertices(pair.source())
            .filter(|&vertex| mapping.image(vertex).is_none())
            .collect(),
        vertices(pair.target())
            .filter(|&vertex| mapping.preimage(vertex).is_none())
            .collect(),
    ]
}

/// A matrix of profits. Negative ones count as zero, since their row and column may stay unassigned.
pub(crate) struct Profits<F> {
    pub rows: usize,
    pub columns: usize,
    /// No profit is greater.
    pub greatest: i64,
    pub at: F,
}

impl<F: Fn(usize, usize) -> i64> Profits<F> {
    /// The low bits to drop so that the solver accepts the profits. Only costs that are not decimals
    /// have so many.
    fn shift(&self) -> u32 {
        let room = Solver::max_cost(self.rows.max(self.columns)) / 2;
        (0..63)
            .find(|&shift| self.greatest >> shift <= room)
            .unwrap_or(63)
    }

    /// Rounds a profit up, which is the safe side for a lower bound.
    fn cost(&self, row: usize, column: usize, shift: u32) -> i64 {
        -(self.at)(row, column).max(0) >> shift
    }

    /// No assignment earns more than this. It is the optimum unless that is below `needed`.
    pub fn bound(&self, needed: i64, solver: &mut Solver) -> i64 {
        let shift = self.shift();
        let options = SolveOptions::default().with_cutoff(-needed.max(0) >> shift);
        match solver.solve_with(
            self.rows,
            self.columns,
            |r, c| self.cost(r, c, shift),
            options,
        ) {
            Ok(outcome) => (-outcome.lower_bound()).saturating_mul(1 << shift),
            Err(_) => self.greatest.max(0).saturating_mul(self.rows as i64),
        }
    }
}

/// Extends the pins by the most profitable assignment of the other vertices.
pub(crate) fn best_mapping(
    pair: &Pair<'_>,
    greatest: i64,
    profit: impl Fn(VertexId, VertexId) -> i64,
    solver: &mut Solver,
) -> Mapping {
    let mut mapping = pair.pinned_mapping();
    let [sources, targets] = unmapped(pair, &mapping);
    let at = |row: usize, column: usize| profit(sources[row], targets[column]);
    let profits = Profits {
        rows: sources.len(),
        columns: targets.len(),
        greatest,
        at,
    };
    let shift = profits.shift();
    // The pins alone are a mapping too, should memory run out.
    if let Ok(best) = solver.solve(profits.rows, profits.columns, |r, c| {
        profits.cost(r, c, shift)
    }) {
        for (row, column) in best.pairs().filter(|&(row, column)| at(row, column) >= 0) {
            mapping.map(sources[row], targets[column]);
        }
    }
    mapping
}
