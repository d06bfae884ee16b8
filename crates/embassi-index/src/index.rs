//! The interface that every backend shares.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::{fmt, iter};

use crate::{Distance, Metric, Neighbor, PointId, Ranking, multi_step_nearest};

/// A changing set of points that answers distance queries exactly.
///
/// A backend needs four methods, and the other queries follow from them. A boxed backend is one
/// too.
///
/// ```
/// use embassi_index::{Manhattan, Metric, MetricIndex, Neighbor, PointId};
///
/// #[derive(Default)]
/// struct Naive {
///     metric: Manhattan<2>,
///     points: Vec<Option<[u8; 2]>>,
/// }
///
/// impl MetricIndex<Manhattan<2>> for Naive {
///     fn build(&mut self, metric: Manhattan<2>, points: Vec<[u8; 2]>) {
///         *self = Self { metric, points: points.into_iter().map(Some).collect() };
///     }
///
///     fn insert(&mut self, point: [u8; 2]) -> PointId {
///         self.points.push(Some(point));
///         PointId::new(self.points.len() - 1)
///     }
///
///     fn remove(&mut self, id: PointId) -> bool {
///         self.points.get_mut(id.index()).and_then(Option::take).is_some()
///     }
///
///     fn range_into(&self, query: &[u8; 2], radius: u32, found: &mut Vec<Neighbor<u32>>) {
///         for (index, point) in self.points.iter().enumerate() {
///             let distance = point.map(|point| self.metric.distance(query, &point));
///             if let Some(distance) = distance.filter(|&distance| distance <= radius) {
///                 found.push(Neighbor::new(PointId::new(index), distance));
///             }
///         }
///     }
/// }
///
/// let mut index = Naive::default();
/// index.insert([9, 9]);
/// let near = index.insert([1, 2]);
/// assert_eq!(index.nearest(&[0, 0], 1), [Neighbor::new(near, 3)]);
/// ```
pub trait MetricIndex<M: Metric> {
    /// Replaces the metric and all points. The ids start again: each is its point's position.
    fn build(&mut self, metric: M, points: Vec<M::Point>);

    /// Adds a point under the next unused id.
    fn insert(&mut self, point: M::Point) -> PointId;

    /// Removes a point, and tells whether it was there.
    fn remove(&mut self, id: PointId) -> bool;

    /// Appends every point at most `radius` from `query` to `found`, in any order.
    fn range_into(
        &self,
        query: &M::Point,
        radius: M::Distance,
        found: &mut Vec<Neighbor<M::Distance>>,
    );

    /// Every point at most `radius` from `query`, sorted by distance and then by id.
    fn range(&self, query: &M::Point, radius: M::Distance) -> Vec<Neighbor<M::Distance>> {
        let mut found = Vec::new();
        self.range_into(query, radius, &mut found);
        found.sort_unstable();
        found
    }

    /// The `k` points nearest to `query` and all that tie with the last of them, sorted by distance
    /// and then by id.
    fn nearest(&self, query: &M::Point, k: usize) -> Vec<Neighbor<M::Distance>> {
        multi_step_nearest(self.ranking(query), k, |candidate, _| {
            Some(candidate.distance)
        })
    }

    /// Every point, by ascending distance from `query`.
    ///
    /// The provided method measures all points first. A backend that can prune should override it
    /// and search only as far as the iterator is read.
    fn ranking<'a>(&'a self, query: &M::Point) -> Ranking<'a, M::Distance> {
        let mut all = Vec::new();
        self.range_into(query, M::Distance::unbounded(), &mut all);
        let mut heap: BinaryHeap<_> = all.into_iter().map(Reverse).collect();
        Ranking::new(iter::from_fn(move || heap.pop().map(|nearest| nearest.0)))
    }
}

/// The `Debug` form of a backend, whose points would be too many to print.
pub(crate) fn describe(name: &str, len: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_struct(name)
        .field("len", &len)
        .finish_non_exhaustive()
}
