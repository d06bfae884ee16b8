#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod embed;
mod error;
mod linkage;
mod solver;
mod sparse;
mod tree;
mod tree_assignment;
mod weight;

pub use embed::{TreeEmbedder, l1_distance};
pub use error::Error;
pub use linkage::{Dendrogram, Merge, UltrametricTree};
pub use solver::{Assignment, Outcome, SolveOptions, Solver};
pub use sparse::SparseVector;
pub use tree::{NodeId, Tree};
pub use tree_assignment::TreeAssignment;
pub use weight::Weight;
