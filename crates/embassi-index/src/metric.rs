//! What an index needs to know about its points.

use crate::Distance;

/// A distance function that is symmetric, zero from a point to itself, and obeys the triangle
/// inequality. Different points may be at distance zero.
///
/// A function that breaks these laws makes the trees miss neighbours.
///
/// ```
/// use embassi_index::{LinearScan, Metric, MetricIndex};
///
/// struct Hamming;
///
/// impl Metric for Hamming {
///     type Point = u64;
///     type Distance = u32;
///
///     fn distance(&self, a: &u64, b: &u64) -> u32 {
///         (a ^ b).count_ones()
///     }
/// }
///
/// let mut index = LinearScan::new(Hamming);
/// let id = index.insert(0b1011);
/// assert_eq!(index.range(&0b1001, 1)[0].id, id);
/// ```
pub trait Metric: Send + Sync {
    /// What is compared. The trees clone points, so make a large one an `Arc` or a reference.
    type Point: Clone + Send + Sync;

    /// The result of a comparison.
    type Distance: Distance;

    /// The distance between `a` and `b`.
    fn distance(&self, a: &Self::Point, b: &Self::Point) -> Self::Distance;

    /// Writes the distance from `query` to each of `points` into the equally long `distances`.
    ///
    /// Override it if a batch is cheaper than its parts.
    #[inline]
    fn distances(
        &self,
        query: &Self::Point,
        points: &[Self::Point],
        distances: &mut [Self::Distance],
    ) {
        for (point, distance) in points.iter().zip(distances) {
            *distance = self.distance(query, point);
        }
    }
}
