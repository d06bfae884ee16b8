//! The vantage-point tree.

mod bucket;
mod node;

use alloc::vec::Vec;
use core::{fmt, mem};

use self::node::Node;
use crate::roster::Roster;
use crate::traversal::{self, Hierarchy, Visitor};
use crate::{Distance, Metric, MetricIndex, Neighbor, PointId, Ranking};

/// Yianilos's vantage-point tree: each node halves its points by their distance from one of them.
///
/// It works for any metric. Building takes O(n log n) distances whatever the data, and an insertion
/// takes O(log² n), amortised.
///
/// ```
/// use embassi_index::{Manhattan, MetricIndex, VpTree};
///
/// let mut tree = VpTree::default();
/// tree.build(Manhattan::default(), (0..100).map(|x| [x, x]).collect());
/// let added = tree.insert([50, 51]);
/// assert_eq!(tree.nearest(&[49, 52], 1)[0].id, added);
/// assert!(tree.remove(added));
/// assert_eq!(tree.range(&[49, 52], 3).len(), 4);
/// ```
#[derive(Clone)]
pub struct VpTree<M: Metric<Point: Clone>> {
    metric: M,
    roster: Roster,
    root: Node<M::Point, M::Distance>,
}

impl<M: Metric<Point: Clone>> VpTree<M> {
    /// An empty tree.
    pub fn new(metric: M) -> Self {
        Self {
            metric,
            roster: Roster::default(),
            root: Node::default(),
        }
    }

    fn search(&self, query: &M::Point) -> Search<'_, M> {
        Search {
            tree: self,
            query: query.clone(),
        }
    }
}

impl<M: Metric<Point: Clone> + Default> Default for VpTree<M> {
    fn default() -> Self {
        Self::new(M::default())
    }
}

impl<M: Metric<Point: Clone>> fmt::Debug for VpTree<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VpTree")
            .field("len", &self.roster.len())
            .finish_non_exhaustive()
    }
}

impl<M: Metric<Point: Clone>> MetricIndex<M> for VpTree<M> {
    fn build(&mut self, metric: M, points: Vec<M::Point>) {
        let (roster, points) = Roster::of(points);
        let root = Node::build(&metric, points);
        *self = Self {
            metric,
            roster,
            root,
        };
    }

    fn insert(&mut self, point: M::Point) -> PointId {
        let id = self.roster.add();
        self.root.insert(&self.metric, id, point);
        id
    }

    fn remove(&mut self, id: PointId) -> bool {
        let removed = self.roster.remove(id);
        if self.roster.is_mostly_stale() {
            let mut points = mem::take(&mut self.root).into_points();
            self.roster.purge(&mut points);
            self.root = Node::build(&self.metric, points);
        }
        removed
    }

    fn range_into(
        &self,
        query: &M::Point,
        radius: M::Distance,
        found: &mut Vec<Neighbor<M::Distance>>,
    ) {
        traversal::range_into(&self.search(query), radius, found);
    }

    fn nearest(&self, query: &M::Point, k: usize) -> Vec<Neighbor<M::Distance>> {
        traversal::nearest(&self.search(query), k)
    }

    fn ranking<'a>(&'a self, query: &M::Point) -> Ranking<'a, M::Distance> {
        traversal::ranking(self.search(query))
    }
}

struct Search<'a, M: Metric<Point: Clone>> {
    tree: &'a VpTree<M>,
    query: M::Point,
}

impl<'a, M: Metric<Point: Clone>> Hierarchy<M::Distance> for Search<'a, M> {
    type Branch = &'a Node<M::Point, M::Distance>;

    fn roster(&self) -> &Roster {
        &self.tree.roster
    }

    fn start(&self, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        visitor.branch(Distance::zero(), &self.tree.root);
    }

    #[inline]
    fn expand(&self, node: Self::Branch, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        match node {
            Node::Leaf(bucket) => bucket.search(&self.tree.metric, &self.query, visitor),
            Node::Fork(fork) => {
                let to_vantage = self.tree.metric.distance(&self.query, &fork.vantage);
                for (shell, half) in fork.shells.iter().zip(&fork.halves) {
                    visitor.branch(shell.bound(to_vantage), half);
                }
            }
        }
    }
}
