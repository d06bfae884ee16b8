//! Every backend against brute force.

mod conformance;
mod effort;
mod multi_step;
mod traits;
