//! The first two stages of a query: the index of distinct vectors, and each graph's sketch.

mod fit;
mod groups;
mod lookup;
#[cfg(feature = "serde")]
mod saved;
mod sketch;

use alloc::boxed::Box;

use embassi_bounds::{DIMENSIONS, Embedder, Embedding, Vector};
use embassi_core::{CodedGraph, Scratch};
use embassi_index::{Manhattan, MetricIndex};

use self::groups::Groups;
pub(crate) use self::lookup::{Found, Lookup};
#[cfg(feature = "serde")]
pub(crate) use self::saved::SavedCatalog;
use self::sketch::Sketch;
use crate::GraphId;

/// The metric of a database's index: the weighted ℓ1 distance between embedded graphs.
pub type VectorMetric = Manhattan<DIMENSIONS>;

pub(crate) type Index = Box<dyn MetricIndex<VectorMetric> + Send + Sync>;

/// What the user chose for the two stages.
pub(crate) struct Embeddings {
    pub(crate) indexed: Box<dyn Embedding>,
    pub(crate) sketched: Option<Box<dyn Embedding>>,
}

/// The [`Embeddings`], fitted to the graphs.
struct Embedders {
    indexed: Box<dyn Embedder>,
    sketched: Option<Box<dyn Embedder>>,
    /// How many graphs there were then.
    fitted_to: usize,
}

impl Embedders {
    fn embed(&self, graph: &CodedGraph, scratch: &mut Scratch) -> (Vector, Sketch) {
        let sketch = self
            .sketched
            .as_ref()
            .map(|embedder| sketch::pack(&embedder.embed(graph, scratch)));
        (
            self.indexed.embed(graph, scratch),
            sketch.unwrap_or_default(),
        )
    }

    fn metric(&self) -> VectorMetric {
        Manhattan::new(self.indexed.weights())
    }
}

pub(crate) struct Catalog {
    embeddings: Embeddings,
    embedders: Embedders,
    index: Index,
    groups: Groups,
}

impl Catalog {
    pub(crate) fn distinct_vectors(&self) -> usize {
        self.groups.occupied()
    }

    pub(crate) fn has_sketches(&self) -> bool {
        self.embedders.sketched.is_some()
    }

    /// It counts the index as its points and their ids, since a backend does not tell its size.
    pub(crate) fn memory_usage(&self) -> usize {
        self.groups.memory_usage()
            + self.distinct_vectors() * (size_of::<Vector>() + size_of::<u32>())
    }

    pub(crate) fn insert(&mut self, id: GraphId, graph: &CodedGraph, scratch: &mut Scratch) {
        let (vector, sketch) = self.embedders.embed(graph, scratch);
        let point = match self.index.range(&vector, 0).first() {
            Some(equal) => equal.id,
            None => self.index.insert(vector),
        };
        self.groups.push(point, id, sketch);
    }

    pub(crate) fn remove(&mut self, id: GraphId, graph: &CodedGraph, scratch: &mut Scratch) {
        let vector = self.embedders.indexed.embed(graph, scratch);
        for equal in self.index.range(&vector, 0) {
            if self.groups.remove(equal.id, id) {
                self.index.remove(equal.id);
            }
        }
    }
}
