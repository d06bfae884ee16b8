//! Any graph, with its parallel edges in bundles.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::Hash;

use embassi_core::{Error, Graph, GraphView, LabelType, VertexId};
use hashbrown::HashMap;

use super::Bundle;

/// The assignment of two bundles takes memory quadratic in their size.
const LARGEST_BUNDLE: usize = 4096;

/// A copy of a graph that may have parallel edges, such as petgraph's, in which the edges between
/// two vertices are one [`Bundle`]. It keeps the vertex ids `Id`, and needs [`BundleCosts`](crate::BundleCosts).
///
/// ```
/// use embassi::{BundleCosts, Costs, Graph, Multigraph, Uniform};
///
/// let owns = Graph::directed_from(["p", "q"], [(0, 1, "owns")])?;
/// let both = Graph::directed_from(["p", "q"], [(0, 1, "runs"), (0, 1, "owns")])?;
/// let (source, target) = (Multigraph::new(&owns)?, Multigraph::new(&both)?);
///
/// let costs = Costs::new(Uniform::new(1, 1), BundleCosts::new(Uniform::new(1, 1)));
/// let path = embassi::edit_path(&source, &target, &costs)?;
/// let edits = costs.edge().edits(&source, &target, &path)?;
/// assert_eq!((path.cost(), edits[0].target_label), (1, Some(&"runs")));
/// # Ok::<(), embassi::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Multigraph<V, E, Id = VertexId> {
    graph: Graph<V, Bundle<E>>,
    ids: Vec<Id>,
}

impl<V: LabelType, E: LabelType + Ord, Id: Copy + Eq + Hash + Debug> Multigraph<V, E, Id> {
    /// Bundles the edges between each two vertices, or the arcs of each direction.
    ///
    /// # Errors
    ///
    /// The graph has a repeated vertex id, an edge to an unknown vertex, or more than 4,096 edges
    /// in a bundle.
    pub fn new(
        graph: &impl GraphView<VertexId = Id, VertexLabel = V, EdgeLabel = E>,
    ) -> Result<Self, Error> {
        Self::bundle(graph, graph.is_directed())
    }

    /// Takes each arc for an edge, so two opposite arcs are parallel edges.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new).
    pub fn undirected(
        graph: &impl GraphView<VertexId = Id, VertexLabel = V, EdgeLabel = E>,
    ) -> Result<Self, Error> {
        Self::bundle(graph, false)
    }

    fn bundle(
        view: &impl GraphView<VertexId = Id, VertexLabel = V, EdgeLabel = E>,
        is_directed: bool,
    ) -> Result<Self, Error> {
        let mut graph = if is_directed {
            Graph::directed()
        } else {
            Graph::undirected()
        };
        let (mut ids, mut positions) = (Vec::new(), HashMap::new());
        for (id, label) in view.vertices() {
            ids.push(id);
            if positions
                .insert(id, graph.add_vertex(label.clone()))
                .is_some()
            {
                return Err(Error::repeated_vertex(id));
            }
        }
        let position = |id| {
            positions
                .get(&id)
                .copied()
                .ok_or_else(|| Error::unknown_vertex(id))
        };
        // Bundles keep the order, and the ends, of their first edges.
        let (mut bundles, mut places) = (Vec::new(), HashMap::new());
        for (from, to, label) in view.edges() {
            let (from, to) = (position(from)?, position(to)?);
            let ends = if is_directed || from <= to {
                (from, to)
            } else {
                (to, from)
            };
            let place = *places.entry(ends).or_insert(bundles.len());
            if place == bundles.len() {
                bundles.push((from, to, Vec::new()));
            }
            bundles[place].2.push(label.clone());
        }
        for (from, to, labels) in bundles {
            Error::check_size("edges between two vertices", labels.len(), LARGEST_BUNDLE)?;
            if let Some(bundle) = Bundle::new(labels) {
                graph.add_edge(from, to, bundle)?;
            }
        }
        Ok(Self { graph, ids })
    }

    /// The graph of bundles, with positions for vertex ids.
    pub fn into_graph(self) -> Graph<V, Bundle<E>> {
        self.graph
    }
}

impl<V: LabelType, E: LabelType, Id: Copy + Eq + Hash + Debug> GraphView for Multigraph<V, E, Id> {
    type VertexId = Id;
    type VertexLabel = V;
    type EdgeLabel = Bundle<E>;

    fn is_directed(&self) -> bool {
        self.graph.is_directed()
    }

    fn vertices(&self) -> impl Iterator<Item = (Id, &V)> {
        self.ids.iter().copied().zip(self.graph.vertex_labels())
    }

    fn edges(&self) -> impl Iterator<Item = (Id, Id, &Bundle<E>)> {
        let id = |vertex: VertexId| self.ids[vertex.index()];
        (self.graph.edges().iter()).map(move |edge| (id(edge.from), id(edge.to), &edge.label))
    }
}
