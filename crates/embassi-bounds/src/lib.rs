#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod assignment;
mod beam;
mod branch;
mod embedding;
mod hash;
mod incidence;
mod labels;
mod lind;
mod local_search;
mod profit;
mod rigid;
mod slf;
mod star;
mod transport;
mod tree;

pub use beam::Beam;
pub use branch::Branch;
pub use embedding::{Corpus, CorpusLabels, DIMENSIONS, EmbeddedQuery, Embedder, Embedding, Vector};
pub use lind::LinD;
pub use local_search::LocalSearch;
pub use slf::Slf;
pub use star::Star;
pub use tree::{BranchTree, Clb, Dlb, EdgeLabels, LabelledDegrees, Llb};

/// What the suite's own crates share. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::branch::{BranchCensus, CensusBounds};
}
