#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod distance;
mod index;
mod linear_scan;
mod manhattan;
mod metric;
mod multi_step;
mod neighbor;
mod shortlist;

pub use distance::Distance;
pub use index::{MetricIndex, Ranking};
pub use linear_scan::LinearScan;
pub use manhattan::Manhattan;
pub use metric::Metric;
pub use multi_step::multi_step_nearest;
pub use neighbor::{Neighbor, PointId};
pub use ordered_float::{NotNan, OrderedFloat};
