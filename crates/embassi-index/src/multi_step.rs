//! Nearest neighbours under a costly distance, from a ranking under a cheap lower bound.

use alloc::vec::Vec;

use crate::Neighbor;
use crate::shortlist::Shortlist;

/// The `k` nearest points under a costly distance, ties included, sorted by distance and then by id.
///
/// `ranking` yields every point with a lower bound of that distance, in ascending order. `exact`
/// gets a candidate and the current k-th distance, if there is one. It returns the candidate's
/// distance, and may return `None` instead once it knows that to be beyond the k-th.
///
/// This is Seidl and Kriegel's optimal multi-step search: `exact` is called for just those points
/// whose bound is at most the final k-th distance, and no correct method could skip one of them.
/// The costly distance need not be a metric.
///
/// ```
/// use embassi_index::{LinearScan, Manhattan, MetricIndex, multi_step_nearest};
///
/// // The first coordinate alone bounds the distance over both.
/// let points: [[u8; 2]; 3] = [[0, 9], [2, 1], [7, 0]];
/// let mut index = LinearScan::default();
/// index.build(Manhattan::new([1, 0]), points.to_vec());
///
/// let mut measured = 0;
/// let nearest = multi_step_nearest(index.ranking(&[0, 0]), 1, |candidate, _cutoff| {
///     measured += 1;
///     Some(points[candidate.id.index()].iter().map(|&x| u32::from(x)).sum())
/// });
/// assert_eq!((nearest[0].id.index(), nearest[0].distance, measured), (1, 3, 2));
/// ```
pub fn multi_step_nearest<D: Copy + Ord>(
    ranking: impl IntoIterator<Item = Neighbor<D>>,
    k: usize,
    mut exact: impl FnMut(Neighbor<D>, Option<D>) -> Option<D>,
) -> Vec<Neighbor<D>> {
    let Some(mut shortlist) = Shortlist::new(k) else {
        return Vec::new();
    };
    for candidate in ranking {
        let cutoff = shortlist.cutoff();
        if cutoff.is_some_and(|cutoff| candidate.distance > cutoff) {
            break;
        }
        if let Some(distance) = exact(candidate, cutoff) {
            shortlist.offer(Neighbor::new(candidate.id, distance));
        }
    }
    shortlist.into_sorted()
}
