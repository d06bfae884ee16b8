//! The leaves of a VP-tree.

use alloc::vec::Vec;

use crate::traversal::Visitor;
use crate::{Distance, Metric, Neighbor, PointId, leaf};

/// Points by ascending distance from the first, which is their pivot.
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
        if let Some(first) = self.points.first() {
            let to_first = metric.distance(query, first);
            let leaf = (&self.points[..], &self.offsets[..]);
            leaf::search(metric, query, to_first, leaf, |&offset| offset, visitor);
        }
    }
}
