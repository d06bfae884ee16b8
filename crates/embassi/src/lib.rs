#![doc = include_str!("../README.md")]
//!
//! # Searching and comparing
//!
//! | To | Start at |
//! |---|---|
//! | Make a graph | [`Graph`], or [`GraphView`] for your own type |
//! | Keep parallel edges | [`Multigraph`], with [`BundleCosts`] |
//! | Price the edits | [`Costs`], with [`Uniform`], [`Table`], [`Hierarchy`] or [`FnCosts`] on each side |
//! | Solve a problem of another name | [`Mces`], [`CommonBonds`], [`Subgraph`], [`myopic_mces`] |
//! | Compare all with all | [`Matrix`] |
//! | Search many graphs | [`Database`], and [`Search`] for [`Limits`] |
//! | Compare two graphs | [`distance`], [`edit_path`], and [`Comparison`] for pins, a threshold or limits |
//!
//! # Replacing a stage
//!
//! Most other items serve this alone. [`Builder`] takes the stages, and [`Problem`] runs one by itself.
//!
//! | Trait | Stock types | Your own works with |
//! |---|---|---|
//! | [`MetricIndex`] | [`BlockScan`], [`VpTree`], [`CoverTree`], [`LinearScan`] | [`VectorMetric`], [`Vector`], [`Neighbor`] |
//! | [`Embedding`] | [`LabelledDegrees`], [`BranchTree`], [`EdgeLabels`], [`Clb`], [`Llb`], [`Dlb`] | [`Corpus`], [`Embedder`] |
//! | [`LowerBound`] | Those embeddings, [`Branch`], [`Star`], [`Slf`], [`TreeRelaxation`], [`Lagrangian`] | [`Pair`], [`Ticks`], [`Scratch`] |
//! | [`UpperBound`] | [`Branch`], [`Star`], [`LinD`], [`Beam`], [`LocalSearch`] | [`Pair`], [`Mapping`] |
//! | [`Verifier`] | [`AStar`] | [`Goal`], [`Budget`], [`Bracket`] |
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod answer;
mod catalog;
mod column;
mod comparison;
mod database;
#[cfg(feature = "serde")]
mod file;
mod guess;
mod id;
mod matrix;
mod multigraph;
mod myopic;
mod optimal_paths;
mod relaxation;
mod scratch;
mod stats;
mod store;
mod sweep;
mod threads;

pub use answer::{Answer, Estimate, Hit, Link, Outcome, Stopped};
pub use catalog::VectorMetric;
pub use comparison::{Comparison, Verdict, distance, edit_path};
pub use database::{Builder, Database, Search};
pub use embassi_bounds::{
    Beam, Branch, BranchTree, Clb, Corpus, CorpusLabels, DIMENSIONS, Dlb, EdgeLabels,
    EmbeddedQuery, Embedder, Embedding, LabelledDegrees, LinD, Llb, LocalSearch, Slf, Star, Vector,
};
pub use embassi_core::{
    Bracket, Budget, CodedGraph, CommonBonds, Cost, CostTable, Costs, Edge, Edit, EditCosts,
    EditPath, Error, FnCosts, Goal, Graph, GraphView, Hierarchy, LabelCosts, LabelId, LabelTable,
    LabelType, Limits, LowerBound, Mapping, Mces, Operation, Pair, Problem, Progress, Scale,
    Scratch, Subgraph, Table, Ticks, Uniform, UpperBound, Verifier, VertexId, VertexPair,
};
pub use embassi_exact::{AStar, Lagrangian};
pub use embassi_index::{
    BlockScan, CoverTree, Distance, LinearScan, Manhattan, Metric, MetricIndex, Neighbor, PointId,
    Ranking, VpTree,
};
#[cfg(all(feature = "serde", feature = "std"))]
#[doc(hidden)]
pub use file::Replacement;
#[cfg(feature = "serde")]
pub use file::{FileError, SavedIndex};
pub use id::GraphId;
pub use matrix::{Cells, Filled, Matrix};
pub use multigraph::{Bundle, BundleCosts, LabelledEdit, Multigraph};
pub use myopic::{myopic_bound, myopic_mces};
pub use optimal_paths::OptimalPaths;
#[doc(no_inline)]
pub use ordered_float::OrderedFloat;
pub use relaxation::TreeRelaxation;
pub use stats::{Stage, Stats};

const UNSETTLED: &str = "the verifier gave up although it had no limit";
