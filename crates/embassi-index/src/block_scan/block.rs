//! Points stored by coordinate, and the kernel that measures a block of them at once.

use core::array;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x32, u16x32};

use crate::Manhattan;

/// The points in a block.
pub(super) const LANES: usize = 32;

/// A row for each coordinate and a lane for each point.
pub(super) type Rows<const N: usize> = [[u8; LANES]; N];

#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Block<const N: usize>(pub(super) Rows<N>);

impl<const N: usize> Block<N> {
    /// Every lane holds `point`.
    pub(super) fn filled(point: &[u8; N]) -> Self {
        Self(point.map(|x| [x; LANES]))
    }

    pub(super) fn get(&self, lane: usize) -> [u8; N] {
        point(&self.0, lane)
    }

    pub(super) fn set(&mut self, lane: usize, point: &[u8; N]) {
        for (row, &x) in self.0.iter_mut().zip(point) {
            row[lane] = x;
        }
    }
}

pub(super) fn point<const N: usize>(rows: &Rows<N>, lane: usize) -> [u8; N] {
    array::from_fn(|axis| rows[axis][lane])
}

/// A query, prepared for measuring blocks.
pub(super) struct Probe<const N: usize> {
    metric: Manhattan<N>,
    query: [u8; N],
    /// The coordinates that can add to a distance come first, and `used` counts them.
    axes: [u16; N],
    used: usize,
}

/// Lower bounds for the lanes of a block: the distances, unless they are `u16::MAX` or more.
pub(super) struct Measured {
    pub(super) bounds: [u16; LANES],
    /// One bit for each lane whose bound is within the radius. The other bounds mean nothing.
    pub(super) within: u32,
}

impl<const N: usize> Probe<N> {
    /// `low` and `high` are the corners of a box around all points.
    pub(super) fn new(
        metric: &Manhattan<N>,
        query: &[u8; N],
        low: &[u8; N],
        high: &[u8; N],
    ) -> Self {
        let mut probe = Self {
            metric: *metric,
            query: *query,
            axes: [0; N],
            used: 0,
        };
        for axis in 0..N {
            if metric.weights()[axis] > 0 && (low[axis], high[axis]) != (query[axis], query[axis]) {
                probe.axes[probe.used] = axis as u16;
                probe.used += 1;
            }
        }
        probe
    }

    pub(super) fn query(&self) -> &[u8; N] {
        &self.query
    }

    /// Measures the boxes with corners in `low` and `high`. A point is a box with equal corners.
    #[inline]
    pub(super) fn measure(&self, low: &Rows<N>, high: &Rows<N>, radius: u32) -> Measured {
        let radius = u16::try_from(radius).unwrap_or(u16::MAX);
        dispatch!(self.metric.level(), simd => {
            let mut sums = u16x32::splat(simd, 0);
            for axes in self.axes[..self.used].chunks(8) {
                for &axis in axes {
                    let axis = usize::from(axis);
                    let x = u8x32::splat(simd, self.query[axis]);
                    let below = u8x32::load_array_ref(simd, &low[axis]).saturating_sub(x);
                    let above = x.saturating_sub(u8x32::load_array_ref(simd, &high[axis]));
                    let gaps = below | above;
                    let (gaps, _) = gaps.combine(gaps).widen();
                    sums = sums.saturating_add(gaps * u16::from(self.metric.weights()[axis]));
                }
                if sums.simd_gt(radius).all_true() {
                    break;
                }
            }
            // Bytes need no `pext`, which is very slow on AMD's processors before Zen 3.
            let (first, second) = simd.split_mask16x32(sums.simd_le(radius));
            let within = simd.narrow_mask16x16(first, second).to_bitmask() as u32;
            Measured { bounds: sums.to_array(), within }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Metric;
    use crate::manhattan::tests::on_every_level;

    #[test]
    fn every_instruction_set_measures_a_block_alike() {
        let mut rng = fastrand::Rng::with_seed(2);
        for top in [1, 3, 40, 100, 255] {
            let mut random = || -> [u8; 37] { array::from_fn(|_| rng.u8(..=top)) };
            let (query, mut block) = (random(), Block::filled(&[0; 37]));
            (0..LANES).for_each(|lane| block.set(lane, &random()));
            for metric in on_every_level(random()) {
                let exact: [u32; LANES] =
                    array::from_fn(|lane| metric.distance(&query, &block.get(lane)).min(0xffff));
                let probe = Probe::new(&metric, &query, &[0; 37], &[top; 37]);
                assert_eq!(
                    probe
                        .measure(&block.0, &block.0, u32::MAX)
                        .bounds
                        .map(u32::from),
                    exact
                );
                for radius in exact {
                    let within = (0..LANES)
                        .map(|lane| u32::from(exact[lane] <= radius) << lane)
                        .sum();
                    assert_eq!(probe.measure(&block.0, &block.0, radius).within, within);
                }
            }
        }
    }
}
