//! A pointer to a metric or an index serves as one. Boxes let them be chosen at run time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::{Metric, MetricIndex, Neighbor, PointId, Ranking};

macro_rules! metric_behind {
    ($($pointer:ty),*) => {$(
        impl<T: Metric + ?Sized> Metric for $pointer {
            type Point = T::Point;
            type Distance = T::Distance;

            #[inline]
            fn distance(&self, a: &T::Point, b: &T::Point) -> T::Distance {
                T::distance(self, a, b)
            }

            #[inline]
            fn distances(&self, query: &T::Point, points: &[T::Point], distances: &mut [T::Distance]) {
                T::distances(self, query, points, distances);
            }
        }
    )*};
}

metric_behind!(&T, Box<T>);
#[cfg(target_has_atomic = "ptr")]
metric_behind!(alloc::sync::Arc<T>);

impl<M: Metric, T: MetricIndex<M> + ?Sized> MetricIndex<M> for Box<T> {
    fn build(&mut self, metric: M, points: Vec<M::Point>) {
        T::build(self, metric, points);
    }

    fn insert(&mut self, point: M::Point) -> PointId {
        T::insert(self, point)
    }

    fn remove(&mut self, id: PointId) -> bool {
        T::remove(self, id)
    }

    fn range_into(
        &self,
        query: &M::Point,
        radius: M::Distance,
        found: &mut Vec<Neighbor<M::Distance>>,
    ) {
        T::range_into(self, query, radius, found);
    }

    fn range(&self, query: &M::Point, radius: M::Distance) -> Vec<Neighbor<M::Distance>> {
        T::range(self, query, radius)
    }

    fn nearest(&self, query: &M::Point, k: usize) -> Vec<Neighbor<M::Distance>> {
        T::nearest(self, query, k)
    }

    fn ranking<'a>(&'a self, query: &M::Point) -> Ranking<'a, M::Distance> {
        T::ranking(self, query)
    }
}
