#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![allow(
    missing_docs,
    missing_debug_implementations,
    clippy::missing_errors_doc,
    clippy::missing_panics_doc,
    reason = "only the two front ends use these items"
)]

mod common;
mod conventions;
mod explanation;
pub mod model;
mod named;
mod provenance;
pub mod svg;
pub mod text;

pub use conventions::Conventions;
pub use explanation::{CommonPart, Explanation, Step};
pub use named::{Named, graph_name, stored_name};
pub use provenance::Provenance;
