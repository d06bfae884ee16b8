//! Tests of the public API as a whole.
#![allow(
    clippy::float_cmp,
    reason = "decimal costs are promised to add up exactly"
)]

mod auto_traits;
mod chain;
mod core;
mod edge_cases;
mod exactness;
mod label_types;
mod pointers;
