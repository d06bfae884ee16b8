//! `embassi._native`: the library, as the Python package beside it needs it.
//!
//! Vertices are positions here, and labels are text. The package turns both into the caller's own.
#![allow(missing_debug_implementations, reason = "no Rust code uses this crate")]
#![allow(
    clippy::needless_pass_by_value,
    reason = "PyO3 hands arguments over by value"
)]

mod costs;
mod database;
mod errors;
mod graph;
mod label;
mod matrix;
mod pair;
mod pickle;
mod pools;
mod queries;
mod reading;
mod running;
mod saved;
mod tariff;
mod writing;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        costs::Costs,
        database::Database,
        graph::Graph,
        label::texts,
        matrix::matrix,
        pair::{Listing, Pair},
        reading::Reading,
        saved::saved_labels,
        writing::write,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
