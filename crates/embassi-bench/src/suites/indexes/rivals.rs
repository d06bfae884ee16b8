//! Our backends and other crates' trees, behind one interface and one distance kernel.

use std::collections::BinaryHeap;

use acap::NearestNeighbors;
use embassi::{BlockScan, CoverTree, LinearScan, Metric, MetricIndex, VectorMetric, VpTree};

pub type Vector = <VectorMetric as Metric>::Point;
type Build = for<'a> fn(&'a VectorMetric, &[Vector]) -> Box<dyn Contestant + 'a>;

/// The first is the reference for the others' answers. acap's k-d trees are left out, because in
/// 64 dimensions they lose even to that.
pub const CONTESTANTS: [(&str, Build); 7] = [
    ("`LinearScan`", |metric, points| {
        ours(LinearScan::default(), metric, points)
    }),
    ("`BlockScan`", |metric, points| {
        ours(BlockScan::default(), metric, points)
    }),
    ("`VpTree`", |metric, points| {
        ours(VpTree::default(), metric, points)
    }),
    ("`CoverTree`", |metric, points| {
        ours(CoverTree::default(), metric, points)
    }),
    ("acap `VpTree`", |metric, points| {
        acap::<acap::vp::VpTree<_>>(metric, points)
    }),
    ("acap `FlatVpTree`", |metric, points| {
        acap::<acap::vp::FlatVpTree<_>>(metric, points)
    }),
    ("vpsearch", |metric, points| {
        let points: Vec<_> = points.iter().copied().map(VpPoint).collect();
        Box::new((
            metric,
            vpsearch::Tree::new_with_user_data_ref(&points, metric),
        ))
    }),
];

pub trait Contestant {
    /// How many points are within `radius`. They are collected, but not sorted.
    fn range(&self, query: &Vector, radius: u32) -> usize;

    /// The distance of the `k`-th nearest point. All search as far as its ties, but only our backends
    /// collect them.
    fn nearest(&self, query: &Vector, k: usize) -> Option<u32>;
}

struct Ours<I>(I);

fn ours(
    mut index: impl MetricIndex<VectorMetric> + 'static,
    metric: &VectorMetric,
    points: &[Vector],
) -> Box<dyn Contestant> {
    index.build(*metric, points.to_vec());
    Box::new(Ours(index))
}

impl<I: MetricIndex<VectorMetric>> Contestant for Ours<I> {
    fn range(&self, query: &Vector, radius: u32) -> usize {
        let mut found = Vec::new();
        self.0.range_into(query, radius, &mut found);
        found.len()
    }

    fn nearest(&self, query: &Vector, k: usize) -> Option<u32> {
        self.0.nearest(query, k).last().map(|last| last.distance)
    }
}

/// acap ties the metric to the point, and needs signed distances.
struct AcapPoint<'a>(&'a VectorMetric, Vector);

struct Acap<'a, T>(&'a VectorMetric, T);

fn acap<'a, T>(metric: &'a VectorMetric, points: &[Vector]) -> Box<dyn Contestant + 'a>
where
    T: NearestNeighbors<AcapPoint<'a>> + FromIterator<AcapPoint<'a>> + 'a,
{
    Box::new(Acap(
        metric,
        points
            .iter()
            .map(|&point| AcapPoint(metric, point))
            .collect::<T>(),
    ))
}

impl acap::Proximity for AcapPoint<'_> {
    type Distance = i32;

    fn distance(&self, other: &Self) -> i32 {
        self.0.distance(&self.1, &other.1) as i32
    }
}

/// acap has no range query, but takes any rule for what is near enough.
struct AcapRange<K, V> {
    query: K,
    radius: i32,
    found: Vec<(V, i32)>,
}

impl<K: acap::Proximity<V, Distance = i32> + Copy, V> acap::knn::Neighborhood<K, V>
    for AcapRange<K, V>
{
    fn target(&self) -> K {
        self.query
    }

    fn contains<D: PartialOrd<i32>>(&self, distance: D) -> bool {
        distance <= self.radius
    }

    fn consider(&mut self, point: V) -> i32 {
        let distance = self.query.distance(&point);
        if distance <= self.radius {
            self.found.push((point, distance));
        }
        distance
    }
}

impl<'a, T: NearestNeighbors<AcapPoint<'a>>> Contestant for Acap<'a, T> {
    fn range(&self, query: &Vector, radius: u32) -> usize {
        let range = AcapRange {
            query: &AcapPoint(self.0, *query),
            radius: radius as i32,
            found: Vec::new(),
        };
        self.1.search(range).found.len()
    }

    fn nearest(&self, query: &Vector, k: usize) -> Option<u32> {
        self.1
            .k_nearest(&AcapPoint(self.0, *query), k)
            .last()
            .map(|last| last.distance as u32)
    }
}

#[derive(Clone)]
struct VpPoint(Vector);

impl vpsearch::MetricSpace for VpPoint {
    type UserData = VectorMetric;
    type Distance = u32;

    fn distance(&self, other: &Self, metric: &Self::UserData) -> u32 {
        metric.distance(&self.0, &other.0)
    }
}

/// vpsearch leaves both kinds of query to a collector.
struct VpRange {
    radius: u32,
    found: Vec<(u32, u32)>,
}

impl vpsearch::BestCandidate<VpPoint, ()> for VpRange {
    type Output = usize;

    fn consider(&mut self, _: &VpPoint, distance: u32, index: usize, _: &VectorMetric) {
        if distance <= self.radius {
            self.found.push((distance, index as u32));
        }
    }

    fn distance(&self) -> u32 {
        self.radius
    }

    fn result(self, _: &VectorMetric) -> usize {
        self.found.len()
    }
}

struct VpNearest {
    k: usize,
    radius: u32,
    found: BinaryHeap<(u32, u32)>,
}

impl vpsearch::BestCandidate<VpPoint, ()> for VpNearest {
    type Output = Option<u32>;

    fn consider(&mut self, _: &VpPoint, distance: u32, index: usize, _: &VectorMetric) {
        if distance >= self.radius {
            return;
        }
        if self.found.len() < self.k {
            self.found.push((distance, index as u32));
        } else if let Some(mut farthest) = self.found.peek_mut() {
            *farthest = (distance, index as u32);
        }
        if self.found.len() == self.k {
            self.radius = self.found.peek().map_or(self.radius, |last| last.0);
        }
    }

    fn distance(&self) -> u32 {
        self.radius
    }

    fn result(self, _: &VectorMetric) -> Option<u32> {
        self.found.into_sorted_vec().last().map(|last| last.0)
    }
}

type VpSearch<'a> = (&'a VectorMetric, vpsearch::Tree<VpPoint, (), ()>);

impl Contestant for VpSearch<'_> {
    fn range(&self, query: &Vector, radius: u32) -> usize {
        self.1.find_nearest_custom(
            &VpPoint(*query),
            self.0,
            VpRange {
                radius,
                found: Vec::new(),
            },
        )
    }

    fn nearest(&self, query: &Vector, k: usize) -> Option<u32> {
        // It adds the radius to distances, which must not overflow.
        let nearest = VpNearest {
            k,
            radius: u32::MAX / 2,
            found: BinaryHeap::with_capacity(k),
        };
        self.1
            .find_nearest_custom(&VpPoint(*query), self.0, nearest)
    }
}
