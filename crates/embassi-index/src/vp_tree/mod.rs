//! The vantage-point tree.

mod bucket;
mod node;
mod search;

use self::node::Node;
use crate::Metric;
use crate::tree::tree_index;

tree_index! {
    /// Yianilos's vantage-point tree: each node halves its points by their distance from one of them.
    ///
    /// It works for any metric. Building takes O(n log n) distances whatever the data, and an insertion
    /// takes O(log² n), amortised.
    ///
    /// ```
    /// use embassi_index::{Manhattan, MetricIndex, VpTree};
    ///
    /// let mut tree = VpTree::default();
    /// tree.build(Manhattan::default(), (0..100).map(|x| [x, x]).collect());
    /// let added = tree.insert([50, 51]);
    /// assert_eq!(tree.nearest(&[49, 52], 1)[0].id, added);
    /// assert!(tree.remove(added));
    /// assert_eq!(tree.range(&[49, 52], 3).len(), 4);
    /// ```
    VpTree(Node)
}
