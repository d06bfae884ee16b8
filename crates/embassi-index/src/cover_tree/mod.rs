//! The cover tree.

mod level;
mod net;
mod nodes;
mod search;

use self::nodes::Nodes;
use crate::Metric;
use crate::tree::tree_index;

tree_index! {
    /// The cover tree of Beygelzimer, Kakade and Langford: nested nets of the points at ever finer
    /// scales.
    ///
    /// It works for any metric, and adapts to the intrinsic dimension of the data. Its weak case is many
    /// distinct points that are all about equally far apart, where building takes quadratic time.
    ///
    /// ```
    /// use embassi_index::{CoverTree, Manhattan, MetricIndex};
    ///
    /// let mut tree = CoverTree::default();
    /// tree.build(Manhattan::default(), (0..100).map(|x| [x]).collect());
    /// let distances: Vec<_> = tree.ranking(&[40]).take(4).map(|n| n.distance).collect();
    /// assert_eq!(distances, [0, 1, 1, 2]);
    /// ```
    CoverTree(Nodes)
}
