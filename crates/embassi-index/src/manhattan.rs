//! The weighted ℓ1 distance between byte vectors.

use core::fmt;
use core::hash::{Hash, Hasher};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8, u8x32, u8x64, u16x16, u16x32};

use crate::Metric;

/// Partial sums of wᵢ·|aᵢ − bᵢ| over one vector's worth of coordinates, from `$at` on.
macro_rules! weighted_gaps {
    ($simd:expr, $bytes:ident, $words:ident, [$($array:expr),*], $at:expr) => {{
        let [a, b, weights] = [$($bytes::from_slice($simd, &$array[$at..][..$bytes::<S>::LEN])),*];
        let gaps: $words<S> = (a.max(b) - a.min(b)).bitcast();
        let weights: $words<S> = weights.bitcast();
        // Taking the even and the odd bytes in place widens them without a shuffle.
        let even = (gaps & 0xff).cast_signed().pairwise_dot_product((weights & 0xff).cast_signed());
        even + (gaps >> 8).cast_signed().pairwise_dot_product((weights >> 8).cast_signed())
    }};
}

/// The weighted ℓ1 distance Σ wᵢ·|aᵢ − bᵢ| between vectors of `N` bytes. The default weights are 1.
///
/// It is fastest when `N` is a multiple of 32. With the `std` feature it uses the best vector
/// instructions of the processor that it runs on, and without it those of the compilation target.
///
/// ```
/// use embassi_index::{Manhattan, Metric};
///
/// assert_eq!(Manhattan::default().distance(&[0, 2, 2, 3, 0], &[2, 1, 3, 1, 1]), 7);
/// assert_eq!(Manhattan::new([10, 1]).distance(&[1, 5], &[3, 4]), 21);
/// ```
#[derive(Clone, Copy)]
pub struct Manhattan<const N: usize> {
    weights: [u8; N],
    level: Level,
}

impl<const N: usize> Manhattan<N> {
    /// The distance with one weight for each coordinate. `N` is at most 65,536.
    pub fn new(weights: [u8; N]) -> Self {
        const { assert!(N <= 1 << 16, "longer vectors could overflow the distance") };
        Self {
            weights,
            level: Level::try_detect().unwrap_or(Level::baseline()),
        }
    }

    /// The weight of each coordinate.
    pub fn weights(&self) -> &[u8; N] {
        &self.weights
    }

    pub(crate) fn level(&self) -> Level {
        self.level
    }

    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "takes on its caller's instruction set"
    )]
    fn kernel<S: Simd>(&self, simd: S, a: &[u8; N], b: &[u8; N]) -> u32 {
        let mut sums = i32x8::splat(simd, 0);
        for at in (0..N / 64).map(|chunk| 64 * chunk) {
            let (low, high) = weighted_gaps!(simd, u8x64, u16x32, [a, b, self.weights], at).split();
            sums += low + high;
        }
        if N % 64 >= 32 {
            sums += weighted_gaps!(simd, u8x32, u16x16, [a, b, self.weights], N / 64 * 64);
        }
        let rest =
            (N / 32 * 32..N).map(|i| u32::from(a[i].abs_diff(b[i])) * u32::from(self.weights[i]));
        sums.cast_unsigned().reduce_sum() + rest.sum::<u32>()
    }
}

impl<const N: usize> Metric for Manhattan<N> {
    type Point = [u8; N];
    type Distance = u32;

    #[inline]
    fn distance(&self, a: &[u8; N], b: &[u8; N]) -> u32 {
        dispatch!(self.level, simd => self.kernel(simd, a, b))
    }

    #[inline]
    fn distances(&self, query: &[u8; N], points: &[[u8; N]], distances: &mut [u32]) {
        dispatch!(self.level, simd => {
            // Copies cannot alias `distances`, so they stay in registers.
            let (metric, query) = (*self, *query);
            for (point, distance) in points.iter().zip(distances) {
                *distance = metric.kernel(simd, &query, point);
            }
        });
    }
}

impl<const N: usize> Default for Manhattan<N> {
    fn default() -> Self {
        Self::new([1; N])
    }
}

impl<const N: usize> PartialEq for Manhattan<N> {
    fn eq(&self, other: &Self) -> bool {
        self.weights == other.weights
    }
}

impl<const N: usize> Eq for Manhattan<N> {}

impl<const N: usize> Hash for Manhattan<N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.weights.hash(state);
    }
}

impl<const N: usize> fmt::Debug for Manhattan<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Manhattan").field(&self.weights).finish()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use alloc::vec;
    use alloc::vec::Vec;
    use core::array;

    use super::*;

    /// The metric on each instruction set that this processor has.
    pub(crate) fn on_every_level<const N: usize>(weights: [u8; N]) -> Vec<Manhattan<N>> {
        let best = Manhattan::new(weights).level;
        let mut levels = vec![Level::baseline()];
        levels.push(best);
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(best.as_sse4_2().map(Level::Sse4_2));
            levels.extend(best.as_avx2().map(Level::Avx2));
        }
        levels
            .into_iter()
            .map(|level| Manhattan { weights, level })
            .collect()
    }

    fn agrees_with_the_definition<const N: usize>() {
        let mut rng = fastrand::Rng::with_seed(N as u64);
        for _ in 0..200 {
            let [weights, a, b]: [[u8; N]; 3] = array::from_fn(|_| array::from_fn(|_| rng.u8(..)));
            let terms =
                (0..N).map(|i| (i32::from(a[i]) - i32::from(b[i])).abs() * i32::from(weights[i]));
            let expected = terms.sum::<i32>() as u32;
            for metric in on_every_level(weights) {
                let mut batch = [1; 2];
                metric.distances(&a, &[b, a], &mut batch);
                assert_eq!((metric.distance(&a, &b), batch), (expected, [expected, 0]));
            }
        }
        for metric in on_every_level([255; N]) {
            assert_eq!(metric.distance(&[0; N], &[255; N]), 255 * 255 * N as u32);
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_the_definition() {
        agrees_with_the_definition::<0>();
        agrees_with_the_definition::<5>();
        agrees_with_the_definition::<64>();
        agrees_with_the_definition::<101>();
    }
}
