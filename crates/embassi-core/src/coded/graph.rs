//! A validated graph over interned labels.

use alloc::vec::Vec;

use super::LabelId;
use crate::{Edge, Error, VertexId};

/// A graph over [`LabelId`]s, with no parallel edges.
///
/// Its edges are sorted by tail and then head, and an undirected edge has `from <= to`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodedGraph {
    directed: bool,
    vertices: Vec<LabelId>,
    edges: Vec<Edge<LabelId>>,
}

impl CodedGraph {
    /// Replaces the graph, keeping its memory. `fill` gets the two lists empty.
    ///
    /// # Errors
    ///
    /// The error of `fill`, or one for an edge to an unknown vertex or for parallel edges. The
    /// graph is then empty.
    #[doc(hidden)]
    #[inline]
    pub fn refill(
        &mut self,
        directed: bool,
        fill: impl FnOnce(&mut Vec<LabelId>, &mut Vec<Edge<LabelId>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.directed = directed;
        self.vertices.clear();
        self.edges.clear();
        let outcome = fill(&mut self.vertices, &mut self.edges).and_then(|()| self.normalise());
        if outcome.is_err() {
            *self = Self::default();
        }
        outcome
    }

    fn normalise(&mut self) -> Result<(), Error> {
        let (mut last, mut next_key, mut sorted) = (VertexId::default(), 0, true);
        for edge in &mut self.edges {
            if !self.directed {
                (edge.from, edge.to) = (edge.from.min(edge.to), edge.from.max(edge.to));
            }
            last = last.max(edge.from).max(edge.to);
            sorted &= key(edge.from, edge.to) >= next_key;
            next_key = key(edge.from, edge.to).wrapping_add(1);
        }
        if !self.edges.is_empty() && last.index() >= self.vertices.len() {
            return Err(Error::unknown_vertex(last));
        }
        if sorted {
            return Ok(());
        }
        self.edges
            .sort_unstable_by_key(|edge| key(edge.from, edge.to));
        match self
            .edges
            .windows(2)
            .find(|two| (two[0].from, two[0].to) == (two[1].from, two[1].to))
        {
            Some(two) => Err(Error::ParallelEdges {
                from: two[0].from.index(),
                to: two[0].to.index(),
            }),
            None => Ok(()),
        }
    }

    /// Whether edges are arcs.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of edges, self-loops included.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The vertex labels, by position.
    #[inline]
    pub fn vertex_labels(&self) -> &[LabelId] {
        &self.vertices
    }

    /// The edges, sorted by their ends.
    #[inline]
    pub fn edges(&self) -> &[Edge<LabelId>] {
        &self.edges
    }

    /// The label of the edge between two vertices, by binary search.
    #[inline]
    pub fn edge_label(&self, from: VertexId, to: VertexId) -> Option<LabelId> {
        let wanted = if self.directed {
            key(from, to)
        } else {
            key(from.min(to), from.max(to))
        };
        let found = self
            .edges
            .binary_search_by_key(&wanted, |edge| key(edge.from, edge.to));
        found.ok().map(|position| self.edges[position].label)
    }
}

#[inline]
fn key(from: VertexId, to: VertexId) -> u64 {
    (from.index() as u64) << 32 | to.index() as u64
}
