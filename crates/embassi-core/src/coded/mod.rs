//! Graphs and costs as small integers: the form that bounds and verifiers work on.

mod alphabet;
mod cost_table;
mod edge_finder;
mod graph;
mod label_table;
mod scale;
mod ticks;
mod vocabulary;

pub use alphabet::{Alphabet, LabelId};
pub use cost_table::CostTable;
pub use edge_finder::EdgeFinder;
pub use graph::CodedGraph;
pub use label_table::LabelTable;
pub use scale::Scale;
pub(crate) use scale::widen;
pub use ticks::Ticks;
pub use vocabulary::{Query, Vocabulary};
