//! Choosing a database's costs and stages.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::{fmt, iter};

use embassi_bounds::{BranchTree, Embedding, LabelledDegrees};
use embassi_core::internal::Vocabulary;
use embassi_core::{
    CodedGraph, Costs, EditCosts, Error, Graph, GraphView, LabelType, LowerBound, UpperBound,
    Verifier,
};
use embassi_exact::AStar;
use embassi_index::MetricIndex;

use super::Database;
use crate::VectorMetric;
use crate::catalog::{Catalog, Embeddings, Index};
use crate::relaxation::Forest;
use crate::store::{Attachments, LabelCounts, Store};
use crate::sweep::{Engine, Filter, Pipeline};

/// The costs and stages of a [`Database`] to be. The defaults are unit costs and the fastest stages.
///
/// ```
/// use embassi::{Costs, Database, Graph, Uniform, VpTree};
///
/// let atom = |element| Graph::<_>::undirected_from([element], []);
/// let db = Database::builder()
///     .costs(Costs::new(Uniform::new(1.0, 0.25), Uniform::new(0.5, 0.5)))
///     .index(VpTree::default())
///     .build_named([("methane", atom("C")?), ("water", atom("O")?)])?;
/// assert_eq!(db.range(&atom("O")?, 0.25)?.len(), 2);
/// # Ok::<(), embassi::Error>(())
/// ```
#[must_use]
pub struct Builder<C = Costs> {
    pub(super) costs: C,
    pub(super) embeddings: Embeddings,
    /// `None` for the default, which can use the vectors of a saved index in place.
    pub(super) index: Option<Index>,
    pub(super) relaxes: bool,
    pub(super) pipeline: Pipeline,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            costs: Costs::unit(),
            embeddings: Embeddings {
                indexed: Box::new(LabelledDegrees),
                sketched: Some(Box::new(BranchTree)),
            },
            index: None,
            relaxes: true,
            pipeline: Pipeline {
                filters: Vec::new(),
                upper_bounds: Vec::new(),
                verifier: Box::new(AStar::default()),
                is_stock: true,
            },
        }
    }
}

impl<C> Builder<C> {
    /// Sets the cost model, which is any [`EditCosts`] for the graphs' labels.
    pub fn costs<D>(self, costs: D) -> Builder<D> {
        Builder {
            costs,
            embeddings: self.embeddings,
            index: self.index,
            relaxes: self.relaxes,
            pipeline: self.pipeline,
        }
    }

    /// Sets the index, whose points will be replaced. The default is a [`BlockScan`](crate::BlockScan).
    pub fn index(mut self, index: impl MetricIndex<VectorMetric> + Send + Sync + 'static) -> Self {
        self.index = Some(Box::new(index));
        self.pipeline.is_stock = false;
        self
    }

    /// Sets the bound whose vectors are indexed. The default is [`LabelledDegrees`].
    pub fn embedding(mut self, embedding: impl Embedding + 'static) -> Self {
        self.embeddings.indexed = Box::new(embedding);
        self.pipeline.is_stock = false;
        self
    }

    /// Sets the bound behind the *sketch*: a second, shorter vector for each graph, which is checked
    /// right after the index. The default is [`BranchTree`].
    pub fn sketch(mut self, embedding: impl Embedding + 'static) -> Self {
        self.embeddings.sketched = Some(Box::new(embedding));
        self.pipeline.is_stock = false;
        self
    }

    /// Leaves out the [`sketch`](Self::sketch) and the [relaxation](Self::without_relaxation), to see
    /// what the index does alone.
    pub fn without_sketch(mut self) -> Self {
        self.embeddings.sketched = None;
        self.without_relaxation()
    }

    /// Leaves out the [`TreeRelaxation`](crate::TreeRelaxation), which by default follows the sketch
    /// wherever a query has enough candidates for it to pay.
    pub fn without_relaxation(mut self) -> Self {
        self.relaxes = false;
        self
    }

    /// Adds a filter, which runs after the relaxation and all earlier filters. By default there is
    /// none: the verifier begins with a faster form of [`Branch`](crate::Branch).
    pub fn filter<B: LowerBound + 'static>(mut self, bound: B) -> Self {
        self.pipeline.filters.push(Filter {
            name: short_name::<B>(),
            bound: Box::new(bound),
        });
        self.pipeline.is_stock = false;
        self
    }

    /// Adds an upper bound, which runs after the filters and all earlier upper bounds.
    ///
    /// It spares the verifier each graph for which it meets the lower bound, or, in
    /// [`Database::members`], stays within the radius.
    pub fn upper_bound(mut self, bound: impl UpperBound + 'static) -> Self {
        self.pipeline.upper_bounds.push(Box::new(bound));
        self
    }

    /// Sets the verifier. The default is [`AStar`].
    pub fn verifier(mut self, verifier: impl Verifier + 'static) -> Self {
        self.pipeline.verifier = Box::new(verifier);
        self.pipeline.is_stock = false;
        self
    }

    /// Indexes the graphs. Each one's id is its position.
    ///
    /// They are packed as they come, so a stream of them is never held in memory.
    ///
    /// # Errors
    ///
    /// A graph has a repeated vertex id, an edge to an unknown vertex or parallel edges; directed
    /// and undirected graphs are mixed; or a cost is invalid. Costs that only some queries need are
    /// checked by those queries.
    pub fn build<V: LabelType, E: LabelType>(
        self,
        graphs: impl IntoIterator<Item: GraphView<VertexLabel = V, EdgeLabel = E>>,
    ) -> Result<Database<V, E, C>, Error>
    where
        C: EditCosts<V, E>,
    {
        self.build_named(graphs.into_iter().map(|graph| ("", graph)))
    }

    /// Like [`build`](Self::build), with a name before each graph. An empty name is none, and names
    /// may repeat.
    ///
    /// # Errors
    ///
    /// Those of [`build`](Self::build).
    pub fn build_named<V: LabelType, E: LabelType>(
        self,
        graphs: impl IntoIterator<
            Item = (
                impl AsRef<str>,
                impl GraphView<VertexLabel = V, EdgeLabel = E>,
            ),
        >,
    ) -> Result<Database<V, E, C>, Error>
    where
        C: EditCosts<V, E>,
    {
        let (mut vocabulary, mut store, mut coded) = (
            Vocabulary::default(),
            Store::default(),
            CodedGraph::default(),
        );
        for (position, (name, graph)) in graphs.into_iter().enumerate() {
            let encoded = vocabulary.encode(&graph, &mut coded);
            let stored = encoded
                .and_then(|()| store.push(name.as_ref(), &coded, LabelCounts::of(&vocabulary)));
            stored.map_err(|cause| Error::in_graph(position, cause))?;
        }
        store.shrink_to_fit();
        let forest = self.relaxes.then(|| Forest::of(&store)).transpose()?;
        self.assemble(vocabulary, store, forest, |embeddings, index| {
            Err((embeddings, index))
        })
    }

    /// A database with no graphs yet, to [insert](Database::insert) them into.
    ///
    /// ```
    /// use embassi::{Costs, Database, Graph, Uniform};
    ///
    /// let costs = Costs::new(Uniform::new(1.0, 0.5), Uniform::new(1.0, 0.5));
    /// let mut db = Database::builder().costs(costs).build_empty();
    /// db.insert(&Graph::undirected_from(["C", "O"], [(0, 1, 2)])?)?;
    /// # Ok::<(), embassi::Error>(())
    /// ```
    #[expect(
        clippy::missing_panics_doc,
        reason = "errors come from graphs and their labels"
    )]
    pub fn build_empty<V: LabelType, E: LabelType>(self) -> Database<V, E, C>
    where
        C: EditCosts<V, E>,
    {
        self.build(iter::empty::<Graph<V, E>>())
            .expect("there is no graph or cost to refuse")
    }

    /// `reuse` may supply the catalog, or give back its parts to have one built.
    pub(super) fn assemble<V: LabelType, E: LabelType>(
        self,
        vocabulary: Vocabulary<V, E>,
        graphs: Store,
        forest: Option<Forest>,
        reuse: impl FnOnce(Embeddings, Option<Index>) -> Result<Catalog, (Embeddings, Option<Index>)>,
    ) -> Result<Database<V, E, C>, Error>
    where
        C: EditCosts<V, E>,
    {
        let Self {
            costs,
            embeddings,
            index,
            pipeline,
            ..
        } = self;
        // A trial query finds most faults of a cost model now.
        let first = graphs.ids().next().map(|id| graphs.graph(id)).transpose()?;
        vocabulary.coded_query(first.unwrap_or_default(), &costs, graphs.largest())?;

        let build =
            |(embeddings, index)| Catalog::build(embeddings, index, &graphs, &vocabulary, &costs);
        let catalog = reuse(embeddings, index).or_else(build)?;
        let engine = Engine {
            graphs: Arc::new(graphs),
            pipeline: Arc::new(pipeline),
            catalog,
            forest: forest.map(Arc::new),
        };
        Ok(Database {
            vocabulary,
            costs,
            engine,
            metadata: Vec::new(),
            attachments: Attachments::default(),
        })
    }
}

/// The name of a type without its path and parameters.
fn short_name<T>() -> &'static str {
    let name = core::any::type_name::<T>();
    let path = name.split_once('<').map_or(name, |(path, _)| path);
    path.rsplit_once("::").map_or(path, |(_, last)| last)
}

impl<C: fmt::Debug> fmt::Debug for Builder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("costs", &self.costs)
            .finish_non_exhaustive()
    }
}
