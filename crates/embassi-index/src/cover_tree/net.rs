//! Choosing the children of a node.

use alloc::vec;
use alloc::vec::Vec;

use super::level::Level;
use crate::shell::Shell;
use crate::{Distance, Metric, PointId};

/// A point on its way down.
pub(super) struct Entry<P, D> {
    pub(super) id: PointId,
    pub(super) point: P,
    pub(super) to_parent: D,
    /// The nearest child so far, and the distance to it.
    child: usize,
    to_child: D,
}

impl<P, D: Copy> Entry<P, D> {
    pub(super) fn new(id: PointId, point: P, to_parent: D) -> Self {
        Self {
            id,
            point,
            to_parent,
            child: 0,
            to_child: to_parent,
        }
    }
}

/// A point of the net, with the entries that are nearest to it. It is their parent from now on.
pub(super) struct Child<'a, P, D> {
    pub(super) id: PointId,
    pub(super) point: P,
    /// Holds the point and those below it, as seen from the node.
    pub(super) shell: Shell<D>,
    pub(super) below: &'a mut [Entry<P, D>],
}

/// Picks children until each entry is within a lower level than `level` of one.
///
/// The node's own point comes first, and the others by their shells, so that a search finds those
/// out of its reach at the two ends.
pub(super) fn net<'a, P: Clone, D: Distance>(
    metric: &impl Metric<Point = P, Distance = D>,
    (id, point): (PointId, &P),
    level: Level,
    mut entries: &'a mut [Entry<P, D>],
) -> Vec<Child<'a, P, D>> {
    let child = |id, point: &P, to_parent| Child {
        id,
        point: point.clone(),
        shell: Shell::around([to_parent]),
        below: &mut [],
    };
    let mut children = vec![child(id, point, D::zero())];
    let mut to_siblings = Vec::new();
    while let Some(uncovered) =
        farthest(entries).filter(|&at| Level::covering(entries[at].to_child) >= level)
    {
        entries.swap(0, uncovered);
        let (center, rest) = entries.split_at_mut(1);
        let center = &center[0];
        let to_center = |point| metric.distance(&center.point, point);
        to_siblings.clear();
        to_siblings.extend(children.iter().map(|sibling| to_center(&sibling.point)));
        for entry in rest.iter_mut() {
            // Otherwise the triangle inequality keeps the entry where it is.
            if to_siblings[entry.child].excess_over(entry.to_child) < entry.to_child {
                let distance = metric.distance(&center.point, &entry.point);
                if distance < entry.to_child {
                    (entry.child, entry.to_child) = (children.len(), distance);
                }
            }
        }
        children.push(child(center.id, &center.point, center.to_parent));
        entries = rest;
    }

    entries.sort_unstable_by_key(|entry| entry.child);
    for below in entries.chunk_by_mut(|a, b| a.child == b.child) {
        let child = &mut children[below[0].child];
        for entry in below.iter_mut() {
            child.shell.include(entry.to_parent);
            (entry.child, entry.to_parent) = (0, entry.to_child);
        }
        child.below = below;
    }
    children[1..].sort_by_key(|child| child.shell.inner);
    children
}

/// Taking the farthest entry next, as Gonzalez does, spreads the children and keeps them few.
fn farthest<P, D: Distance>(entries: &[Entry<P, D>]) -> Option<usize> {
    (0..entries.len()).max_by_key(|&at| entries[at].to_child)
}
