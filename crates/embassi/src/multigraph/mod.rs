//! Graphs with parallel edges.
//!
//! A mapping of the vertices lays the edges between two of them on those between their images, and
//! the cheapest way to do so depends on nothing else. So each such bundle can be one label, whose
//! costs are optimal assignments, and every bound, index and verifier serves unchanged.

mod bundle;
mod costs;
mod edits;
mod graph;

pub use self::bundle::Bundle;
pub use self::costs::BundleCosts;
pub use self::edits::LabelledEdit;
pub use self::graph::Multigraph;
