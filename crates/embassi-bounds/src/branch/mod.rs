//! The Branch bounds, after Zheng, Zou, Lian, Wang and Zhao, and Blumenthal and Gamper.

mod census;
mod kinds;
mod packed;

use embassi_assign::Solver;
use embassi_core::{LowerBound, Mapping, Pair, Scratch, Ticks, UpperBound, VertexId};

use crate::assignment::{Profits, best_mapping, fits_matrix};
use crate::labels::PairLabels;
use crate::profit::full_cost;
use crate::{LabelledDegrees, LinD, rigid};
pub use census::{BranchCensus, CensusBounds};
use kinds::KindProfits;
use packed::Packed;

/// The cheapest assignment of *branches*: vertices with their incident edges.
///
/// Mapping one branch to another costs the vertex's relabelling, plus half of the cheapest
/// assignment of their edges. An edit path pays at least that at each vertex, since an edge has two
/// ends, so the optimum is a lower bound. The assignment is also a mapping, and so an upper bound.
/// Where relabelling a vertex never pays, an edge is assigned only to one that leads to the same label.
///
/// Takes O(n³ + k²Δ³) time for k kinds of branch of degree up to Δ, and O(n³ + k²Δ) if edge costs
/// are uniform. Past 2,048 vertices it is [`LabelledDegrees`] and [`LinD`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Branch;

#[derive(Default)]
struct Memory {
    labels: [PairLabels; 2],
    packed: Packed,
    profits: KindProfits,
    solver: Solver,
}

impl Memory {
    fn lower_bound(&mut self, pair: &Pair<'_>, cutoff: Ticks) -> Ticks {
        let is_rigid = rigid::holds_for_pair(pair, &mut self.labels);
        if !is_rigid
            && let Some(bound) =
                self.packed
                    .lower_bound(pair, &self.labels, cutoff, &mut self.solver)
        {
            return bound;
        }
        self.profits.fill(pair, is_rigid, &mut self.solver);
        let profits = Profits {
            rows: pair.source().vertex_count(),
            columns: pair.target().vertex_count(),
            greatest: self.profits.greatest(),
            at: |row, column| self.profits.of(VertexId::new(row), VertexId::new(column)),
        };
        solve(2 * full_cost(pair), &profits, cutoff, &mut self.solver)
    }

    fn mapping(&mut self, pair: &Pair<'_>) -> Mapping {
        let is_rigid = rigid::holds_for_pair(pair, &mut self.labels);
        self.profits.fill(pair, is_rigid, &mut self.solver);
        let profit = |source, target| self.profits.of(source, target);
        best_mapping(pair, self.profits.greatest(), profit, &mut self.solver)
    }
}

/// Solves for the bound, given the cost of assigning nothing. That and the profits are in half ticks.
fn solve(
    full: i64,
    profits: &Profits<impl Fn(usize, usize) -> i64>,
    cutoff: Ticks,
    solver: &mut Solver,
) -> Ticks {
    let needed = full - 2 * cutoff.get().min(full as u64) as i64;
    let halves = full.saturating_sub(profits.bound(needed, solver)).max(0);
    Ticks::new((halves as u64).div_ceil(2))
}

impl LowerBound for Branch {
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        self.lower_bound_with_cutoff(pair, Ticks::MAX, scratch)
    }

    fn lower_bound_with_cutoff(
        &self,
        pair: &Pair<'_>,
        cutoff: Ticks,
        scratch: &mut Scratch,
    ) -> Ticks {
        if !fits_matrix(pair) {
            return LabelledDegrees.lower_bound(pair, scratch);
        }
        scratch.with(|memory: &mut Memory, _| memory.lower_bound(pair, cutoff))
    }
}

impl UpperBound for Branch {
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
        if !fits_matrix(pair) {
            return LinD::default().mapping(pair, scratch);
        }
        scratch.with(|memory: &mut Memory, _| memory.mapping(pair))
    }
}
