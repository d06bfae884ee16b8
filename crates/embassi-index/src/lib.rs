#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod block_scan;
mod cover_tree;
mod distance;
mod index;
mod leaf;
mod linear_scan;
mod manhattan;
mod metric;
mod multi_step;
mod neighbor;
mod pointers;
mod ranking;
mod roster;
mod shell;
mod shortlist;
mod traversal;
mod tree;
mod vp_tree;

pub use block_scan::BlockScan;
pub use cover_tree::CoverTree;
pub use distance::Distance;
pub use index::MetricIndex;
pub use linear_scan::LinearScan;
pub use manhattan::Manhattan;
pub use metric::Metric;
pub use multi_step::multi_step_nearest;
pub use neighbor::{Neighbor, PointId};
pub use ordered_float::{NotNan, OrderedFloat};
pub use ranking::Ranking;
pub use vp_tree::VpTree;
