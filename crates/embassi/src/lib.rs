#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod answer;
mod catalog;
mod comparison;
mod database;
#[cfg(feature = "serde")]
mod file;
mod guess;
mod id;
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
    Bracket, Budget, CodedGraph, Cost, CostTable, Costs, Edge, Edit, EditCosts, EditPath, Error,
    FnCosts, Goal, Graph, GraphView, Hierarchy, LabelCosts, LabelId, LabelTable, LabelType, Limits,
    LowerBound, Mapping, Operation, Pair, Problem, Progress, Scale, Scratch, Table, Ticks, Uniform,
    UpperBound, Verifier, VertexId, VertexPair,
};
pub use embassi_exact::{AStar, Lagrangian};
pub use embassi_index::{
    BlockScan, CoverTree, Distance, LinearScan, Manhattan, Metric, MetricIndex, Neighbor, PointId,
    Ranking, VpTree,
};
#[cfg(feature = "serde")]
pub use file::{FileError, SavedIndex};
pub use id::GraphId;
#[doc(no_inline)]
pub use ordered_float::OrderedFloat;
pub use stats::{Stage, Stats};

const UNSETTLED: &str = "the verifier gave up although it had no limit";
