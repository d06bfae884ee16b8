//! One query's way through the catalog.

use alloc::vec::Vec;
use core::iter::Peekable;

use embassi_bounds::EmbeddedQuery;
use embassi_core::internal::Query;
use embassi_core::{Scratch, Ticks};
use embassi_index::{Manhattan, Neighbor, PointId, Ranking};

use super::Catalog;
use super::sketch::SketchQuery;
use crate::GraphId;

/// A graph as it leaves the catalog.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) id: GraphId,
    /// Groups with close numbers have close vectors.
    pub(crate) group: PointId,
    pub(crate) lower: Ticks,
}

/// The graphs that share a vector, and its distance from the query's.
pub(crate) type Group = Neighbor<u32>;

/// Hands out each graph once, with the lower bound that the index and its sketch prove.
pub(crate) struct Lookup<'a> {
    catalog: &'a Catalog,
    query: EmbeddedQuery,
    sketch: Option<SketchQuery>,
    /// The groups that have not been handed out. It is made on first use.
    ranking: Option<Peekable<Ranking<'a, u32>>>,
    finished: bool,
}

impl<'a> Lookup<'a> {
    pub(crate) fn new(catalog: &'a Catalog, query: &Query, scratch: &mut Scratch) -> Self {
        let (graph, costs, embedders) = (query.graph(), query.costs(), &catalog.embedders);
        let sketch = embedders.sketched.as_ref().map(|embedder| {
            SketchQuery::new(
                Manhattan::new(embedder.weights()),
                embedder.embed_query(graph, costs, scratch),
            )
        });
        Self {
            catalog,
            query: embedders.indexed.embed_query(graph, costs, scratch),
            sketch,
            ranking: None,
            finished: false,
        }
    }

    /// The least bound that the index gives a graph still to come.
    pub(crate) fn floor(&mut self) -> Option<Ticks> {
        let distance = self.ranking()?.peek()?.distance;
        Some(self.query.lower_bound(distance))
    }

    /// Visits the group that [`floor`](Self::floor) speaks of.
    pub(crate) fn take_next(&mut self, visit: impl FnMut(Found)) {
        if let Some(group) = self.ranking().and_then(Iterator::next) {
            self.visit(group, visit);
        }
    }

    /// The groups within `radius`, in any order. It gives up the rest, and must be the first call.
    pub(crate) fn only_within(&mut self, radius: Ticks) -> Vec<Group> {
        let mut groups = Vec::with_capacity(256);
        self.catalog
            .index
            .range_into(self.query.vector(), self.query.radius(radius), &mut groups);
        self.finish();
        groups
    }

    /// Gives up the groups that have not been handed out.
    pub(crate) fn finish(&mut self) {
        (self.finished, self.ranking) = (true, None);
    }

    #[inline]
    pub(crate) fn members(&self, group: Group) -> impl ExactSizeIterator<Item = GraphId> {
        self.catalog.groups.members(group.id)
    }

    fn ranking(&mut self) -> Option<&mut Peekable<Ranking<'a, u32>>> {
        let start = || self.catalog.index.ranking(self.query.vector()).peekable();
        (!self.finished).then(|| self.ranking.get_or_insert_with(start))
    }

    #[inline]
    pub(crate) fn visit(&self, group: Group, mut visit: impl FnMut(Found)) {
        let (groups, lower) = (&self.catalog.groups, self.query.lower_bound(group.distance));
        for (id, sketch) in groups.members(group.id).zip(groups.sketches(group.id)) {
            let sketched = self.sketch.as_ref().map(|query| query.lower_bound(sketch));
            visit(Found {
                id,
                group: group.id,
                lower: lower.max(sketched.unwrap_or_default()),
            });
        }
    }
}
