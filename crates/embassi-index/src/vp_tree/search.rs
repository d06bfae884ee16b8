//! One query's way down a VP-tree.

use super::node::Node;
use crate::traversal::{Hierarchy, Visitor};
use crate::{Distance, Metric};

pub(super) struct Search<'a, M: Metric> {
    metric: &'a M,
    root: &'a Node<M::Point, M::Distance>,
    query: M::Point,
}

impl<P: Clone, D> Node<P, D> {
    pub(super) fn search<'a, M: Metric<Point = P, Distance = D>>(
        &'a self,
        metric: &'a M,
        query: &P,
    ) -> Search<'a, M> {
        Search {
            metric,
            root: self,
            query: query.clone(),
        }
    }
}

impl<'a, M: Metric> Hierarchy<M::Distance> for Search<'a, M> {
    type Branch = &'a Node<M::Point, M::Distance>;

    fn start(&self, visitor: &mut impl Visitor<M::Distance, Self::Branch>) {
        visitor.branch(Distance::zero(), self.root);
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
