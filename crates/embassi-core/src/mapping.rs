//! Partial one-to-one maps between the vertices of two graphs.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::VertexId;

/// A vertex of the source and the vertex of the target that it becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct VertexPair<A = VertexId, B = A> {
    /// The vertex of the source.
    pub source: A,
    /// The vertex of the target.
    pub target: B,
}

/// A partial one-to-one map from the source's vertices to the target's. It induces an edit path.
///
/// Its methods panic on a vertex past the sizes given to [`new`](Self::new).
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Mapping {
    images: Vec<Option<VertexId>>,
    preimages: Vec<Option<VertexId>>,
}

impl Mapping {
    /// The empty map between graphs of these vertex counts: delete everything, insert everything.
    pub fn new(source_count: usize, target_count: usize) -> Self {
        Self {
            images: vec![None; source_count],
            preimages: vec![None; target_count],
        }
    }

    /// Maps one vertex to another. Whatever either was mapped to becomes unmapped.
    #[inline]
    pub fn map(&mut self, source: VertexId, target: VertexId) {
        self.unmap(source);
        if let Some(displaced) = self.preimages[target.index()].replace(source) {
            self.images[displaced.index()] = None;
        }
        self.images[source.index()] = Some(target);
    }

    /// Leaves a vertex of the source unmapped.
    #[inline]
    pub fn unmap(&mut self, source: VertexId) {
        if let Some(target) = self.images[source.index()].take() {
            self.preimages[target.index()] = None;
        }
    }

    /// What a vertex of the source becomes, or `None` if it is deleted.
    #[inline]
    pub fn image(&self, source: VertexId) -> Option<VertexId> {
        self.images[source.index()]
    }

    /// What becomes a vertex of the target, or `None` if it is inserted.
    #[inline]
    pub fn preimage(&self, target: VertexId) -> Option<VertexId> {
        self.preimages[target.index()]
    }

    /// The mapped pairs, in the order of the source.
    pub fn pairs(&self) -> impl Iterator<Item = VertexPair> {
        let images = self.images.iter().enumerate();
        images.filter_map(|(source, image)| {
            Some(VertexPair {
                source: VertexId::new(source),
                target: (*image)?,
            })
        })
    }

    pub(crate) fn has_sizes(&self, source_count: usize, target_count: usize) -> bool {
        self.images.len() == source_count && self.preimages.len() == target_count
    }
}

impl fmt::Debug for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.pairs().map(|pair| (pair.source, pair.target)))
            .finish()
    }
}
