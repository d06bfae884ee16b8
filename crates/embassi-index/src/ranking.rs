//! The iterator over all points by distance.

use alloc::boxed::Box;
use core::fmt;

use crate::Neighbor;

/// The points of an index by ascending distance from a query. Ties come in any order.
///
/// Made by [`MetricIndex::ranking`](crate::MetricIndex::ranking).
#[must_use = "a ranking searches only as far as it is read"]
pub struct Ranking<'a, D>(Box<dyn Iterator<Item = Neighbor<D>> + Send + 'a>);

impl<'a, D> Ranking<'a, D> {
    /// Wraps a backend's own iterator, which must yield ascending distances.
    pub fn new(neighbors: impl Iterator<Item = Neighbor<D>> + Send + 'a) -> Self {
        Self(Box::new(neighbors))
    }
}

impl<D> Iterator for Ranking<'_, D> {
    type Item = Neighbor<D>;

    #[inline]
    fn next(&mut self) -> Option<Neighbor<D>> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<D> fmt::Debug for Ranking<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranking").finish_non_exhaustive()
    }
}
