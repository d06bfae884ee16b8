//! The database, and what it holds.

mod builder;
mod changes;
mod queries;
#[cfg(feature = "serde")]
mod saving;
mod search;

use alloc::vec::Vec;
use core::fmt;

use embassi_core::internal::{CheckedCosts, EdgeSide, Query, VertexSide, Vocabulary};
use embassi_core::{Costs, EditCosts, Error, Graph, GraphView, LabelType};

pub use self::builder::Builder;
pub use self::search::Search;
use crate::GraphId;
use crate::store::Attachments;
use crate::sweep::Engine;

/// Graphs with vertex labels `V` and edge labels `E`, indexed for exact search under the costs `C`.
///
/// A query is embedded as a vector, an index finds the graphs whose vectors are near enough, cheap
/// bounds thin them out, and a verifier decides the rest. [`Database::builder`] replaces any of
/// these stages. Answers do not depend on the stages, the threads or the processor, except in the
/// last bits of distances under [costs that are no decimals](crate::Cost).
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
/// It is `Send` and `Sync` if its labels and costs are, and queries take `&self`.
///
/// A query with no limit panics if a [`Verifier`](crate::Verifier) of your own gives up unasked.
pub struct Database<V, E = (), C = Costs> {
    vocabulary: Vocabulary<V, E>,
    costs: C,
    engine: Engine,
    metadata: Vec<u8>,
    attachments: Attachments,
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

/// An empty database under unit costs.
impl<V: LabelType, E: LabelType> Default for Database<V, E> {
    fn default() -> Self {
        Builder::default().build_empty()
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

    /// The id that the next graph will get: the count of all that were added, removed or not.
    pub fn next_id(&self) -> GraphId {
        GraphId::new(self.engine.graphs.id_bound())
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

    /// About how many bytes the graphs, their names, attachments, vectors and subtrees take,
    /// whether in this process alone or in a mapped file.
    pub fn memory_usage(&self) -> usize {
        let Engine {
            graphs,
            catalog,
            forest,
            ..
        } = &self.engine;
        graphs.memory_usage()
            + self.attachments.memory_usage()
            + catalog.memory_usage()
            + forest.as_ref().map_or(0, |forest| forest.memory_usage())
    }

    /// Bytes of your own, which a saved index keeps. They are empty at first.
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    /// Replaces the [`metadata`](Self::metadata).
    pub fn set_metadata(&mut self, metadata: impl Into<Vec<u8>>) {
        self.metadata = metadata.into();
    }

    /// Bytes of your own for one graph, which a saved index keeps. They are empty at first.
    pub fn attachment(&self, id: GraphId) -> &[u8] {
        self.attachments.get(id)
    }

    /// Replaces a graph's [`attachment`](Self::attachment), and tells whether the graph is here.
    pub fn set_attachment(&mut self, id: GraphId, bytes: &[u8]) -> bool {
        let is_here = self.contains(id);
        if is_here {
            self.attachments.set(id, bytes);
        }
        is_here
    }
}

impl<V: LabelType, E: LabelType, C: EditCosts<V, E>> Database<V, E, C> {
    /// Encodes a source, and compiles its costs against the labels here.
    pub(crate) fn compile(
        &self,
        source: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<Query, Error> {
        (self.vocabulary).query(source, &self.costs, self.engine.graphs.largest())
    }

    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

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

    /// Whether every edit among the database's labels costs as much as its reverse. Unless the
    /// costs are [`Uniform`](crate::Uniform), it takes time quadratic in the number of labels.
    pub fn has_symmetric_costs(&self) -> bool {
        is_symmetric(self.vertex_labels(), &VertexSide::new(&self.costs))
            && is_symmetric(self.edge_labels(), &EdgeSide::new(&self.costs))
    }
}

#[expect(clippy::float_cmp, reason = "nearly symmetric costs are not symmetric")]
fn is_symmetric<L: LabelType>(labels: &[L], costs: &impl CheckedCosts<L>) -> bool {
    // Two labels show all that uniform costs have.
    let telling = if costs.is_uniform() { 2 } else { usize::MAX };
    labels
        .iter()
        .take(telling)
        .enumerate()
        .all(|(position, one)| {
            let mut others = labels[..position].iter().map(Some).chain([None]);
            others
                .all(|other| costs.unchecked(Some(one), other) == costs.unchecked(other, Some(one)))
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
