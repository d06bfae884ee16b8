//! What a query returns.

use core::fmt;

/// Names a point of an index: the count of points that were added before it.
///
/// An id survives every insertion and removal, and is not given out twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId(u32);

impl PointId {
    /// The id of the point that was added after `index` others.
    ///
    /// # Panics
    ///
    /// If `index` does not fit in 32 bits.
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("an index holds at most 2^32 points"))
    }

    /// The count of points that were added before this one.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Gives each point its position as its id.
    pub(crate) fn number<P>(
        points: impl IntoIterator<Item = P>,
    ) -> impl Iterator<Item = (Self, P)> {
        let numbered = points.into_iter().enumerate();
        numbered.map(|(index, point)| (Self::new(index), point))
    }
}

impl fmt::Display for PointId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A point and its distance from a query. Neighbours are ordered by distance, then by id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Neighbor<D> {
    /// How far the point is from the query.
    pub distance: D,
    /// Which point it is.
    pub id: PointId,
}

impl<D> Neighbor<D> {
    /// The point `id`, at `distance` from a query.
    #[inline]
    pub fn new(id: PointId, distance: D) -> Self {
        Self { distance, id }
    }
}
