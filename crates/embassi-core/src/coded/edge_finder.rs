//! Finding many edges of one graph by their ends.

use alloc::vec::Vec;

use super::{CodedGraph, LabelId};
use crate::VertexId;

/// A matrix pays for itself if it has at most this many cells for each look-up.
const CELLS_PER_LOOKUP: usize = 64;
/// A search among this many edges is quicker than allocating a matrix.
const FEW_EDGES: usize = 256;

/// A matrix with a number for each edge, where that pays. Otherwise its user's search serves.
#[derive(Clone, Debug, Default)]
pub struct EdgeFinder {
    /// Zero if there is no matrix.
    size: usize,
    /// One more than each edge's number.
    matrix: Vec<u32>,
}

impl EdgeFinder {
    /// Prepares for about so many look-ups in a graph of `size` vertices. `arcs` has the ends and
    /// the number of each edge, in every direction in which it is to be found.
    pub fn load(
        &mut self,
        size: usize,
        lookups: usize,
        arcs: impl Iterator<Item = ([usize; 2], u32)>,
    ) {
        let pays = size.saturating_mul(size) / CELLS_PER_LOOKUP <= lookups;
        self.size = if pays { size } else { 0 };
        self.matrix.clear();
        if pays {
            self.matrix.resize(size * size, 0);
            arcs.for_each(|([from, to], number)| self.matrix[from * size + to] = number + 1);
        }
    }

    /// The number of the edge between two vertices, from the matrix or else from `search`.
    #[inline]
    pub fn find(
        &self,
        from: usize,
        to: usize,
        search: impl FnOnce() -> Option<u32>,
    ) -> Option<u32> {
        if from.max(to) < self.size {
            self.matrix[from * self.size + to].checked_sub(1)
        } else {
            search()
        }
    }

    /// A quicker [`CodedGraph::edge_label`], for about as many look-ups as there are edges.
    pub fn labels(graph: &CodedGraph) -> impl Fn(VertexId, VertexId) -> Option<LabelId> {
        let mut finder = Self::default();
        if graph.edge_count() > FEW_EDGES {
            let arcs = graph.edges().iter().flat_map(|edge| {
                let (from, to, number) = (
                    edge.from.index(),
                    edge.to.index(),
                    edge.label.index() as u32,
                );
                let back = if graph.is_directed() {
                    [from, to]
                } else {
                    [to, from]
                };
                [([from, to], number), (back, number)]
            });
            finder.load(graph.vertex_count(), graph.edge_count(), arcs);
        }
        move |from, to| {
            let search = || Some(graph.edge_label(from, to)?.index() as u32);
            Some(LabelId::new(
                finder.find(from.index(), to.index(), search)? as usize
            ))
        }
    }
}
