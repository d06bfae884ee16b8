//! What the cover tree and the VP-tree share.

use crate::Metric;

/// One query's way down a tree with these nodes.
pub(crate) struct Search<'a, M: Metric, N> {
    pub metric: &'a M,
    pub nodes: &'a N,
    pub query: M::Point,
}

impl<'a, M: Metric, N> Search<'a, M, N> {
    pub fn new(metric: &'a M, nodes: &'a N, query: &M::Point) -> Self {
        Self {
            metric,
            nodes,
            query: query.clone(),
        }
    }
}

/// Defines a public tree: a metric, a roster and the given nodes.
///
/// The nodes provide `Default`, `build`, `insert` and `into_points`. A [`Search`] of them is the
/// [`Hierarchy`](crate::traversal::Hierarchy) of one query.
macro_rules! tree_index {
    ($(#[$doc:meta])* $name:ident($nodes:ident)) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name<M: Metric> {
            metric: M,
            roster: $crate::roster::Roster,
            nodes: $nodes<M::Point, M::Distance>,
        }

        const _: () = {
            use alloc::vec::Vec;
            use core::{fmt, mem};

            use $crate::roster::Roster;
            use $crate::tree::Search;
            use $crate::{MetricIndex, Neighbor, PointId, Ranking, traversal};

            impl<M: Metric> $name<M> {
                /// An empty tree.
                pub fn new(metric: M) -> Self {
                    Self {
                        metric,
                        roster: Roster::default(),
                        nodes: $nodes::default(),
                    }
                }
            }

            impl<M: Metric + Default> Default for $name<M> {
                fn default() -> Self {
                    Self::new(M::default())
                }
            }

            impl<M: Metric> fmt::Debug for $name<M> {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    $crate::index::describe(stringify!($name), self.roster.len(), f)
                }
            }

            impl<M: Metric> MetricIndex<M> for $name<M> {
                fn build(&mut self, metric: M, points: Vec<M::Point>) {
                    self.roster = Roster::with_len(points.len());
                    self.nodes = $nodes::build(&metric, PointId::number(points).collect());
                    self.metric = metric;
                }

                fn insert(&mut self, point: M::Point) -> PointId {
                    let id = self.roster.add();
                    self.nodes.insert(&self.metric, id, point);
                    id
                }

                fn remove(&mut self, id: PointId) -> bool {
                    let removed = self.roster.remove(id);
                    if self.roster.is_mostly_stale() {
                        let mut points = mem::take(&mut self.nodes).into_points();
                        self.roster.purge(&mut points);
                        self.nodes = $nodes::build(&self.metric, points);
                    }
                    removed
                }

                fn range_into(
                    &self,
                    query: &M::Point,
                    radius: M::Distance,
                    found: &mut Vec<Neighbor<M::Distance>>,
                ) {
                    let search = Search::new(&self.metric, &self.nodes, query);
                    traversal::range_into(&search, &self.roster, radius, found);
                }

                fn nearest(&self, query: &M::Point, k: usize) -> Vec<Neighbor<M::Distance>> {
                    traversal::nearest(&Search::new(&self.metric, &self.nodes, query), &self.roster, k)
                }

                fn ranking<'a>(&'a self, query: &M::Point) -> Ranking<'a, M::Distance> {
                    traversal::ranking(Search::new(&self.metric, &self.nodes, query), &self.roster)
                }
            }
        };
    };
}

pub(crate) use tree_index;
