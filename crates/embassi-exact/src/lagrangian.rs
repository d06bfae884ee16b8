//! The solver's bound at the root, by itself.

use embassi_core::{Budget, Goal, LowerBound, Pair, Scratch, Ticks};

use crate::AStar;
use crate::search::{Purpose, Request};
use crate::workspace::answer;

/// The bound that [`AStar`] reaches before it branches. It is close to the linear relaxation of the
/// integer program for the distance, and needs no solver.
///
/// The profit of each edge is split between its two ends, and each pair of vertices is credited
/// with the best matching of its edges. Whatever the split, no mapping earns more than the best
/// assignment of those credits. Equal halves give Branch, and the search for better splits starts
/// there. Past [`AStar::MAX_VERTICES`] the bound is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lagrangian;

impl LowerBound for Lagrangian {
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        self.lower_bound_with_cutoff(pair, Ticks::MAX, scratch)
    }

    fn lower_bound_with_cutoff(
        &self,
        pair: &Pair<'_>,
        cutoff: Ticks,
        scratch: &mut Scratch,
    ) -> Ticks {
        if AStar::check_size(pair).is_err() {
            return Ticks::ZERO;
        }
        let request = Request {
            pair: *pair,
            goal: Goal::distance_within(cutoff),
            budget: &Budget::unlimited(),
        };
        answer(request, Purpose::BoundRoot, scratch).lower_bound()
    }
}
