//! Building a VP-tree and keeping it balanced.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::bucket::Bucket;
use crate::leaf::LEAF_SIZE;
use crate::shell::Shell;
use crate::{Distance, Metric, Neighbor, PointId};

/// A subtree. No half holds over four fifths of its fork, so recursion is only O(log n) deep.
#[derive(Clone)]
pub(super) enum Node<P, D> {
    Leaf(Bucket<P, D>),
    Fork(Box<Fork<P, D>>),
}

#[derive(Clone)]
pub(super) struct Fork<P, D> {
    /// A copy of a point below, which only guides searches.
    pub(super) vantage: P,
    pub(super) shells: [Shell<D>; 2],
    /// The nearer points and the farther.
    pub(super) halves: [Node<P, D>; 2],
    len: usize,
}

impl<P, D: Distance> Default for Node<P, D> {
    fn default() -> Self {
        Self::Leaf(Bucket::with_capacity(0))
    }
}

impl<P: Clone, D: Distance> Node<P, D> {
    pub(super) fn build(
        metric: &impl Metric<Point = P, Distance = D>,
        points: Vec<(PointId, P)>,
    ) -> Self {
        let entry = |(id, point)| (Neighbor::new(id, D::zero()), point);
        Self::split(
            metric,
            &mut points.into_iter().map(entry).collect::<Vec<_>>(),
        )
    }

    /// Each entry carries its distance from the parent's vantage point.
    fn split(
        metric: &impl Metric<Point = P, Distance = D>,
        entries: &mut [(Neighbor<D>, P)],
    ) -> Self {
        if entries.len() <= LEAF_SIZE {
            // The first point becomes the pivot, and one on the rim tells the others apart best.
            entries.sort_unstable_by_key(|entry| core::cmp::Reverse(entry.0));
            let mut bucket = Bucket::with_capacity(entries.len());
            for (Neighbor { id, .. }, point) in entries {
                bucket.insert(metric, *id, point.clone());
            }
            return Self::Leaf(bucket);
        }
        let vantage = choose_vantage(metric, entries).clone();
        for (entry, point) in entries.iter_mut() {
            entry.distance = metric.distance(&vantage, point);
        }
        let (len, middle) = (entries.len(), partition(entries));
        let halves: [_; 2] = entries.split_at_mut(middle).into();
        let shells = halves
            .each_ref()
            .map(|half| Shell::around(half.iter().map(|entry| entry.0.distance)));
        let halves = halves.map(|half| Self::split(metric, half));
        Self::Fork(Box::new(Fork {
            vantage,
            shells,
            halves,
            len,
        }))
    }

    fn len(&self) -> usize {
        match self {
            Self::Leaf(bucket) => bucket.len(),
            Self::Fork(fork) => fork.len,
        }
    }

    pub(super) fn insert(
        &mut self,
        metric: &impl Metric<Point = P, Distance = D>,
        id: PointId,
        point: P,
    ) {
        match self {
            Self::Leaf(bucket) if bucket.len() < LEAF_SIZE => bucket.insert(metric, id, point),
            Self::Fork(fork) if fork.halves.iter().all(|half| half.len() < fork.len / 5 * 4) => {
                let distance = metric.distance(&fork.vantage, &point);
                let fit =
                    |side: usize| (fork.shells[side].bound(distance), fork.halves[side].len());
                let side = usize::from(fit(1) < fit(0));
                fork.len += 1;
                fork.shells[side].include(distance);
                fork.halves[side].insert(metric, id, point);
            }
            // A full leaf, or a lopsided fork.
            _ => {
                let mut points = mem::take(self).into_points();
                points.push((id, point));
                *self = Self::build(metric, points);
            }
        }
    }

    pub(super) fn into_points(self) -> Vec<(PointId, P)> {
        let mut points = Vec::with_capacity(self.len() + 1);
        let mut stack = vec![self];
        while let Some(node) = stack.pop() {
            match node {
                Self::Leaf(bucket) => points.extend(bucket.into_points()),
                Self::Fork(fork) => stack.extend(fork.halves),
            }
        }
        points
    }
}

/// Of a few candidates, the one whose distances to a sample vary most: few queries will then be
/// near enough to the median to enter both halves.
fn choose_vantage<'a, M: Metric>(
    metric: &M,
    entries: &'a [(Neighbor<M::Distance>, M::Point)],
) -> &'a M::Point {
    const CANDIDATES: usize = 16;
    const SAMPLE: usize = 32;
    let spaced = |count: usize| (0..count).map(move |i| &entries[entries.len() / count * i].1);
    let spread = |candidate| {
        let distances = spaced(SAMPLE).map(|other| metric.distance(candidate, other).to_f64());
        let (sum, squares) =
            distances.fold((0.0, 0.0), |(sum, squares), d| (sum + d, squares + d * d));
        squares - sum * sum / SAMPLE as f64
    };
    let scored = spaced(CANDIDATES).map(|candidate| (spread(candidate), candidate));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(&entries[0].1, |best| best.1)
}

/// Moves the nearer half to the front and returns its length. Points at the median distance stay
/// together if the balance allows, which keeps the shells apart under an integer metric.
fn partition<P, D: Distance>(entries: &mut [(Neighbor<D>, P)]) -> usize {
    let (len, half) = (entries.len(), entries.len() / 2);
    let median = entries
        .select_nth_unstable_by_key(half, |entry| entry.0.distance)
        .1
        .0
        .distance;
    let nearer = entries[..half]
        .iter()
        .filter(|entry| entry.0.distance < median)
        .count();
    let farther = entries[half..]
        .iter()
        .filter(|entry| entry.0.distance > median)
        .count();
    let middle = match nearer.max(farther) {
        most if most < len / 3 => return half,
        most if most == nearer => nearer,
        _ => len - farther,
    };
    entries.select_nth_unstable_by_key(middle, |entry| entry.0.distance);
    middle
}
