//! The embedding of assignment costs into ℓ1.
//!
//! An optimal assignment crosses an edge exactly as often as the two sides' masses below it differ.
//! Its cost is therefore the ℓ1 distance of the vectors "mass below the edge times its weight".

use alloc::vec;
use alloc::vec::Vec;

use crate::weight::abs_diff;
use crate::{NodeId, SparseVector, Tree, Weight};

impl<W: Weight> Tree<W> {
    /// The dense embedding of masses placed on nodes: one coordinate per node, at its
    /// [`index`](NodeId::index). A point is a mass of one, and a node may occur more than once.
    ///
    /// The [`l1_distance`] of two embeddings is the least cost of moving one's masses onto the
    /// other's. Takes time linear in the tree and the input; [`TreeEmbedder`] avoids the first part.
    pub fn embed(&self, masses: impl IntoIterator<Item = (NodeId, W)>) -> Vec<W> {
        let mut vector = vec![W::zero(); self.node_count()];
        for (node, mass) in masses {
            vector[node.index()] = vector[node.index()] + mass;
        }
        for node in self.nodes().rev() {
            let below = vector[node.index()];
            if let Some(parent) = self.parent(node) {
                vector[parent.index()] = vector[parent.index()] + below;
            }
            vector[node.index()] = below * self.weight(node);
        }
        vector
    }
}

/// The ℓ1 distance of two dense embeddings. The shorter, from before its tree grew, counts as zero
/// past its end.
pub fn l1_distance<W: Weight>(a: &[W], b: &[W]) -> W {
    let at = |vector: &[W], index: usize| vector.get(index).copied().unwrap_or_else(W::zero);
    (0..a.len().max(b.len())).fold(W::zero(), |sum, i| sum + abs_diff(at(a, i), at(b, i)))
}

/// Reusable memory for embedding masses of type `M`, in time linear in the number of masses and of
/// the edges between them and the root. One embedder serves any number of trees.
///
/// ```
/// use embassi_assign::{NodeId, Tree, TreeEmbedder};
///
/// let mut tree = Tree::new();
/// let leaves: Vec<_> = (0..1000).map(|_| tree.add_child(NodeId::ROOT, 3).unwrap()).collect();
///
/// let mut embedder = TreeEmbedder::new();
/// let a = embedder.embed(&tree, [(leaves[7], 2)]);
/// let b = embedder.embed(&tree, [(leaves[7], 1), (leaves[900], 1)]);
/// assert_eq!(a.entries(), [(leaves[7], 6)]);
/// assert_eq!(a.l1_distance(&b), 6);
/// ```
#[derive(Clone, Debug)]
pub struct TreeEmbedder<M> {
    /// For each node, its position in `touched` plus one, or zero.
    slots: Vec<u32>,
    /// Parents before their children.
    touched: Vec<(NodeId, M)>,
}

impl<M: Weight> TreeEmbedder<M> {
    /// An embedder that holds no memory yet.
    pub const fn new() -> Self {
        Self {
            slots: Vec::new(),
            touched: Vec::new(),
        }
    }

    /// The sparse form of [`Tree::embed`].
    pub fn embed(
        &mut self,
        tree: &Tree<M>,
        masses: impl IntoIterator<Item = (NodeId, M)>,
    ) -> SparseVector<M> {
        let below = self.masses_below(tree, masses).iter();
        SparseVector::new(below.map(|&(node, mass)| (node, mass * tree.weight(node))))
    }

    /// The embedding before it is weighted: the mass at or below each node that has any, the root
    /// aside. Parents come before their children. Does not allocate once the embedder has grown.
    ///
    /// With one multiset's masses negated, this is the net flow over each edge.
    #[doc(hidden)]
    pub fn masses_below<W: Weight>(
        &mut self,
        tree: &Tree<W>,
        masses: impl IntoIterator<Item = (NodeId, M)>,
    ) -> &[(NodeId, M)] {
        for (node, _) in self.touched.drain(..) {
            self.slots[node.index()] = 0;
        }
        if self.slots.len() < tree.node_count() {
            self.slots.resize(tree.node_count(), 0);
        }
        for (node, mass) in masses {
            self.touch(tree, node);
            self.add(node, mass);
        }
        for position in (0..self.touched.len()).rev() {
            let (node, mass) = self.touched[position];
            self.add(tree.parent(node).unwrap_or(NodeId::ROOT), mass);
        }
        &self.touched
    }

    /// Lists the nodes from `node` up to the first that is listed already.
    fn touch<W: Weight>(&mut self, tree: &Tree<W>, mut node: NodeId) {
        let start = self.touched.len();
        while let (0, Some(parent)) = (self.slots[node.index()], tree.parent(node)) {
            self.touched.push((node, M::zero()));
            node = parent;
        }
        self.touched[start..].reverse();
        for (position, (node, _)) in self.touched.iter().enumerate().skip(start) {
            self.slots[node.index()] = position as u32 + 1;
        }
    }

    fn add(&mut self, node: NodeId, mass: M) {
        if let Some(position) = self.slots[node.index()].checked_sub(1) {
            let total = &mut self.touched[position as usize].1;
            *total = *total + mass;
        }
    }
}

impl<M: Weight> Default for TreeEmbedder<M> {
    fn default() -> Self {
        Self::new()
    }
}
