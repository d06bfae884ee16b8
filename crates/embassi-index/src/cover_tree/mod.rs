//! The cover tree.

mod level;
mod nodes;

use alloc::vec::Vec;
use core::fmt;

use self::nodes::{LEAF_SIZE, Link, Nodes, ROOT};
use crate::bits::set_bits;
use crate::distance::sealed::Sealed;
use crate::roster::Roster;
use crate::traversal::{self, Hierarchy, Visitor};
use crate::{Distance, Metric, MetricIndex, Neighbor, PointId, Ranking};

/// The cover tree of Beygelzimer, Kakade and Langford: nested nets of the points at ever finer
/// scales.
///
/// It works for any metric, and adapts to the intrinsic dimension of the data. Its weak case is many
/// distinct points that are all about equally far apart, where building takes quadratic time.
///
/// ```
/// use embassi_index::{CoverTree, Manhattan, MetricIndex};
///
/// let mut tree = CoverTree::default();
/// tree.build(Manhattan::default(), (0..100).map(|x| [x]).collect());
/// let distances: Vec<_> = tree.ranking(&[40]).take(4).map(|n| n.distance).collect();
/// assert_eq!(distances, [0, 1, 1, 2]);
/// ```
#[derive(Clone)]
pub struct CoverTree<M: Metric<Point: Clone>> {
    metric: M,
    roster: Roster,
    nodes: Nodes<M::Point, M::Distance>,
}

impl<M: Metric<Point: Clone>> CoverTree<M> {
    /// An empty tree.
    pub fn new(metric: M) -> Self {
        let nodes = Nodes::build(&metric, Vec::new());
        Self {
            metric,
            roster: Roster::default(),
            nodes,
        }
    }

    fn search(&self, query: &M::Point) -> Search<'_, M> {
        Search {
            tree: self,
            query: query.clone(),
        }
    }
}

impl<M: Metric<Point: Clone> + Default> Default for CoverTree<M> {
    fn default() -> Self {
        Self::new(M::default())
    }
}

impl<M: Metric<Point: Clone>> fmt::Debug for CoverTree<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CoverTree")
            .field("len", &self.roster.len())
            .finish_non_exhaustive()
    }
}

impl<M: Metric<Point: Clone>> MetricIndex<M> for CoverTree<M> {
    fn build(&mut self, metric: M, points: Vec<M::Point>) {
        let (roster, points) = Roster::of(points);
        let nodes = Nodes::build(&metric, points);
        *self = Self {
            metric,
            roster,
            nodes,
        };
    }

    fn insert(&mut self, point: M::Point) -> PointId {
        let id = self.roster.add();
        self.nodes.insert(&self.metric, id, point);
        id
    }

    fn remove(&mut self, id: PointId) -> bool {
        let removed = self.roster.remove(id);
        if self.roster.is_mostly_stale() {
            let mut points = self.nodes.points_under(ROOT);
            self.roster.purge(&mut points);
            self.nodes = Nodes::build(&self.metric, points);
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
    tree: &'a CoverTree<M>,
    query: M::Point,
}

/// The points below a node.
struct Below<D> {
    node: u32,
    /// From the query to the node's own point.
    distance: D,
    /// From the query to the nearest of the points that those below passed over for this node.
    to_rival: D,
}

impl<M: Metric<Point: Clone>> Hierarchy<M::Distance> for Search<'_, M> {
    type Branch = Below<M::Distance>;

    fn roster(&self) -> &Roster {
        &self.tree.roster
    }

    fn start(&self, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        let CoverTree { metric, nodes, .. } = self.tree;
        if let Some(root) = nodes.points.get(ROOT) {
            let distance = metric.distance(&self.query, root);
            visitor.point(Neighbor::new(nodes.links[ROOT].id, distance));
            visitor.branch(
                Distance::zero(),
                Below {
                    node: ROOT as u32,
                    distance,
                    to_rival: distance,
                },
            );
        }
    }

    #[inline]
    fn expand(&self, below: Self::Branch, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        let CoverTree { metric, nodes, .. } = self.tree;
        let parent = &nodes.links[below.node as usize];
        let mut children = parent.children();
        let founders_end = children.start + parent.founders as usize;
        let out_of_reach = |link: &&Link<_>| link.shell.bound(below.distance) > visitor.radius();
        children.start += nodes.links[children.clone()]
            .iter()
            .take_while(out_of_reach)
            .count();
        children.end -= nodes.links[children.clone()]
            .iter()
            .rev()
            .take_while(out_of_reach)
            .count();
        let mut to_rival = below.to_rival;
        let mut distances = [Distance::zero(); LEAF_SIZE];
        for start in children.clone().step_by(LEAF_SIZE) {
            let batch = start..children.end.min(start + LEAF_SIZE);
            let distances = &mut distances[..batch.len()];
            metric.distances(&self.query, &nodes.points[batch.clone()], distances);
            let to_founders = distances.iter().take(founders_end.saturating_sub(start));
            to_rival = to_founders.fold(to_rival, |least, &distance| least.min(distance));

            // The points below a child are at least as near to it as to the rival, so they lie
            // beyond the bisector of the two. Few children pass this test, so it comes first.
            let bisector = |distance: M::Distance| {
                if parent.is_flat() {
                    distance
                } else {
                    distance.excess_over(to_rival).halved()
                }
            };
            let radius = visitor.radius();
            let near = distances
                .iter()
                .rev()
                .map(|&distance| bisector(distance) <= radius);
            for at in set_bits(near.fold(0, |mask, near| mask << 1 | u32::from(near))) {
                let (link, distance) = (&nodes.links[start + at], distances[at]);
                if link.id != parent.id {
                    visitor.point(Neighbor::new(link.id, distance));
                }
                if !link.children().is_empty() {
                    let bound = bisector(distance)
                        .max(distance.excess_over(link.radius))
                        .max(link.shell.bound(below.distance));
                    visitor.branch(
                        bound,
                        Below {
                            node: (start + at) as u32,
                            distance,
                            to_rival,
                        },
                    );
                }
            }
        }
    }
}
