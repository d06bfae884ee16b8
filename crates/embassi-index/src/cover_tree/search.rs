//! One query's way down a cover tree.

use super::nodes::{Link, Nodes, ROOT};
use crate::distance::sealed::Sealed;
use crate::traversal::{Hierarchy, Visitor};
use crate::tree::Search;
use crate::{Distance, Metric, Neighbor, leaf};

/// The children that are measured at once. Few nodes have more.
const BATCH: usize = 16;

/// The points below a node.
#[derive(Clone, Copy)]
pub(super) struct Below<D> {
    node: u32,
    /// From the query to the node's own point.
    distance: D,
    /// From the query to the nearest of the points that those below passed over for this node.
    to_rival: D,
}

impl<M: Metric> Hierarchy<M::Distance> for Search<'_, M, Nodes<M::Point, M::Distance>> {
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
        let Self {
            metric,
            nodes,
            query,
        } = self;
        let parent = &nodes.links[below.node as usize];
        let children = parent.children();
        let (points, links) = (
            &nodes.points[children.clone()],
            &nodes.links[children.clone()],
        );
        if parent.is_flat() {
            let offset = |link: &Link<_>| Neighbor::new(link.id, link.shell.inner);
            return leaf::search(
                *metric,
                query,
                below.distance,
                (points, links),
                offset,
                visitor,
            );
        }

        let radius = visitor.radius();
        let mut visit = |at: usize, distance: M::Distance, to_rival| {
            // The points below a child are at least as near to it as to the rival, so they lie
            // beyond the bisector of the two. Few children pass this test, so it comes first.
            let bisector = distance.excess_over(to_rival).halved();
            if bisector > radius {
                return;
            }
            let link = &links[at];
            if at > 0 {
                visitor.point(Neighbor::new(link.id, distance));
            }
            if !link.children().is_empty() {
                let bound = bisector
                    .max(distance.excess_over(link.radius))
                    .max(link.shell.bound(below.distance));
                let node = (children.start + at) as u32;
                visitor.branch(
                    bound,
                    Below {
                        node,
                        distance,
                        to_rival,
                    },
                );
            }
        };

        // The first child is the parent's point again, which has been measured and visited.
        let (mut start, mut end) = (1, links.len());
        while start < end && below.distance.excess_over(links[start].shell.outer) > radius {
            start += 1;
        }
        while start < end && links[end - 1].shell.inner.excess_over(below.distance) > radius {
            end -= 1;
        }
        let mut to_rival = below.to_rival.min(below.distance);
        let mut distances = [Distance::zero(); BATCH];
        while start < end {
            let distances = &mut distances[..BATCH.min(end - start)];
            metric.distances(query, &points[start..][..distances.len()], distances);
            for (at, &distance) in (start..).zip(&*distances) {
                if at < parent.founders as usize {
                    to_rival = to_rival.min(distance);
                }
            }
            for (at, &distance) in distances.iter().enumerate().rev() {
                visit(start + at, distance, to_rival);
            }
            start += distances.len();
        }
        visit(0, below.distance, to_rival);
    }
}
