//! Every backend against brute force.

mod conformance;
mod multi_step;
