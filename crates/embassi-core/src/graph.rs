//! The owned graph.

use alloc::vec::Vec;
use core::fmt;

use crate::Error;

/// The position of a vertex in its graph, counted from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct VertexId(u32);

impl VertexId {
    /// The vertex at `index`. An index past 32 bits becomes an id that no graph has.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(if index > u32::MAX as usize {
            u32::MAX
        } else {
            index as u32
        })
    }

    /// The position as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Debug for VertexId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for VertexId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// A labelled edge. In an undirected graph the order of its ends means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Edge<E> {
    /// The tail.
    pub from: VertexId,
    /// The head. It equals `from` in a self-loop.
    pub to: VertexId,
    /// The label.
    pub label: E,
}

/// A graph with vertex labels `V` and edge labels `E`. Use `()` for no label.
///
/// It may be empty or disconnected, and may have self-loops. Parallel edges are refused when the
/// graph is first compared or stored, unless `embassi::Multigraph` bundles them.
/// `==` compares the lists of vertices and edges, in order.
///
/// ```
/// use embassi_core::Graph;
///
/// let mut carbonyl = Graph::undirected();
/// let carbon = carbonyl.add_vertex("C");
/// let oxygen = carbonyl.add_vertex("O");
/// carbonyl.add_edge(carbon, oxygen, 2)?;
/// assert_eq!(carbonyl, Graph::undirected_from(["C", "O"], [(0, 1, 2)])?);
/// # Ok::<(), embassi_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked<V, E>")
)]
pub struct Graph<V, E = ()> {
    directed: bool,
    vertices: Vec<V>,
    edges: Vec<Edge<E>>,
}

impl<V, E> Graph<V, E> {
    /// An empty undirected graph.
    pub const fn undirected() -> Self {
        Self {
            directed: false,
            vertices: Vec::new(),
            edges: Vec::new(),
        }
    }

    /// An empty directed graph.
    pub const fn directed() -> Self {
        Self {
            directed: true,
            vertices: Vec::new(),
            edges: Vec::new(),
        }
    }

    /// An undirected graph from its vertex labels and its edges, as `(position, position, label)`.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownVertex`] if an edge names a position past the last vertex.
    pub fn undirected_from(
        vertices: impl IntoIterator<Item = V>,
        edges: impl IntoIterator<Item = (usize, usize, E)>,
    ) -> Result<Self, Error> {
        Self::from_lists(false, vertices, edges)
    }

    /// A directed graph from its vertex labels and its arcs, as `(tail, head, label)`.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownVertex`] if an arc names a position past the last vertex.
    pub fn directed_from(
        vertices: impl IntoIterator<Item = V>,
        edges: impl IntoIterator<Item = (usize, usize, E)>,
    ) -> Result<Self, Error> {
        Self::from_lists(true, vertices, edges)
    }

    fn from_lists(
        directed: bool,
        vertices: impl IntoIterator<Item = V>,
        edges: impl IntoIterator<Item = (usize, usize, E)>,
    ) -> Result<Self, Error> {
        let edges = edges.into_iter();
        let mut graph = Self {
            directed,
            vertices: vertices.into_iter().collect(),
            edges: Vec::with_capacity(edges.size_hint().0),
        };
        for (from, to, label) in edges {
            graph.add_edge(VertexId::new(from), VertexId::new(to), label)?;
        }
        Ok(graph)
    }

    /// Adds a vertex after the last.
    pub fn add_vertex(&mut self, label: V) -> VertexId {
        self.vertices.push(label);
        VertexId::new(self.vertices.len() - 1)
    }

    /// Adds an edge.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownVertex`] if an end is not in the graph.
    pub fn add_edge(&mut self, from: VertexId, to: VertexId, label: E) -> Result<(), Error> {
        let last = from.max(to);
        if last.index() >= self.vertices.len() {
            return Err(Error::unknown_vertex(last));
        }
        self.edges.push(Edge { from, to, label });
        Ok(())
    }

    /// Whether edges are arcs.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The vertex labels, by position.
    pub fn vertex_labels(&self) -> &[V] {
        &self.vertices
    }

    /// The edges, in the order they were added.
    pub fn edges(&self) -> &[Edge<E>] {
        &self.edges
    }

    /// The label of the edge between two vertices. It takes time linear in the number of edges.
    pub fn edge_label(&self, from: VertexId, to: VertexId) -> Option<&E> {
        let joins = |edge: &&Edge<E>| {
            (edge.from, edge.to) == (from, to)
                || !self.directed && (edge.to, edge.from) == (from, to)
        };
        self.edges.iter().find(joins).map(|edge| &edge.label)
    }

    /// The same structure under other labels.
    pub fn map_labels<W, F>(
        self,
        vertex: impl FnMut(V) -> W,
        mut edge: impl FnMut(E) -> F,
    ) -> Graph<W, F> {
        let relabel = |Edge { from, to, label }| Edge {
            from,
            to,
            label: edge(label),
        };
        Graph {
            directed: self.directed,
            vertices: self.vertices.into_iter().map(vertex).collect(),
            edges: self.edges.into_iter().map(relabel).collect(),
        }
    }
}

impl<V, E> Default for Graph<V, E> {
    fn default() -> Self {
        Self::undirected()
    }
}

/// A deserialised graph whose edges may name missing vertices.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked<V, E> {
    directed: bool,
    vertices: Vec<V>,
    edges: Vec<Edge<E>>,
}

#[cfg(feature = "serde")]
impl<V, E> TryFrom<Unchecked<V, E>> for Graph<V, E> {
    type Error = Error;

    fn try_from(graph: Unchecked<V, E>) -> Result<Self, Error> {
        let edges = graph
            .edges
            .into_iter()
            .map(|edge| (edge.from.index(), edge.to.index(), edge.label));
        Self::from_lists(graph.directed, graph.vertices, edges)
    }
}
