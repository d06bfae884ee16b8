//! Read access to any graph type.

use core::fmt::Debug;
use core::hash::Hash;

use crate::{Graph, VertexId};

/// What a label must be: comparable so it can be interned, and printable so errors can name it.
///
/// Every such type has this trait. Wrap floats in `OrderedFloat`, which `embassi` re-exports.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a vertex or edge label",
    note = "a label needs `#[derive(Clone, Debug, PartialEq, Eq, Hash)]`; wrap floats in `OrderedFloat`"
)]
pub trait LabelType: Clone + Eq + Hash + Debug {}

#[diagnostic::do_not_recommend]
impl<L: Clone + Eq + Hash + Debug> LabelType for L {}

/// A labelled graph of any type. Results name vertices by its own ids.
///
/// [`Graph`] is one, and so is a reference or smart pointer to one. The `petgraph` feature adds
/// `Graph`, `StableGraph` and `GraphMap` of petgraph 0.8, with their weights as labels. A node of a
/// `GraphMap` is both the vertex id and the label.
///
/// ```
/// use embassi_core::GraphView;
///
/// /// A word, as a path of letters.
/// struct Word(Vec<char>);
///
/// impl GraphView for Word {
///     type VertexId = usize;
///     type VertexLabel = char;
///     type EdgeLabel = ();
///
///     fn is_directed(&self) -> bool {
///         true
///     }
///     fn vertices(&self) -> impl Iterator<Item = (usize, &char)> {
///         self.0.iter().enumerate()
///     }
///     fn edges(&self) -> impl Iterator<Item = (usize, usize, &())> {
///         (1..self.0.len()).map(|next| (next - 1, next, &()))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a graph",
    note = "use `embassi::Graph`, or implement `GraphView`; petgraph 0.8's graphs need the `petgraph` feature",
    note = "`Graph::undirected_from` and `Graph::directed_from` return a `Result`, so they need a `?`"
)]
pub trait GraphView {
    /// What identifies a vertex.
    type VertexId: Copy + Eq + Hash + Debug;
    /// The label of a vertex.
    type VertexLabel: LabelType;
    /// The label of an edge.
    type EdgeLabel: LabelType;

    /// Whether edges are arcs.
    fn is_directed(&self) -> bool;

    /// Each vertex once, in the same order on every call.
    fn vertices(&self) -> impl Iterator<Item = (Self::VertexId, &Self::VertexLabel)>;

    /// Each edge once, as its tail, head and label. An undirected edge may come either way round.
    fn edges(&self) -> impl Iterator<Item = (Self::VertexId, Self::VertexId, &Self::EdgeLabel)>;

    /// The position of a vertex in [`vertices`](Self::vertices), where that is cheap to tell. It
    /// saves a hash table per graph.
    fn position(&self, vertex: Self::VertexId) -> Option<usize> {
        let _ = vertex;
        None
    }
}

impl<V: LabelType, E: LabelType> GraphView for Graph<V, E> {
    type VertexId = VertexId;
    type VertexLabel = V;
    type EdgeLabel = E;

    fn is_directed(&self) -> bool {
        self.is_directed()
    }

    fn vertices(&self) -> impl Iterator<Item = (VertexId, &V)> {
        (0..).map(VertexId::new).zip(self.vertex_labels())
    }

    fn edges(&self) -> impl Iterator<Item = (VertexId, VertexId, &E)> {
        self.edges()
            .iter()
            .map(|edge| (edge.from, edge.to, &edge.label))
    }

    fn position(&self, vertex: VertexId) -> Option<usize> {
        Some(vertex.index())
    }
}
