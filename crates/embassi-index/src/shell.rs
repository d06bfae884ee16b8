//! The triangle inequality, applied to a set of points.

use crate::Distance;

/// The least and greatest distance from a pivot to the points of a set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shell<D> {
    pub(crate) inner: D,
    pub(crate) outer: D,
}

impl<D: Distance> Shell<D> {
    pub(crate) fn around(distances: impl IntoIterator<Item = D>) -> Self {
        let mut shell = Self {
            inner: D::unbounded(),
            outer: D::zero(),
        };
        for distance in distances {
            shell.include(distance);
        }
        shell
    }

    pub(crate) fn include(&mut self, distance: D) {
        self.inner = self.inner.min(distance);
        self.outer = self.outer.max(distance);
    }

    /// No point of the set is nearer than this to a query that is `to_pivot` from the pivot.
    #[inline]
    pub(crate) fn bound(self, to_pivot: D) -> D {
        to_pivot
            .excess_over(self.outer)
            .max(self.inner.excess_over(to_pivot))
    }
}
