//! Finding many edges of one graph by their ends.

use alloc::vec;
use alloc::vec::Vec;

use super::{CodedGraph, LabelId};
use crate::VertexId;

/// A matrix pays for itself if it has at most this many cells for each edge.
const CELLS_PER_EDGE: usize = 64;

/// A quicker [`CodedGraph::edge_label`], for about as many look-ups as there are edges.
#[derive(Debug)]
pub struct EdgeFinder<'a> {
    graph: &'a CodedGraph,
    /// One more than each edge's label. Empty for a sparse graph, which is searched.
    matrix: Vec<u32>,
}

impl<'a> EdgeFinder<'a> {
    /// Prepares for look-ups in `graph`.
    pub fn new(graph: &'a CodedGraph) -> Self {
        let (size, mut matrix) = (graph.vertex_count(), Vec::new());
        if size.saturating_mul(size) / CELLS_PER_EDGE < graph.edge_count() {
            matrix = vec![0; size * size];
            for edge in graph.edges() {
                let (from, to, code) = (
                    edge.from.index(),
                    edge.to.index(),
                    edge.label.index() as u32 + 1,
                );
                matrix[from * size + to] = code;
                if !graph.is_directed() {
                    matrix[to * size + from] = code;
                }
            }
        }
        Self { graph, matrix }
    }

    /// The label of the edge between two vertices of the graph.
    #[inline]
    pub fn label(&self, from: VertexId, to: VertexId) -> Option<LabelId> {
        if self.matrix.is_empty() {
            return self.graph.edge_label(from, to);
        }
        let code = self.matrix[from.index() * self.graph.vertex_count() + to.index()];
        (code as usize).checked_sub(1).map(LabelId::new)
    }
}
