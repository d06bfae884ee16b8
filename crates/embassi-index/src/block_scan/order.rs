//! The k-d order, which gives runs of points small bounding boxes.

use alloc::vec;

use super::block::LANES;
use crate::PointId;

type Entry<const N: usize> = (PointId, [u8; N]);

/// The most points that an axis is chosen from. Their sums of squares then fit 32 bits.
const SAMPLE: usize = 128;

/// Splits the points again and again on their widest axis, until each part fits its block.
///
/// Counts take few values, so a split at the median would leave one value on both sides. Splitting
/// at the mean keeps the two boxes apart.
pub(super) fn arrange<const N: usize>(weights: &[u8; N], entries: &mut [Entry<N>]) {
    let mut stack = vec![(0, entries)];
    while let Some((start, entries)) = stack.pop() {
        let len = entries.len();
        if start % LANES + len <= LANES {
            continue;
        }
        let Some((axis, mean)) = widest_axis(weights, entries) else {
            continue;
        };
        let mut middle = 0;
        for at in 0..len {
            if entries[at].1[axis] <= mean {
                entries.swap(middle, at);
                middle += 1;
            }
        }
        let (low, high) = entries.split_at_mut(middle);
        stack.extend([(start + middle, high), (start, low)]);
    }
}

/// The axis with the greatest weighted variance, and the mean on it, which has points on both sides.
fn widest_axis<const N: usize>(weights: &[u8; N], entries: &[Entry<N>]) -> Option<(usize, u8)> {
    let (mut sums, mut squares, mut count) = ([0_u32; N], [0_u32; N], 0);
    for (_, point) in entries.iter().step_by(entries.len().div_ceil(SAMPLE)) {
        count += 1;
        for axis in 0..N {
            sums[axis] += u32::from(point[axis]);
            squares[axis] += u32::from(point[axis]).pow(2);
        }
    }
    let spread = |axis: usize| {
        u64::from(count * squares[axis] - sums[axis].pow(2)) * u64::from(weights[axis]).pow(2)
    };
    let axis = (0..N)
        .max_by_key(|&axis| spread(axis))
        .filter(|&axis| spread(axis) > 0)?;
    Some((axis, (sums[axis] / count) as u8))
}
