//! The linear-time upper bound of Kriege, Giscard, Bause and Wilson.

use alloc::vec;
use alloc::vec::Vec;

use embassi_assign::{NodeId, Tree};
use embassi_core::{CodedGraph, Mapping, Pair, Scratch, UpperBound};
use hashbrown::HashMap;

use crate::assignment::unmapped;
use crate::hash::mix;
use crate::incidence::for_each_end;
use crate::labels::Element;
use crate::tree::{Detail, PairTree};

/// The optimal assignment on a Weisfeiler-Lehman tree, in time linear in the graphs.
///
/// The tree begins with the clusters of the vertex labels. Each iteration splits a leaf's vertices by
/// the leaves of their neighbours, and vertices are paired where they stay together longest. Any
/// pairing induces an edit path, whose cost is at least the distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LinD {
    iterations: usize,
}

impl LinD {
    /// Refines the tree this many times, or until it stops changing. The default is once.
    pub const fn new(iterations: usize) -> Self {
        Self { iterations }
    }
}

impl Default for LinD {
    fn default() -> Self {
        Self::new(1)
    }
}

impl UpperBound for LinD {
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
        let graphs = [pair.source(), pair.target()];
        let (mut tree, mut colours) = scratch.with(|labels: &mut PairTree, _| {
            let places = labels.fill(pair, Element::Vertex, Detail::Labelled);
            let colours: [Vec<_>; 2] = [0, 1].map(|side| {
                graphs[side]
                    .vertex_labels()
                    .iter()
                    .map(|&label| places[side].of(label))
                    .collect()
            });
            (places[0].tree.clone(), colours)
        });

        let mut children = HashMap::new();
        for _ in 0..self.iterations {
            let before = children.len();
            children.clear();
            for (graph, colours) in graphs.into_iter().zip(&mut colours) {
                refine(graph, colours, &mut tree, &mut children);
            }
            if children.len() == before {
                break;
            }
        }

        let mut mapping = pair.pinned_mapping();
        let free = unmapped(pair, &mapping);
        let [from, to]: [Vec<_>; 2] = [0, 1].map(|side| {
            free[side]
                .iter()
                .map(|vertex| colours[side][vertex.index()])
                .collect()
        });
        for (source, target) in tree.assign(&from, &to).pairs() {
            mapping.map(free[0][source], free[1][target]);
        }
        mapping
    }
}

/// Moves each vertex to the child of its colour that stands for its neighbourhood.
fn refine(
    graph: &CodedGraph,
    colours: &mut [NodeId],
    tree: &mut Tree<u64>,
    children: &mut HashMap<(NodeId, u64), NodeId>,
) {
    // A collision merges two colours, which only makes the mapping less good.
    let mut hashes = vec![0_u64; colours.len()];
    for_each_end(graph, |vertex, end| {
        let edge = mix((end.label.index() as u64) << 2 | end.direction as u64);
        let hash = &mut hashes[vertex.index()];
        *hash = hash.wrapping_add(mix(edge ^ colours[end.neighbour.index()].index() as u64));
    });
    for (colour, hash) in colours.iter_mut().zip(hashes) {
        // Lengths do not change which assignment is found, and a full tree just stops refining.
        let parent = *colour;
        *colour = *children
            .entry((parent, hash))
            .or_insert_with(|| tree.add_child(parent, 0).unwrap_or(parent));
    }
}
