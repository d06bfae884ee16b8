//! Rooted trees with weighted edges.

use alloc::vec;
use alloc::vec::Vec;

use crate::weight::is_length;
use crate::{Error, Weight};

/// A node of a [`Tree`], and the edge above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The root of every tree.
    pub const ROOT: Self = Self(0);

    /// The node's position in order of creation. A parent comes before its children.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A rooted tree with non-negative edge weights, and the metric of its path lengths.
///
/// Where two multisets of nodes differ in size, the smaller is filled up with copies of the root.
/// So the root stands for "absent", and a node's depth is the price of leaving it unassigned.
///
/// Methods other than [`add_child`](Self::add_child) panic on a node that is past the end of the tree.
///
/// ```
/// use embassi_assign::{NodeId, Tree};
///
/// let mut tree = Tree::new();
/// let halogen = tree.add_child(NodeId::ROOT, 4)?;
/// let chlorine = tree.add_child(halogen, 1)?;
/// let bromine = tree.add_child(halogen, 1)?;
/// assert_eq!(tree.distance(chlorine, bromine), 2);
/// assert_eq!(tree.distance(chlorine, NodeId::ROOT), 5);
/// # Ok::<(), embassi_assign::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree<W> {
    parents: Vec<NodeId>,
    weights: Vec<W>,
}

impl<W: Weight> Tree<W> {
    /// A tree that is only a root.
    pub fn new() -> Self {
        Self {
            parents: vec![NodeId::ROOT],
            weights: vec![W::zero()],
        }
    }

    /// Adds a node below `parent`, on an edge of length `weight`.
    ///
    /// # Errors
    ///
    /// If `parent` is not in the tree, the weight is negative or not finite, or the tree is full.
    pub fn add_child(&mut self, parent: NodeId, weight: W) -> Result<NodeId, Error> {
        if parent.index() >= self.node_count() {
            return Err(Error::UnknownNode);
        }
        if !is_length(weight) {
            return Err(Error::InvalidWeight);
        }
        let id = u32::try_from(self.node_count()).map_err(|_| Error::TooLarge)?;
        self.parents.push(parent);
        self.weights.push(weight);
        Ok(NodeId(id))
    }

    /// The number of nodes, the root included.
    pub fn node_count(&self) -> usize {
        self.parents.len()
    }

    /// Every node, parents before their children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<W> {
        (0..self.node_count()).map(|index| NodeId(index as u32))
    }

    /// The node above `node`; none for the root.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node != NodeId::ROOT).then(|| self.parents[node.index()])
    }

    /// The length of the edge above `node`; zero for the root.
    pub fn weight(&self, node: NodeId) -> W {
        self.weights[node.index()]
    }

    /// The length of the path between two nodes, in time linear in its number of edges.
    pub fn distance(&self, mut a: NodeId, mut b: NodeId) -> W {
        let mut length = W::zero();
        while a != b {
            // The later node cannot be an ancestor of the earlier one.
            let later = if a > b { &mut a } else { &mut b };
            length = length + self.weight(*later);
            *later = self.parents[later.index()];
        }
        length
    }
}

impl<W: Weight> Default for Tree<W> {
    fn default() -> Self {
        Self::new()
    }
}
