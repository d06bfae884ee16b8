#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[macro_use]
mod sample;

mod cases;
mod counterexample;
mod frameworks;
mod laws;
pub mod oracle;

pub use cases::Cases;
pub use counterexample::Counterexample;
#[cfg(feature = "embedding")]
pub use laws::check_embedding;
pub use laws::{check_edit_path, check_lower_bound, check_upper_bound, check_verifier};
#[cfg(feature = "index")]
pub use laws::{check_index, check_index_on, check_metric};
#[cfg(feature = "tree")]
pub use sample::TestTree;
pub use sample::{
    CostKind, NearPair, PairCase, RandomGraph, Sample, SearchCase, TestCosts, TestGraph,
};
