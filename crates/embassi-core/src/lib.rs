#![doc = include_str!("../README.md")]
//!
//! # The distance
//!
//! The graph edit distance (GED) from a *source* to a *target* graph is the cheapest cost induced
//! by a partial one-to-one [`Mapping`] of their vertices. A mapped vertex is relabelled; any other
//! is deleted or inserted with its edges. An edge laid on an edge pays the cheaper of relabelling
//! and delete-plus-insert.
//!
//! The crate has two layers. Users bring any [`GraphView`] and any [`EditCosts`]. A [`Problem`]
//! interns their labels and compiles their costs to integer [`Ticks`], so bounds and verifiers see
//! only a [`Pair`], which has no type parameter.
//!
//! ```
//! use embassi_core::{Costs, Graph, Mapping, Problem, VertexId};
//!
//! let water = Graph::undirected_from(["H", "O", "H"], [(0, 1, ()), (1, 2, ())])?;
//! let hydroxyl = Graph::undirected_from(["O", "H"], [(0, 1, ())])?;
//! let problem = Problem::new(&water, &hydroxyl, &Costs::unit())?;
//!
//! let mut mapping = Mapping::new(3, 2);
//! mapping.map(VertexId::new(1), VertexId::new(0));
//! mapping.map(VertexId::new(2), VertexId::new(1));
//! assert_eq!(problem.edit_path(&mapping)?.cost(), 2);
//! # Ok::<(), embassi_core::Error>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bound;
mod coded;
mod costs;
mod edit_path;
mod error;
mod graph;
mod limits;
mod mapping;
mod pair;
#[cfg(feature = "petgraph")]
mod petgraph;
mod pointers;
mod problem;
mod scratch;
mod verifier;
mod view;

pub use bound::{LowerBound, UpperBound};
pub use coded::{CodedGraph, CostTable, LabelId, LabelTable, Scale, Ticks};
pub use costs::{
    CommonBonds, Cost, Costs, EditCosts, FnCosts, Hierarchy, LabelCosts, Mces, Subgraph, Table,
    Uniform,
};
pub use edit_path::{Edit, EditPath, Operation};
pub use error::Error;
pub use graph::{Edge, Graph, VertexId};
pub use limits::{Budget, Limits, Progress};
pub use mapping::{Mapping, VertexPair};
pub use pair::Pair;
pub use problem::Problem;
pub use scratch::Scratch;
pub use verifier::{Bracket, Goal, Verifier};
pub use view::{GraphView, LabelType};

/// What the suite's own crates share. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::coded::{Alphabet, EdgeFinder, Query, Vocabulary};
    pub use crate::costs::{CheckedCosts, EdgeSide, VertexSide};
    #[cfg(feature = "std")]
    pub use crate::limits::now;
}
