//! One query's way down a cover tree.

use super::nodes::{Link, Nodes, ROOT};
use crate::bits::set_bits;
use crate::distance::sealed::Sealed;
use crate::traversal::{Hierarchy, Visitor};
use crate::{Distance, Metric, Neighbor, leaf};

/// The children that are measured at once. One bit for each fits a `u32`.
const BATCH: usize = 32;

pub(super) struct Search<'a, M: Metric> {
    metric: &'a M,
    nodes: &'a Nodes<M::Point, M::Distance>,
    query: M::Point,
}

impl<P: Clone, D> Nodes<P, D> {
    pub(super) fn search<'a, M: Metric<Point = P, Distance = D>>(
        &'a self,
        metric: &'a M,
        query: &P,
    ) -> Search<'a, M> {
        Search {
            metric,
            nodes: self,
            query: query.clone(),
        }
    }
}

/// The points below a node.
pub(super) struct Below<D> {
    node: u32,
    /// From the query to the node's own point.
    distance: D,
    /// From the query to the nearest of the points that those below passed over for this node.
    to_rival: D,
}

impl<M: Metric> Hierarchy<M::Distance> for Search<'_, M> {
    type Branch = Below<M::Distance>;

    fn start(&self, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        let Self { metric, nodes, .. } = self;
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
        let Self { metric, nodes, .. } = self;
        let parent = &nodes.links[below.node as usize];
        let mut children = parent.children();
        if parent.is_flat() {
            let leaf = (&nodes.points[children.clone()], &nodes.links[children]);
            let offset = |link: &Link<_>| Neighbor::new(link.id, link.shell.inner);
            return leaf::search(*metric, &self.query, below.distance, leaf, offset, visitor);
        }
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
        let mut distances = [Distance::zero(); BATCH];
        for start in children.clone().step_by(BATCH) {
            let batch = start..children.end.min(start + BATCH);
            let distances = &mut distances[..batch.len()];
            metric.distances(&self.query, &nodes.points[batch.clone()], distances);
            let to_founders = distances.iter().take(founders_end.saturating_sub(start));
            to_rival = to_founders.fold(to_rival, |least, &distance| least.min(distance));

            // The points below a child are at least as near to it as to the rival, so they lie
            // beyond the bisector of the two. Few children pass this test, so it comes first.
            let bisector = |distance: M::Distance| distance.excess_over(to_rival).halved();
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
