//! The leaves of a VP-tree.

use alloc::vec::Vec;

use crate::traversal::Visitor;
use crate::{Distance, Metric, Neighbor, PointId};

/// The most points in a leaf.
pub(super) const CAPACITY: usize = 64;

/// Points by ascending distance from the first, so those that a query can reach are one run.
#[derive(Clone)]
pub(super) struct Bucket<P, D> {
    points: Vec<P>,
    /// Each point's id and its distance from the first.
    offsets: Vec<Neighbor<D>>,
}

impl<P, D: Distance> Bucket<P, D> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self {
            points: Vec::with_capacity(capacity),
            offsets: Vec::with_capacity(capacity),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    pub(super) fn insert(
        &mut self,
        metric: &impl Metric<Point = P, Distance = D>,
        id: PointId,
        point: P,
    ) {
        let distance = self
            .points
            .first()
            .map_or(D::zero(), |first| metric.distance(first, &point));
        let at = self
            .offsets
            .partition_point(|other| other.distance <= distance);
        self.points.insert(at, point);
        self.offsets.insert(at, Neighbor::new(id, distance));
    }

    pub(super) fn into_points(self) -> impl Iterator<Item = (PointId, P)> {
        self.offsets
            .into_iter()
            .map(|offset| offset.id)
            .zip(self.points)
    }

    #[inline]
    pub(super) fn search<B>(
        &self,
        metric: &impl Metric<Point = P, Distance = D>,
        query: &P,
        visitor: &mut impl Visitor<D, B>,
    ) {
        let Some(first) = self.points.first() else {
            return;
        };
        let (to_first, radius) = (metric.distance(query, first), visitor.radius());
        let start = self
            .offsets
            .partition_point(|o| to_first.excess_over(o.distance) > radius);
        let end = self
            .offsets
            .partition_point(|o| o.distance.excess_over(to_first) <= radius);
        let distances = &mut [D::zero(); CAPACITY][start..end];
        metric.distances(query, &self.points[start..end], distances);
        for (offset, &distance) in self.offsets[start..end].iter().zip(&*distances) {
            visitor.point(Neighbor::new(offset.id, distance));
        }
    }
}
