//! Single linkage and the ultrametric tree that it defines.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::weight::is_length;
use crate::{Error, NodeId, Tree, Weight};

/// Two clusters joined into one.
///
/// Of `n` items, item `i` is cluster `i`, and merge number `m` makes cluster `n + m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Merge<W> {
    /// The clusters joined, the lower number first.
    pub clusters: [usize; 2],
    /// The least dissimilarity between them.
    pub height: W,
}

/// The single-linkage clustering of some items.
///
/// The height at which two items first share a cluster is the *subdominant ultrametric*: the
/// greatest ultrametric that nowhere exceeds the dissimilarity. An ultrametric comes back unchanged.
///
/// ```
/// use embassi_assign::Dendrogram;
///
/// let points = [0_u32, 1, 3, 10];
/// let dendrogram = Dendrogram::single_linkage(4, |a, b| points[a].abs_diff(points[b]))?;
/// let ultrametric = dendrogram.tree(100)?;
/// assert_eq!(ultrametric.distance(0, 2), 2);
/// assert_eq!(ultrametric.distance(0, 3), 7);
/// # Ok::<(), embassi_assign::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dendrogram<W> {
    items: usize,
    merges: Vec<Merge<W>>,
}

impl<W: Weight> Dendrogram<W> {
    /// Clusters the items `0..items` in quadratic time and linear memory. `dissimilarity(a, b)` is
    /// called once for each `a < b`.
    ///
    /// # Errors
    ///
    /// If a dissimilarity is negative or not finite.
    pub fn single_linkage(
        items: usize,
        dissimilarity: impl FnMut(usize, usize) -> W,
    ) -> Result<Self, Error> {
        let mut merges = spanning_tree(items, dissimilarity)?;
        merges.sort_by(|a, b| a.height.partial_cmp(&b.height).unwrap_or(Ordering::Equal));

        // Replaces each end of a spanning edge by the cluster that holds it at that height.
        let mut merged_into: Vec<usize> = (0..items + merges.len()).collect();
        for (step, merge) in merges.iter_mut().enumerate() {
            for cluster in &mut merge.clusters {
                while merged_into[*cluster] != *cluster {
                    let parent = merged_into[*cluster];
                    merged_into[*cluster] = merged_into[parent];
                    *cluster = parent;
                }
                merged_into[*cluster] = items + step;
            }
            merge.clusters.sort_unstable();
        }
        Ok(Self { items, merges })
    }

    /// The merges, lowest first: one fewer than there are items.
    pub fn merges(&self) -> &[Merge<W>] {
        &self.merges
    }

    /// The clusters as a tree whose root stands `height` above every item. Merges at or above that
    /// height happen at the root, and no edge has length zero.
    ///
    /// # Errors
    ///
    /// If `height` is negative or not finite.
    pub fn tree(&self, height: W) -> Result<UltrametricTree<W>, Error> {
        if !is_length(height) {
            return Err(Error::InvalidWeight);
        }
        let mut tree = Tree::new();
        // The node above each cluster and its height, until the cluster gets a node of its own.
        let mut places = vec![(NodeId::ROOT, height); self.items + self.merges.len()];
        for cluster in (0..places.len()).rev() {
            let merge = cluster.checked_sub(self.items).map(|m| &self.merges[m]);
            let own = merge.map_or_else(W::zero, |merge| merge.height);
            let (parent, above) = places[cluster];
            if own < above {
                places[cluster] = (tree.add_child(parent, above - own)?, own);
            }
            for &child in merge.iter().flat_map(|merge| &merge.clusters) {
                places[child] = places[cluster];
            }
        }
        let leaves = places[..self.items].iter().map(|place| place.0).collect();
        Ok(UltrametricTree { tree, leaves })
    }
}

/// Prim's algorithm. The edges come back as merges of single items.
fn spanning_tree<W: Weight>(
    items: usize,
    mut dissimilarity: impl FnMut(usize, usize) -> W,
) -> Result<Vec<Merge<W>>, Error> {
    // Edges before `done` are in the tree. Each later one is the shortest from it to an outside item.
    let mut edges: Vec<_> = (1..items)
        .map(|outside| Merge {
            clusters: [0, outside],
            height: W::zero(),
        })
        .collect();
    let mut newest = 0;
    for done in 0..edges.len() {
        let mut shortest = done;
        for position in done..edges.len() {
            let outside = edges[position].clusters[1];
            let (a, b) = (newest.min(outside), newest.max(outside));
            let height = dissimilarity(a, b);
            if !is_length(height) {
                return Err(Error::InvalidDissimilarity { items: [a, b] });
            }
            if done == 0 || height < edges[position].height {
                let clusters = [newest, outside];
                edges[position] = Merge { clusters, height };
            }
            if edges[position].height < edges[shortest].height {
                shortest = position;
            }
        }
        edges.swap(done, shortest);
        newest = edges[done].clusters[1];
    }
    Ok(edges)
}

/// A tree with items at its leaves, all equally deep, made by [`Dendrogram::tree`].
///
/// The path between two leaves is *twice* their ultrametric distance, so integer weights need no
/// halving.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UltrametricTree<W> {
    tree: Tree<W>,
    leaves: Vec<NodeId>,
}

impl<W: Weight> UltrametricTree<W> {
    /// The tree.
    pub fn tree(&self) -> &Tree<W> {
        &self.tree
    }

    /// Each item's leaf. Items at distance zero share one.
    pub fn leaves(&self) -> &[NodeId] {
        &self.leaves
    }

    /// The height at which items `a` and `b` meet.
    ///
    /// # Panics
    ///
    /// If either is not an item.
    pub fn distance(&self, a: usize, b: usize) -> W {
        self.tree.distance(self.leaves[a], self.leaves[b]) / (W::one() + W::one())
    }
}
