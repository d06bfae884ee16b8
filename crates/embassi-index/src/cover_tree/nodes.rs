//! Building and growing a cover tree.
//!
//! A node's level is the lowest that covers its radius. Three invariants hold:
//!
//! - Nesting: a node's first child is its own point again.
//! - Covering: every child has a lower level than its parent.
//! - Separation: the distance between two children has at least their parent's level.
//!
//! Besides, each point lies under the child that was nearest to it when it came.
//!
//! A *flat* node is exempt. It lists its points as childless children, the nearest first, because
//! they are few, or all at distance zero from it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::level::Level;
use super::net::{Entry, net};
use crate::leaf::LEAF_SIZE;
use crate::shell::Shell;
use crate::{Distance, Metric, PointId};

pub(super) const ROOT: usize = 0;

/// All nodes. Siblings are adjacent, so a search measures them in one batch.
#[derive(Clone)]
pub(super) struct Nodes<P, D> {
    pub(super) points: Vec<P>,
    pub(super) links: Vec<Link<D>>,
}

#[derive(Clone, Copy)]
pub(super) struct Link<D> {
    pub(super) id: PointId,
    /// The greatest distance to a point below.
    pub(super) radius: D,
    /// Holds this subtree, as seen from the parent.
    pub(super) shell: Shell<D>,
    first_child: u32,
    child_count: u32,
    /// Places reserved for children.
    capacity: u32,
    /// How many of the first children every point below was compared with; none if flat.
    pub(super) founders: u32,
}

impl<D: Distance> Link<D> {
    fn childless(id: PointId, to_parent: D) -> Self {
        Self {
            id,
            radius: D::zero(),
            shell: Shell::around([to_parent]),
            first_child: 0,
            child_count: 0,
            capacity: 0,
            founders: 0,
        }
    }

    #[inline]
    pub(super) fn is_flat(&self) -> bool {
        self.founders == 0
    }

    #[inline]
    pub(super) fn children(&self) -> Range<usize> {
        let first = self.first_child as usize;
        first..first + self.child_count as usize
    }
}

impl<P, D> Default for Nodes<P, D> {
    fn default() -> Self {
        Self {
            points: Vec::new(),
            links: Vec::new(),
        }
    }
}

impl<P: Clone, D: Distance> Nodes<P, D> {
    pub(super) fn build(
        metric: &impl Metric<Point = P, Distance = D>,
        mut points: Vec<(PointId, P)>,
    ) -> Self {
        let mut nodes = Self {
            points: Vec::with_capacity(points.len()),
            links: Vec::with_capacity(points.len()),
        };
        if !points.is_empty() {
            let (id, point) = points.swap_remove(points.len() / 2);
            nodes.push(point, Link::childless(id, D::zero()));
            nodes.build_below(metric, ROOT, points);
        }
        nodes
    }

    fn push(&mut self, point: P, link: Link<D>) {
        self.points.push(point);
        self.links.push(link);
    }

    /// Makes `points` all that is below `top`.
    fn build_below(
        &mut self,
        metric: &impl Metric<Point = P, Distance = D>,
        top: usize,
        points: Vec<(PointId, P)>,
    ) {
        let entry = |(id, point)| {
            let to_top = metric.distance(&self.points[top], &point);
            Entry::new(id, point, to_top)
        };
        let mut entries: Vec<_> = points.into_iter().map(entry).collect();
        let mut stack = vec![(top, &mut entries[..])];
        while let Some((node, entries)) = stack.pop() {
            let radius = Shell::around(entries.iter().map(|entry| entry.to_parent)).outer;
            let first = self.links.len();
            let flat = entries.len() <= LEAF_SIZE || radius == D::zero();
            if flat {
                entries.sort_unstable_by_key(|entry| entry.to_parent);
                for entry in entries {
                    let link = Link::childless(entry.id, entry.to_parent);
                    self.push(entry.point.clone(), link);
                }
            } else {
                let own = (self.links[node].id, &self.points[node]);
                for child in net(metric, own, Level::covering(radius), entries) {
                    let mut link = Link::childless(child.id, D::zero());
                    link.shell = child.shell;
                    stack.push((self.links.len(), child.below));
                    self.push(child.point, link);
                }
            }
            let count = place(self.links.len() - first);
            self.links[node] = Link {
                radius,
                first_child: place(first),
                child_count: count,
                capacity: count,
                founders: if flat { 0 } else { count },
                ..self.links[node]
            };
        }
    }

    pub(super) fn insert(
        &mut self,
        metric: &impl Metric<Point = P, Distance = D>,
        id: PointId,
        point: P,
    ) {
        let Some(root) = self.points.get(ROOT) else {
            return self.push(point, Link::childless(id, D::zero()));
        };
        let (mut node, mut distance) = (ROOT, metric.distance(root, &point));
        loop {
            let link = self.links[node];
            let radius = link.radius.max(distance);
            let level = Level::covering(radius);
            self.links[node].radius = radius;
            if link.is_flat() {
                if link.children().len() >= LEAF_SIZE && radius > D::zero() {
                    let mut points = self.points_under(node);
                    points[0] = (id, point);
                    return self.build_below(metric, node, points);
                }
            } else if level > Level::covering(link.radius) {
                // The node rises to cover the point, and its former self becomes its first child.
                let shell = Shell::around([D::zero(), link.radius]);
                let risen = &mut self.links[node];
                (risen.child_count, risen.capacity, risen.founders) = (0, 0, 1);
                self.add_child(node, self.points[node].clone(), Link { shell, ..link });
            } else {
                let children = link
                    .children()
                    .map(|child| (metric.distance(&self.points[child], &point), child));
                if let Some((to_child, child)) = children
                    .min()
                    .filter(|nearest| Level::covering(nearest.0) < level)
                {
                    self.links[child].shell.include(distance);
                    (node, distance) = (child, to_child);
                    continue;
                }
            }
            return self.add_child(node, point, Link::childless(id, distance));
        }
    }

    /// When the children have no room, they move to the end and get as much again.
    fn add_child(&mut self, node: usize, point: P, child: Link<D>) {
        let mut link = self.links[node];
        if link.child_count == link.capacity {
            let first = self.links.len();
            self.points.extend_from_within(link.children());
            self.links.extend_from_within(link.children());
            let end = first + (2 * link.children().len()).max(2);
            self.points.resize(end, point.clone());
            self.links.resize(end, child);
            (link.first_child, link.capacity) = (place(first), place(end - first));
        }
        let free = link.children().end;
        (self.points[free], self.links[free]) = (point, child);
        link.child_count += 1;
        if link.is_flat() {
            let first = link.children().start;
            let is_nearer = |other: &Link<D>| other.shell.inner <= child.shell.inner;
            let at = first + self.links[first..free].partition_point(is_nearer);
            self.points[at..=free].rotate_right(1);
            self.links[at..=free].rotate_right(1);
        }
        self.links[node] = link;
    }

    /// There must be a point.
    pub(super) fn into_points(self) -> Vec<(PointId, P)> {
        self.points_under(ROOT)
    }

    /// The point of `top`, then those below it.
    fn points_under(&self, top: usize) -> Vec<(PointId, P)> {
        let entry = |node: usize| (self.links[node].id, self.points[node].clone());
        let mut points = vec![entry(top)];
        let mut stack = vec![top];
        while let Some(node) = stack.pop() {
            let children = self.links[node].children();
            points.extend(
                children
                    .clone()
                    .skip(usize::from(!self.links[node].is_flat()))
                    .map(entry),
            );
            stack.extend(children);
        }
        points
    }
}

fn place(index: usize) -> u32 {
    u32::try_from(index).expect("a cover tree has at most 2^32 nodes")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Manhattan;

    fn assert_invariants(metric: Manhattan<3>, nodes: &Nodes<[u8; 3], u32>) {
        let mut stack = vec![ROOT];
        while let Some(node) = stack.pop() {
            let link = nodes.links[node];
            let farthest = nodes
                .points_under(node)
                .iter()
                .map(|(_, p)| metric.distance(&nodes.points[node], p))
                .max();
            assert_eq!(Some(link.radius), farthest);
            if link.is_flat() {
                assert!(link.children().len() <= LEAF_SIZE || link.radius == 0);
                assert!(nodes.links[link.children()].is_sorted_by_key(|child| child.shell.inner));
                assert!(
                    link.children()
                        .all(|child| nodes.links[child].children().is_empty())
                );
                continue;
            }
            let level = Level::covering(link.radius);
            assert_eq!(nodes.links[link.children().start].id, link.id, "nesting");
            for a in link.children() {
                assert!(Level::covering(nodes.links[a].radius) < level, "covering");
                for b in link.children().start..a {
                    assert!(
                        Level::covering(metric.distance(&nodes.points[a], &nodes.points[b]))
                            >= level,
                        "separation"
                    );
                }
            }
            stack.extend(link.children());
        }
    }

    #[test]
    fn building_and_inserting_keep_nesting_covering_and_separation() {
        let metric = Manhattan::new([1, 2, 5]);
        let mut rng = fastrand::Rng::with_seed(1);
        for built in [1, 100, 3000] {
            // The points spread out, so that nodes have to rise.
            let mut points =
                (0..3000).map(|i| (PointId::new(i), [0; 3].map(|_| rng.u8(..=(i / 50) as u8))));
            let mut nodes = Nodes::build(&metric, points.by_ref().take(built).collect());
            for (id, point) in points {
                nodes.insert(&metric, id, point);
            }
            assert_eq!(nodes.points_under(ROOT).len(), 3000);
            assert_invariants(metric, &nodes);
        }
    }
}
