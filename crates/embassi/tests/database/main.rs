//! The database and the pair calls against brute force.

mod changes;
mod floats;
mod limits;
mod matrix;
mod models;
mod optimal_paths;
mod pairs;
mod refusals;
mod relaxation;
#[cfg(feature = "serde")]
mod saved;
mod search;
mod stages;
mod support;
#[cfg(feature = "rayon")]
mod threads;
mod uniform;
