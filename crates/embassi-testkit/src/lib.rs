#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cases;
mod counterexample;
mod laws;
pub mod oracle;
mod sample;

pub use cases::Cases;
pub use counterexample::Counterexample;
pub use laws::{check_edit_path, check_lower_bound, check_upper_bound, check_verifier};
pub use sample::{CostKind, NearPair, PairCase, Sample, SearchCase, TestCosts, TestGraph};
