//! A graph as weighted counts, one for each edge of each tree that it touches.
//!
//! Weights are in quarters of the label trees' costs: their lengths are doubled, and half of an edge
//! belongs to each end.

use alloc::vec::Vec;

use embassi_assign::{NodeId, Tree, TreeEmbedder};
use embassi_core::{CodedGraph, Edge, VertexId};

use super::Recipe;
use super::degrees::Degrees;
use super::label_tree::Places;
use super::rigid_degrees::RigidDegrees;
use crate::hash::mix;
use crate::incidence::{Direction, End, for_each_end};

/// A weight of this much stands for one unit of cost.
pub(super) const QUARTERS: u64 = 4;

/// What is counted. Saved indexes hold these keys, so the packing must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(pub u64);

impl Key {
    /// Vertices with a label below `node`.
    fn label(node: NodeId) -> Self {
        Self::pack(0, node, 0)
    }

    /// Vertices with a label at `node`, and incident edges that have this hash.
    fn branch(node: NodeId, edges: u64) -> Self {
        Self::pack(1, node, (edges >> 32) as u32)
    }

    /// Edges, or else self-loops, with a label below `node`.
    fn edge(node: NodeId, is_loop: bool) -> Self {
        Self::pack(2, node, is_loop.into())
    }

    /// Vertices with at least `degree` edges of one direction and with labels below `node`.
    pub fn degree(direction: Direction, node: NodeId, degree: usize) -> Self {
        Self::pack(3 + direction as u64, node, degree as u32)
    }

    /// The family and the node settle the weight, so details may collide.
    fn pack(family: u64, node: NodeId, detail: u32) -> Self {
        Self(family << 61 | (node.index() as u64) << 32 | u64::from(detail))
    }
}

/// A count to add to one coordinate. A key may come more than once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Feature {
    pub key: Key,
    pub weight: u64,
    pub count: u32,
}

/// A recipe, with the places of one graph's labels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forest<'a> {
    pub recipe: Recipe,
    pub is_rigid: bool,
    pub vertex: Places<'a>,
    pub edge: Places<'a>,
    /// From [`branch_weight`].
    pub branch_weight: u64,
}

/// The weight of a leaf of the branch tree: a quarter of the cheapest edge operation, or zero if the
/// recipe has no such leaves.
pub(super) fn branch_weight(
    recipe: Recipe,
    tree: &Tree<u64>,
    leaves: impl Iterator<Item = NodeId>,
) -> u64 {
    if recipe != Recipe::BranchTree {
        return 0;
    }
    let cheapest = leaves.map(|leaf| tree.weight(leaf).min(tree.distance(leaf, NodeId::ROOT) / 2));
    cheapest.min().unwrap_or(0)
}

impl Forest<'_> {
    /// Every weight that a feature can have, and perhaps more.
    pub fn weights(&self) -> impl Iterator<Item = u64> {
        let (vertex, edge) = (self.vertex.tree, self.edge.tree);
        let labels = vertex.nodes().flat_map(|node| {
            let (whole, leaf) = (2 * vertex.weight(node), self.leaf_weight(node));
            [whole, whole - leaf, leaf]
        });
        labels.chain(
            edge.nodes()
                .flat_map(|node| [edge.weight(node), 2 * edge.weight(node)]),
        )
    }

    /// The part of a label's edge that moves down to each of its branches.
    fn leaf_weight(&self, label: NodeId) -> u64 {
        self.branch_weight.min(2 * self.vertex.tree.weight(label))
    }
}

/// Reusable memory for listing features.
#[derive(Debug, Default)]
pub(super) struct Extractor {
    embedder: TreeEmbedder<u32>,
    degrees: Degrees,
    rigid_degrees: RigidDegrees,
    branches: Vec<u64>,
    /// For each node of the vertex tree, whether a vertex of the graph is at it.
    is_leaf: Vec<bool>,
}

impl Extractor {
    pub fn extract(
        &mut self,
        forest: &Forest<'_>,
        graph: &CodedGraph,
        mut emit: impl FnMut(Feature),
    ) {
        let mut emit = |key, weight, count| {
            if weight > 0 {
                emit(Feature { key, weight, count });
            }
        };
        self.labels(forest, graph, &mut emit);
        match forest.recipe {
            Recipe::Llb => {}
            Recipe::EdgeLabels => self.edges(forest.edge, graph, &mut emit),
            Recipe::BranchTree => self.branches(forest, graph, &mut emit),
            Recipe::LabelledDegrees if forest.is_rigid => {
                self.rigid_degrees.extract(forest.edge, graph, &mut emit);
            }
            Recipe::Dlb | Recipe::Clb | Recipe::LabelledDegrees => {
                self.degrees
                    .extract(forest.edge, graph, &mut self.embedder, &mut emit);
            }
        }
    }

    fn labels(
        &mut self,
        forest: &Forest<'_>,
        graph: &CodedGraph,
        emit: &mut impl FnMut(Key, u64, u32),
    ) {
        let tree = forest.vertex.tree;
        self.is_leaf.clear();
        self.is_leaf.resize(tree.node_count(), false);
        let points = graph.vertex_labels().iter().map(|&label| {
            let leaf = forest.vertex.of(label);
            self.is_leaf[leaf.index()] = true;
            (leaf, 1)
        });
        for &(node, count) in self.embedder.masses_below(tree, points) {
            let lent = if self.is_leaf[node.index()] {
                forest.leaf_weight(node)
            } else {
                0
            };
            emit(Key::label(node), 2 * tree.weight(node) - lent, count);
        }
    }

    fn branches(
        &mut self,
        forest: &Forest<'_>,
        graph: &CodedGraph,
        emit: &mut impl FnMut(Key, u64, u32),
    ) {
        self.branches.clear();
        self.branches.resize(graph.vertex_count(), 0);
        let kind =
            |end: End| (forest.edge.of(end.label).index() as u64) << 2 | end.direction as u64;
        let mut add = |vertex: VertexId, kind| {
            let hash = &mut self.branches[vertex.index()];
            *hash = hash.wrapping_add(mix(kind));
        };
        if forest.is_rigid {
            let far = |end: End| graph.vertex_labels()[end.neighbour.index()].index() as u64;
            for_each_end(graph, |vertex, end| add(vertex, kind(end) | far(end) << 32));
        } else {
            for_each_end(graph, |vertex, end| add(vertex, kind(end)));
        }
        for (&label, &edges) in graph.vertex_labels().iter().zip(&self.branches) {
            let node = forest.vertex.of(label);
            emit(Key::branch(node, edges), forest.leaf_weight(node), 1);
        }
    }

    fn edges(
        &mut self,
        places: Places<'_>,
        graph: &CodedGraph,
        emit: &mut impl FnMut(Key, u64, u32),
    ) {
        for is_loop in [false, true] {
            let edges = graph
                .edges()
                .iter()
                .filter(|edge| (edge.from == edge.to) == is_loop);
            let points = edges.map(|&Edge { label, .. }| (places.of(label), 1));
            for &(node, count) in self.embedder.masses_below(places.tree, points) {
                emit(
                    Key::edge(node, is_loop),
                    2 * places.tree.weight(node),
                    count,
                );
            }
        }
    }
}
