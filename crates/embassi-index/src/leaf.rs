//! Searching a leaf of either tree.

use crate::traversal::Visitor;
use crate::{Distance, Metric, Neighbor};

/// The most points in a leaf. So few are quicker to measure than to search.
pub(crate) const LEAF_SIZE: usize = 64;

/// Visits those of `points` that a query `to_pivot` from their pivot can reach.
///
/// `offset` reads a point's id and its distance from the pivot out of its entry. These distances
/// ascend, so the points within reach are one run.
#[inline]
pub(crate) fn search<M: Metric, T, B>(
    metric: &M,
    query: &M::Point,
    to_pivot: M::Distance,
    (points, entries): (&[M::Point], &[T]),
    offset: impl Fn(&T) -> Neighbor<M::Distance>,
    visitor: &mut impl Visitor<M::Distance, B>,
) {
    let radius = visitor.radius();
    // Most runs reach near the ends, and a binary search would wait for one load after another.
    let too_near = |entry: &&T| to_pivot.excess_over(offset(entry).distance) > radius;
    let too_far = |entry: &&T| offset(entry).distance.excess_over(to_pivot) > radius;
    let mut start = entries.iter().take_while(too_near).count();
    let end = entries.len() - entries.iter().rev().take_while(too_far).count();
    let mut distances = [M::Distance::zero(); LEAF_SIZE];
    // A cover tree keeps any number of equal points in one leaf.
    while start < end {
        let batch = start..end.min(start + LEAF_SIZE);
        start = batch.end;
        let distances = &mut distances[..batch.len()];
        metric.distances(query, &points[batch.clone()], distances);
        for (entry, &distance) in entries[batch].iter().zip(&*distances) {
            visitor.point(Neighbor::new(offset(entry).id, distance));
        }
    }
}
