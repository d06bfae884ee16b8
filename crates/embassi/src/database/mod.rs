//! The database: what it holds, and how that changes.

mod builder;
mod queries;
#[cfg(feature = "serde")]
mod saving;
mod search;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use embassi_core::internal::{CheckedCosts, EdgeSide, Query, VertexSide, Vocabulary};
use embassi_core::{CodedGraph, Costs, EditCosts, Error, Graph, GraphView, LabelType, Problem};

pub use self::builder::Builder;
pub use self::search::Search;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::store::LabelCounts;
use crate::sweep::Engine;

/// Graphs with vertex labels `V` and edge labels `E`, indexed for exact search under the costs `C`.
///
/// A query is embedded as a vector, an index finds the graphs whose vectors are near enough, cheap
/// bounds thin them out, and a verifier decides the rest. [`Database::builder`] replaces any of
/// these stages. Answers do not depend on the stages, the threads or the processor.
///
/// ```
/// use embassi::{Database, Graph};
///
/// let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
/// let mut db = Database::new([chain("CCN")?, chain("CCCCO")?])?;
/// let ethanol = db.insert_named("ethanol", &chain("CCO")?)?;
///
/// let hits = db.nearest(&chain("OCC")?, 1)?;
/// assert_eq!((db.name(hits[0].id), hits[0].distance), (Some("ethanol"), 0));
/// assert!(db.remove(ethanol));
/// # Ok::<(), embassi::Error>(())
/// ```
///
/// A query with no limit panics if a [`Verifier`](crate::Verifier) of your own gives up unasked.
pub struct Database<V, E = (), C = Costs> {
    vocabulary: Vocabulary<V, E>,
    costs: C,
    engine: Engine,
    metadata: Vec<u8>,
}

impl Database<(), ()> {
    /// Starts a database of any label types with other costs or stages.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl<V: LabelType, E: LabelType> Database<V, E> {
    /// Indexes the graphs under unit costs. Each one's id is its position.
    ///
    /// # Errors
    ///
    /// Those of [`Builder::build`].
    pub fn new(
        graphs: impl IntoIterator<Item: GraphView<VertexLabel = V, EdgeLabel = E>>,
    ) -> Result<Self, Error> {
        Builder::default().build(graphs)
    }
}

impl<V, E, C> Database<V, E, C> {
    /// The number of graphs.
    pub fn len(&self) -> usize {
        self.engine.graphs.len()
    }

    /// Whether there is no graph.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The ids of all graphs, in ascending order.
    pub fn ids(&self) -> impl Iterator<Item = GraphId> {
        self.engine.graphs.ids()
    }

    /// Whether a graph was added under this id and has not been removed.
    pub fn contains(&self, id: GraphId) -> bool {
        self.engine.graphs.contains(id)
    }

    /// The name of a graph, if it is here and has one.
    pub fn name(&self, id: GraphId) -> Option<&str> {
        self.engine.graphs.name(id)
    }

    /// Whether the graphs have arcs. Graphs with no edge count as neither directed nor undirected.
    pub fn is_directed(&self) -> bool {
        self.engine.graphs.is_directed()
    }

    /// Every vertex label that a graph has had, in order of arrival.
    pub fn vertex_labels(&self) -> &[V] {
        self.vocabulary.vertex.labels()
    }

    /// Every edge label that a graph has had, in order of arrival.
    pub fn edge_labels(&self) -> &[E] {
        self.vocabulary.edge.labels()
    }

    /// The cost model.
    pub fn costs(&self) -> &C {
        &self.costs
    }

    /// The number of points in the index. Graphs with equal vectors share one.
    pub fn distinct_vectors(&self) -> usize {
        self.engine.catalog.distinct_vectors()
    }

    /// About how many bytes the graphs, their names and their vectors take.
    pub fn memory_usage(&self) -> usize {
        self.engine.graphs.memory_usage() + self.engine.catalog.memory_usage()
    }

    /// Bytes of your own, which a saved index keeps. They are empty at first.
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    /// Replaces the [`metadata`](Self::metadata).
    pub fn set_metadata(&mut self, metadata: impl Into<Vec<u8>>) {
        self.metadata = metadata.into();
    }

    /// Removes a graph, and tells whether it was there. No other graph's id changes.
    pub fn remove(&mut self, id: GraphId) -> bool {
        if !self.contains(id) {
            return false;
        }
        let Engine {
            graphs, catalog, ..
        } = &mut self.engine;
        if let Ok(graph) = graphs.graph(id) {
            with_scratch(|scratch| catalog.remove(id, &graph, scratch));
        }
        Arc::make_mut(graphs).remove(id);
        true
    }
}

impl<V: LabelType, E: LabelType, C: EditCosts<V, E>> Database<V, E, C> {
    /// A copy of a graph, if it is here. Its vertices are in their first order, and its edges sorted.
    pub fn graph(&self, id: GraphId) -> Option<Graph<V, E>> {
        let graph = self.engine.graphs.graph(id).ok()?;
        let vertices = graph
            .vertex_labels()
            .iter()
            .map(|label| self.vertex_labels()[label.index()].clone());
        let edges = graph.edges().iter().map(|edge| {
            (
                edge.from.index(),
                edge.to.index(),
                self.edge_labels()[edge.label.index()].clone(),
            )
        });
        if graph.is_directed() {
            Graph::directed_from(vertices, edges).ok()
        } else {
            Graph::undirected_from(vertices, edges).ok()
        }
    }

    /// Whether every edit among the database's labels costs as much as its reverse. It takes time
    /// quadratic in the number of labels.
    pub fn has_symmetric_costs(&self) -> bool {
        is_symmetric(self.vertex_labels(), &VertexSide::new(&self.costs))
            && is_symmetric(self.edge_labels(), &EdgeSide::new(&self.costs))
    }

    /// Adds a graph under the next unused id. It may have new labels.
    ///
    /// # Errors
    ///
    /// Those of [`Builder::build`]. The database is then unchanged.
    pub fn insert(
        &mut self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<GraphId, Error> {
        self.insert_named("", graph)
    }

    /// Like [`insert`](Self::insert), with a name. An empty name is none.
    ///
    /// # Errors
    ///
    /// Those of [`Builder::build`]. The database is then unchanged.
    pub fn insert_named(
        &mut self,
        name: impl AsRef<str>,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<GraphId, Error> {
        self.check_newcomer(graph)?;
        let Self {
            vocabulary,
            costs,
            engine: Engine {
                graphs, catalog, ..
            },
            ..
        } = self;
        let mut coded = CodedGraph::default();
        vocabulary.encode(graph, &mut coded)?;
        let id = Arc::make_mut(graphs).push(name.as_ref(), &coded, LabelCounts::of(vocabulary))?;
        with_scratch(|scratch| catalog.insert(id, &coded, scratch));
        // This fails only on a damaged record, and keeps the old fit. A query that meets it will tell.
        let _ = catalog.refit_if_outgrown(graphs, vocabulary, costs);
        Ok(id)
    }

    /// A label cannot be unlearnt, and one with an invalid cost would fail every later query.
    fn check_newcomer(
        &self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<(), Error> {
        self.engine
            .graphs
            .check_direction(graph.is_directed(), graph.edges().next().is_some())?;
        let Vocabulary { vertex, edge } = &self.vocabulary;
        if graph
            .vertices()
            .any(|(_, label)| vertex.find(label).is_none())
            || graph
                .edges()
                .any(|(_, _, label)| edge.find(label).is_none())
        {
            Problem::new(graph, graph, &self.costs)?;
        }
        Ok(())
    }

    fn compile_coded(&self, graph: CodedGraph) -> Result<Query, Error> {
        self.vocabulary
            .coded_query(graph, &self.costs, self.engine.graphs.largest())
    }
}

#[expect(clippy::float_cmp, reason = "nearly symmetric costs are not symmetric")]
fn is_symmetric<L: LabelType>(labels: &[L], costs: &impl CheckedCosts<L>) -> bool {
    labels.iter().enumerate().all(|(position, one)| {
        let mut others = labels[..position].iter().map(Some).chain([None]);
        others.all(|other| costs.unchecked(Some(one), other) == costs.unchecked(other, Some(one)))
    })
}

impl<V, E, C> fmt::Debug for Database<V, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database")
            .field("len", &self.len())
            .field("distinct_vectors", &self.distinct_vectors())
            .finish_non_exhaustive()
    }
}
