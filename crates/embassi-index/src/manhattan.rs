//! The weighted ℓ1 distance between byte vectors.

use crate::Metric;

/// The weighted ℓ1 distance Σ wᵢ·|aᵢ − bᵢ| between vectors of `N` bytes. The default weights are 1.
///
/// ```
/// use embassi_index::{Manhattan, Metric};
///
/// assert_eq!(Manhattan::default().distance(&[0, 2, 2, 3, 0], &[2, 1, 3, 1, 1]), 7);
/// assert_eq!(Manhattan::new([10, 1]).distance(&[1, 5], &[3, 4]), 21);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Manhattan<const N: usize> {
    weights: [u8; N],
}

impl<const N: usize> Manhattan<N> {
    /// The distance with one weight for each coordinate.
    pub fn new(weights: [u8; N]) -> Self {
        const { assert!(N <= 1 << 16, "longer vectors could overflow the distance") };
        Self { weights }
    }

    /// The weight of each coordinate.
    pub fn weights(&self) -> &[u8; N] {
        &self.weights
    }
}

impl<const N: usize> Default for Manhattan<N> {
    fn default() -> Self {
        Self::new([1; N])
    }
}

impl<const N: usize> Metric for Manhattan<N> {
    type Point = [u8; N];
    type Distance = u32;

    fn distance(&self, a: &[u8; N], b: &[u8; N]) -> u32 {
        (0..N)
            .map(|i| u32::from(a[i].abs_diff(b[i])) * u32::from(self.weights[i]))
            .sum()
    }
}
