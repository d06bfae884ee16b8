//! Edit paths, in the user's vertex ids and number type.

use alloc::vec::Vec;

use crate::{VertexId, VertexPair};

/// One change to a graph. `A` identifies a vertex of the source, and `B` one of the target.
///
/// These six are all the operations there are, so a `match` needs no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Operation<A = VertexId, B = A> {
    /// Deletes an edge of the source.
    DeleteEdge {
        /// Its tail.
        from: A,
        /// Its head.
        to: A,
    },
    /// Gives an edge of the source the label of the edge that it is laid on.
    RelabelEdge {
        /// The tail and head in the source.
        source: (A, A),
        /// What they are mapped to.
        target: (B, B),
    },
    /// Deletes a vertex of the source, whose edges are already gone.
    DeleteVertex {
        /// The vertex.
        vertex: A,
    },
    /// Gives a vertex of the source the label of the vertex that it is mapped to.
    RelabelVertex {
        /// The vertex of the source.
        source: A,
        /// The vertex of the target.
        target: B,
    },
    /// Inserts a vertex of the target, without its edges.
    InsertVertex {
        /// The vertex.
        vertex: B,
    },
    /// Inserts an edge of the target.
    InsertEdge {
        /// Its tail.
        from: B,
        /// Its head.
        to: B,
    },
}

impl Operation {
    pub(crate) fn rename<A, B>(
        self,
        a: impl Fn(VertexId) -> A,
        b: impl Fn(VertexId) -> B,
    ) -> Operation<A, B> {
        match self {
            Self::DeleteEdge { from, to } => Operation::DeleteEdge {
                from: a(from),
                to: a(to),
            },
            Self::RelabelEdge { source, target } => Operation::RelabelEdge {
                source: (a(source.0), a(source.1)),
                target: (b(target.0), b(target.1)),
            },
            Self::DeleteVertex { vertex } => Operation::DeleteVertex { vertex: a(vertex) },
            Self::RelabelVertex { source, target } => Operation::RelabelVertex {
                source: a(source),
                target: b(target),
            },
            Self::InsertVertex { vertex } => Operation::InsertVertex { vertex: b(vertex) },
            Self::InsertEdge { from, to } => Operation::InsertEdge {
                from: b(from),
                to: b(to),
            },
        }
    }
}

/// An operation and its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Edit<C, A = VertexId, B = A> {
    /// What is changed.
    pub operation: Operation<A, B>,
    /// What that costs.
    pub cost: C,
}

/// The edits that turn a source into a target, and the mapping that induces them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct EditPath<C, A = VertexId, B = A> {
    cost: C,
    mapping: Vec<VertexPair<A, B>>,
    edits: Vec<Edit<C, A, B>>,
}

impl<C: Copy, A, B> EditPath<C, A, B> {
    pub(crate) fn new(cost: C, mapping: Vec<VertexPair<A, B>>, edits: Vec<Edit<C, A, B>>) -> Self {
        Self {
            cost,
            mapping,
            edits,
        }
    }

    /// The total cost.
    pub fn cost(&self) -> C {
        self.cost
    }

    /// The vertices that are kept, in the order of the source.
    pub fn mapping(&self) -> &[VertexPair<A, B>] {
        &self.mapping
    }

    /// The edits, in an order in which they can be applied. A label kept for free is not one.
    pub fn edits(&self) -> &[Edit<C, A, B>] {
        &self.edits
    }
}
