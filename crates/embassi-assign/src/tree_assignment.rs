//! The optimal assignment under a tree metric.

use alloc::vec;
use alloc::vec::Vec;

use crate::{NodeId, Tree, Weight};

/// An optimal assignment between two lists of nodes, made by [`Tree::assign`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeAssignment<W> {
    cost: W,
    partners: Vec<Option<usize>>,
}

impl<W: Weight> TreeAssignment<W> {
    /// The path lengths of all pairs, plus the depths of the points left over.
    pub fn cost(&self) -> W {
        self.cost
    }

    /// The assigned pairs of a position in the first list and one in the second, by the first.
    /// Points are left over only in the longer list.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let partners = self.partners.iter().enumerate();
        partners.filter_map(|(position, &partner)| Some((position, partner?)))
    }
}

/// The points still unassigned at a node, linked so that a parent takes them over in one step.
#[derive(Clone, Copy)]
struct Waiting<W> {
    ends: Option<(usize, usize)>,
    mass: W,
}

impl<W: Weight> Waiting<W> {
    fn append(&mut self, other: Self, next: &mut [usize]) {
        let Some((first, last)) = other.ends else {
            return;
        };
        let head = self.ends.map_or(first, |(head, tail)| {
            next[tail] = first;
            head
        });
        self.ends = Some((head, last));
        self.mass = self.mass + other.mass;
    }

    fn pop(&mut self, next: &[usize]) {
        if let Some((first, last)) = self.ends {
            self.ends = (first != last).then(|| (next[first], last));
            self.mass = self.mass - W::one();
        }
    }
}

impl<W: Weight> Tree<W> {
    /// Pairs the points `a` with the points `b` at the least total path length, in time linear in
    /// the tree and the points. Points are paired as low in the tree as they meet, so no edge is
    /// crossed in both directions.
    ///
    /// ```
    /// use embassi_assign::{NodeId, Tree};
    ///
    /// let mut tree = Tree::new();
    /// let near = tree.add_child(NodeId::ROOT, 1)?;
    /// let far = tree.add_child(near, 10)?;
    /// let assignment = tree.assign(&[far, near, near], &[near, far]);
    /// assert_eq!(assignment.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
    /// assert_eq!(assignment.cost(), 1);
    /// # Ok::<(), embassi_assign::Error>(())
    /// ```
    pub fn assign(&self, a: &[NodeId], b: &[NodeId]) -> TreeAssignment<W> {
        let nobody = Waiting {
            ends: None,
            mass: W::zero(),
        };
        let mut waiting = vec![[nobody; 2]; self.node_count()];
        let mut next = [vec![0; a.len()], vec![0; b.len()]];
        for (side, points) in [a, b].into_iter().enumerate() {
            for (point, node) in points.iter().enumerate() {
                let alone = Waiting {
                    ends: Some((point, point)),
                    mass: W::one(),
                };
                waiting[node.index()][side].append(alone, &mut next[side]);
            }
        }

        let mut cost = W::zero();
        let mut partners = vec![None; a.len()];
        for node in self.nodes().rev() {
            let [mut left, mut right] = waiting[node.index()];
            while let (Some((from, _)), Some((to, _))) = (left.ends, right.ends) {
                partners[from] = Some(to);
                left.pop(&next[0]);
                right.pop(&next[1]);
            }
            if let Some(parent) = self.parent(node) {
                cost = cost + (left.mass + right.mass) * self.weight(node);
                waiting[parent.index()][0].append(left, &mut next[0]);
                waiting[parent.index()][1].append(right, &mut next[1]);
            }
        }
        TreeAssignment { cost, partners }
    }
}
