//! Tests that drive the `embassi` binary.

mod convert;
mod destination;
mod faults;
mod ged;
mod help;
mod hits;
mod inputs;
mod limits;
mod matrix;
mod models;
mod multigraphs;
mod numeric;
mod output;
mod picture;
mod real_data;
mod saved_index;
mod search;
mod support;
