//! The degree features: for each cluster of edge labels and each k, the vertices with at least k such
//! edges.
//!
//! Degrees are points on a path, and these counts are the masses below its edges.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_assign::{NodeId, TreeEmbedder};
use embassi_core::CodedGraph;

use super::features::Key;
use super::label_tree::Places;
use crate::incidence::{Direction, for_each_end};

/// A large graph with many edge labels is counted in blocks of vertices, to bound the table.
const MOST_CELLS: usize = 1 << 20;

/// Reusable memory for the degree features.
#[derive(Debug, Default)]
pub(super) struct Degrees {
    /// For each node of the edge tree that the graph touches, its row.
    rows: Vec<usize>,
    /// The degrees, by row and vertex.
    table: Vec<u32>,
    histogram: Vec<u32>,
}

impl Degrees {
    pub fn extract(
        &mut self,
        places: Places<'_>,
        graph: &CodedGraph,
        embedder: &mut TreeEmbedder<u32>,
        emit: &mut impl FnMut(Key, u64, u32),
    ) {
        let mut has_loop = false;
        let points = graph.edges().iter().map(|edge| {
            has_loop |= edge.from == edge.to;
            (places.of(edge.label), 1)
        });
        let touched = embedder.masses_below(places.tree, points);
        // Labels are all at the root or none is, so from here on each has a row.
        let Some(block) = MOST_CELLS.checked_div(touched.len()) else {
            return;
        };
        self.rows.resize(places.tree.node_count(), 0);
        for (row, (node, _)) in touched.iter().enumerate() {
            self.rows[node.index()] = row;
        }

        let occurs = [true, graph.is_directed(), has_loop];
        for direction in Direction::ALL
            .into_iter()
            .filter(|&direction| occurs[direction as usize])
        {
            for first in (0..graph.vertex_count()).step_by(block + 1) {
                let vertices = first..graph.vertex_count().min(first + block + 1);
                self.count(places, graph, touched, direction, &vertices);
                for (&(node, _), degrees) in
                    touched.iter().zip(self.table.chunks_exact(vertices.len()))
                {
                    let weight = direction.halves() * places.tree.weight(node);
                    at_least(degrees, &mut self.histogram, |degree, count| {
                        emit(Key::degree(direction, node, degree), weight, count);
                    });
                }
            }
        }
    }

    /// Fills the table for one direction and one block of vertices.
    fn count(
        &mut self,
        places: Places<'_>,
        graph: &CodedGraph,
        touched: &[(NodeId, u32)],
        direction: Direction,
        vertices: &Range<usize>,
    ) {
        let Self { rows, table, .. } = self;
        let width = vertices.len();
        table.clear();
        table.resize(touched.len() * width, 0);
        for_each_end(graph, |vertex, end| {
            if end.direction == direction && vertices.contains(&vertex.index()) {
                table[rows[places.of(end.label).index()] * width + vertex.index()
                    - vertices.start] += 1;
            }
        });
        for (row, &(node, _)) in touched.iter().enumerate().rev() {
            if let Some(parent) = places
                .tree
                .parent(node)
                .filter(|&parent| parent != NodeId::ROOT)
            {
                let (above, below) = table.split_at_mut(row * width);
                for (sum, degree) in above[rows[parent.index()] * width..][..width]
                    .iter_mut()
                    .zip(below)
                {
                    *sum += *degree;
                }
            }
        }
    }
}

/// Visits each positive degree up to the greatest, with the number of `degrees` that reach it.
fn at_least(degrees: &[u32], histogram: &mut Vec<u32>, mut visit: impl FnMut(usize, u32)) {
    histogram.clear();
    histogram.resize(
        degrees.iter().fold(0, |most, &degree| degree.max(most)) as usize + 1,
        0,
    );
    for &degree in degrees {
        histogram[degree as usize] += 1;
    }
    let mut count = 0;
    for degree in (1..histogram.len()).rev() {
        count += histogram[degree];
        visit(degree, count);
    }
}
