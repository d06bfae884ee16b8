//! One query's way down a VP-tree.

use super::node::Node;
use crate::traversal::{Hierarchy, Visitor};
use crate::tree::Search;
use crate::{Distance, Metric};

impl<'a, M: Metric> Hierarchy<M::Distance> for Search<'a, M, Node<M::Point, M::Distance>> {
    type Branch = &'a Node<M::Point, M::Distance>;

    fn start(&self, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        visitor.branch(Distance::zero(), self.nodes);
    }

    #[inline]
    fn expand(&self, node: Self::Branch, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        match node {
            Node::Leaf(bucket) => bucket.search(self.metric, &self.query, visitor),
            Node::Fork(fork) => {
                let to_vantage = self.metric.distance(&self.query, &fork.vantage);
                for (shell, half) in fork.shells.iter().zip(&fork.halves) {
                    visitor.branch(shell.bound(to_vantage), half);
                }
            }
        }
    }
}
