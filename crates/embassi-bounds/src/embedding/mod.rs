//! Lower bounds that an index can search.

mod corpus;
mod pointers;
mod query;

use alloc::boxed::Box;
use alloc::vec::Vec;

use embassi_core::{CodedGraph, CostTable, Scratch};

pub use corpus::{Corpus, CorpusLabels};
pub use query::EmbeddedQuery;

/// The number of coordinates of a [`Vector`].
pub const DIMENSIONS: usize = 64;

/// A graph as an index sees it.
pub type Vector = [u8; DIMENSIONS];

/// A lower bound that is a weighted ℓ1 distance between vectors, so that it can be indexed.
///
/// A database fits it to its graphs once, and then uses the [`Embedder`].
///
/// ```
/// use embassi_bounds::{Corpus, DIMENSIONS, EmbeddedQuery, Embedder, Embedding, Vector};
/// use embassi_core::{CodedGraph, CostTable, Scratch};
///
/// /// Each vertex of difference in size is inserted or deleted.
/// struct Size;
///
/// impl Embedding for Size {
///     fn fit(&self, _: &Corpus<'_>) -> Box<dyn Embedder> {
///         Box::new(Size)
///     }
/// }
///
/// impl Embedder for Size {
///     fn embed(&self, graph: &CodedGraph, _: &mut Scratch) -> Vector {
///         let mut vector = [0; DIMENSIONS];
///         vector[0] = graph.vertex_count().min(255) as u8;
///         vector
///     }
///
///     fn embed_query(&self, query: &CodedGraph, costs: &CostTable, scratch: &mut Scratch) -> EmbeddedQuery {
///         let step = costs.vertex().cheapest_insert().min(costs.vertex().cheapest_delete());
///         EmbeddedQuery::new(self.embed(query, scratch), step, 1)
///     }
/// }
/// ```
pub trait Embedding: Send + Sync {
    /// Chooses coordinates that suit these graphs and costs.
    ///
    /// The corpus is only advice: the embedder must also be right for other graphs, and for labels
    /// that are added later.
    fn fit(&self, corpus: &Corpus<'_>) -> Box<dyn Embedder>;

    /// Rebuilds an embedder from what it [saved](Embedder::save). `None` means that the bytes are
    /// not this embedding's, and that the graphs must be embedded afresh.
    fn restore(&self, _saved: &[u8]) -> Option<Box<dyn Embedder>> {
        None
    }
}

/// An [`Embedding`] that has been fitted.
///
/// Its law: for any query and any graph, let `d` be the sum over all coordinates of the weight times
/// the difference between the two vectors. Then [`EmbeddedQuery::lower_bound`] of `d` does not
/// exceed the edit distance from the query to the graph.
pub trait Embedder: Send + Sync {
    /// The vector of a graph in the database. The same graph always gets the same vector.
    fn embed(&self, graph: &CodedGraph, scratch: &mut Scratch) -> Vector;

    /// The vector of a query, and what a distance from it proves under these costs.
    fn embed_query(
        &self,
        query: &CodedGraph,
        costs: &CostTable,
        scratch: &mut Scratch,
    ) -> EmbeddedQuery;

    /// The weight of each coordinate. It never changes, and is 1 by default.
    fn weights(&self) -> [u8; DIMENSIONS] {
        [1; DIMENSIONS]
    }

    /// What [`Embedding::restore`] needs to rebuild this embedder on any machine, if it can.
    fn save(&self) -> Option<Vec<u8>> {
        None
    }
}
