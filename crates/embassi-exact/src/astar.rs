//! The exact solver.

use embassi_core::{Bracket, Budget, Error, Goal, Pair, Scratch, Verifier};

use crate::search::{Purpose, Request};
use crate::tuning::memory::FRONTIER_BYTES;
use crate::workspace::answer;

/// The exact solver: A* over a Lagrangian bound, with a short depth-first dive from each node.
///
/// With the `rayon` feature, idle threads of the current pool join in on a hard pair. The distance
/// never depends on them, but which of several optimal mappings is returned can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AStar {
    memory_cap: usize,
}

impl AStar {
    /// The most vertices that either graph may have.
    pub const MAX_VERTICES: usize = 4096;

    /// Lets the open nodes take this many bytes, in place of 64 MiB. At the cap the search carries on
    /// depth-first, so zero gives a depth-first search.
    #[must_use]
    pub const fn with_memory_cap(self, bytes: usize) -> Self {
        Self { memory_cap: bytes }
    }

    pub(crate) fn check_size(pair: &Pair<'_>) -> Result<(), Error> {
        let size = pair
            .source()
            .vertex_count()
            .max(pair.target().vertex_count());
        Error::check_size("vertices for an exact distance", size, Self::MAX_VERTICES)
    }
}

impl Default for AStar {
    fn default() -> Self {
        Self {
            memory_cap: FRONTIER_BYTES,
        }
    }
}

impl Verifier for AStar {
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        budget: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Bracket, Error> {
        Self::check_size(pair)?;
        if budget.is_exhausted() {
            return Ok(Bracket::new(goal.lower_bound()));
        }
        let purpose = Purpose::Solve {
            frontier_bytes: self.memory_cap,
        };
        Ok(answer(
            Request {
                pair: *pair,
                goal,
                budget,
            },
            purpose,
            scratch,
        ))
    }
}
