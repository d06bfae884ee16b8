//! The backend that measures every point.

use alloc::vec::Vec;
use core::fmt;

use crate::index::describe;
use crate::{Metric, MetricIndex, Neighbor, PointId};

/// Compares the query with every point.
///
/// It needs none of the metric laws and costs nothing to build, so it suits few points, and serves
/// as the reference for other backends. For byte vectors, [`BlockScan`](crate::BlockScan) is far faster.
#[derive(Clone)]
pub struct LinearScan<M: Metric> {
    metric: M,
    points: Vec<Option<M::Point>>,
}

impl<M: Metric> LinearScan<M> {
    /// An empty index.
    pub fn new(metric: M) -> Self {
        Self {
            metric,
            points: Vec::new(),
        }
    }
}

impl<M: Metric + Default> Default for LinearScan<M> {
    fn default() -> Self {
        Self::new(M::default())
    }
}

impl<M: Metric> fmt::Debug for LinearScan<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe("LinearScan", self.points.iter().flatten().count(), f)
    }
}

impl<M: Metric> MetricIndex<M> for LinearScan<M> {
    fn build(&mut self, metric: M, points: Vec<M::Point>) {
        self.metric = metric;
        self.points = points.into_iter().map(Some).collect();
    }

    fn insert(&mut self, point: M::Point) -> PointId {
        self.points.push(Some(point));
        PointId::new(self.points.len() - 1)
    }

    fn remove(&mut self, id: PointId) -> bool {
        self.points
            .get_mut(id.index())
            .and_then(Option::take)
            .is_some()
    }

    fn range_into(
        &self,
        query: &M::Point,
        radius: M::Distance,
        found: &mut Vec<Neighbor<M::Distance>>,
    ) {
        for (index, point) in self.points.iter().enumerate() {
            let distance = point
                .as_ref()
                .map(|point| self.metric.distance(query, point));
            if let Some(distance) = distance.filter(|&distance| distance <= radius) {
                found.push(Neighbor::new(PointId::new(index), distance));
            }
        }
    }
}
