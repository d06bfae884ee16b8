//! The degree features under [rigid](crate::rigid) costs, where edges with other labels at their ends
//! are counted apart.

use alloc::vec::Vec;
use core::iter;

use embassi_assign::NodeId;
use embassi_core::{CodedGraph, VertexId};

use super::features::Key;
use super::label_tree::Places;
use crate::hash::mix;
use crate::incidence::{Direction, for_each_end};

/// An end of an edge, once for each cluster that its label is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Counted {
    vertex: VertexId,
    direction: Direction,
    /// A hash of the labels of the vertex and of its neighbour.
    labels: u64,
    cluster: NodeId,
}

/// Reusable memory.
#[derive(Debug, Default)]
pub(super) struct RigidDegrees(Vec<Counted>);

impl RigidDegrees {
    pub fn extract(
        &mut self,
        places: Places<'_>,
        graph: &CodedGraph,
        emit: &mut impl FnMut(Key, u64, u32),
    ) {
        let label = |vertex: VertexId| graph.vertex_labels()[vertex.index()].index() as u64;
        self.0.clear();
        for_each_end(graph, |vertex, end| {
            let labels = mix(label(vertex) << 32 | label(end.neighbour));
            let clusters =
                iter::successors(Some(places.of(end.label)), |&node| places.tree.parent(node));
            let clusters = clusters.filter(|&node| node != NodeId::ROOT);
            self.0.extend(clusters.map(|cluster| Counted {
                vertex,
                direction: end.direction,
                labels,
                cluster,
            }));
        });
        self.0.sort_unstable();
        for alike in self.0.chunk_by(|one, other| one == other) {
            let Counted {
                direction,
                labels,
                cluster,
                ..
            } = alike[0];
            let weight = direction.halves() * places.tree.weight(cluster);
            for degree in 1..=alike.len() {
                let detail = (labels as u32).wrapping_add(degree as u32);
                emit(Key::degree(direction, cluster, detail as usize), weight, 1);
            }
        }
    }
}
