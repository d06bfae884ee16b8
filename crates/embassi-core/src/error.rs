//! The error of every comparison and query.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

/// Why graphs, costs or a request were refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// An edge or a pin names a vertex that the graph does not have.
    #[non_exhaustive]
    UnknownVertex {
        /// The vertex id, as its `Debug` form.
        vertex: String,
    },
    /// A graph lists one vertex id twice.
    #[non_exhaustive]
    RepeatedVertex {
        /// The vertex id, as its `Debug` form.
        vertex: String,
    },
    /// Two edges join the same vertices (in the same direction, if the graph is directed).
    #[non_exhaustive]
    ParallelEdges {
        /// The position of one end among the graph's vertices.
        from: usize,
        /// The position of the other end.
        to: usize,
    },
    /// A directed graph was compared with an undirected one, and both have edges.
    MixedDirection,
    /// A cost is negative, NaN or infinite.
    #[non_exhaustive]
    InvalidCost {
        /// The operation and its labels, in words.
        operation: String,
        /// The cost that the model gave.
        cost: f64,
    },
    /// A cost is so large that the cost of an edit path could overflow or swamp the other costs,
    /// or all costs are too small to scale.
    #[non_exhaustive]
    CostOverflow {
        /// The operation and its labels, in words.
        operation: String,
        /// The cost that the model gave.
        cost: f64,
    },
    /// A radius is negative or NaN.
    InvalidRadius,
    /// A vertex is pinned to two different vertices.
    #[non_exhaustive]
    ConflictingPins {
        /// The vertex id, as its `Debug` form.
        vertex: String,
    },
    /// A mapping was made for graphs of other sizes, or breaks a pin.
    InvalidMapping,
    /// A lower bound exceeds the cost of an edit path, so one of the bounds or the verifier is wrong.
    CrossedBounds,
    /// An input is past a documented size.
    #[non_exhaustive]
    TooLarge {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many there are.
        size: usize,
        /// How many are accepted.
        limit: usize,
    },
    /// One graph of a database was refused.
    #[non_exhaustive]
    InGraph {
        /// Its position, counted from 0, which is also its id.
        graph: usize,
        /// What is wrong with it.
        cause: Box<Error>,
    },
    /// A graph of a saved index makes no sense, although the file's checksums were right.
    DamagedIndex,
}

impl Error {
    /// Refuses a count above its limit, as a [`Verifier`](crate::Verifier) does with a large pair.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if `size` exceeds `limit`.
    pub fn check_size(what: &'static str, size: usize, limit: usize) -> Result<(), Self> {
        if size > limit {
            return Err(Self::TooLarge { what, size, limit });
        }
        Ok(())
    }

    /// Says which graph of a database `cause` is about.
    #[doc(hidden)]
    pub fn in_graph(graph: usize, cause: Self) -> Self {
        Self::InGraph {
            graph,
            cause: Box::new(cause),
        }
    }

    /// The fault of a graph that lists a vertex id twice.
    #[doc(hidden)]
    pub fn repeated_vertex(id: impl fmt::Debug) -> Self {
        Self::RepeatedVertex {
            vertex: alloc::format!("{id:?}"),
        }
    }

    /// The fault of an edge or a pin that names a vertex which its graph lacks.
    #[doc(hidden)]
    pub fn unknown_vertex(id: impl fmt::Debug) -> Self {
        Self::UnknownVertex {
            vertex: alloc::format!("{id:?}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownVertex { vertex } => write!(f, "the graph has no vertex {vertex}"),
            Self::RepeatedVertex { vertex } => write!(f, "the graph lists vertex {vertex} twice"),
            Self::ParallelEdges { from, to } => write!(
                f,
                "two edges join the vertices at positions {from} and {to}; a `Multigraph` keeps such edges"
            ),
            Self::MixedDirection => {
                f.write_str("a directed graph cannot be compared with an undirected one")
            }
            Self::InvalidCost { operation, cost } => {
                write!(
                    f,
                    "the cost of {operation} is {cost:?}; costs must be finite and not negative"
                )
            }
            Self::CostOverflow { operation, cost } => write!(
                f,
                "the cost of {operation} is {cost:?}, so extreme that sums of costs could overflow or lose precision"
            ),
            Self::InvalidRadius => f.write_str("a radius must be a number that is not negative"),
            Self::ConflictingPins { vertex } => {
                write!(f, "vertex {vertex} is pinned to two vertices")
            }
            Self::InvalidMapping => {
                f.write_str("the mapping does not fit the two graphs and their pins")
            }
            Self::CrossedBounds => f.write_str(
                "a lower bound exceeds the cost of an edit path; a bound or the verifier is wrong",
            ),
            Self::TooLarge { what, size, limit } => {
                write!(f, "too many {what}: {size}, where the limit is {limit}")
            }
            Self::InGraph { graph, cause } => write!(f, "graph {graph}, counted from 0: {cause}"),
            Self::DamagedIndex => f.write_str("the saved index is damaged; copy or rebuild it"),
        }
    }
}

impl core::error::Error for Error {}
