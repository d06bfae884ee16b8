//! Tests of the public API as a whole.
#![allow(
    clippy::float_cmp,
    reason = "decimal costs are promised to add up exactly"
)]

mod core;
