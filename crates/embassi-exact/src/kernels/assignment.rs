//! The heaviest assignment of free rows to free columns, by shortest augmenting paths.
//!
//! Each row and column has a dual, and the two duals of a pair always cover its weight. Their sum
//! is therefore a bound at every moment, and the solver stops as soon as it is low enough. All
//! weights are finite, so the columns' duals stay within twice the range of the weights.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::packed::{Matrix, Packed, lane};
use crate::model::UNASSIGNED;
use crate::stop::Stopped;
use crate::tuning::clock::ASSIGNMENT_WIDTH;

/// The part of an assignment that the next one starts from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment<P> {
    pub column_of: Vec<u16>,
    pub column_duals: Vec<P>,
}

#[derive(Clone, Default)]
pub(crate) struct AssignMemory<P> {
    row_of: Vec<u16>,
    waiting: Vec<u16>,
    vectors: Vec<P>,
    bits: Vec<u64>,
}

/// Finds the greatest total weight, or any bound on it that is below `cutoff`.
pub(crate) struct Assign<'a, P> {
    pub weights: &'a Matrix<P>,
    /// The free rows.
    pub rows: &'a [u16],
    /// All ones in the lanes of free columns, and zero elsewhere.
    pub free_columns: &'a [P],
    pub assignment: &'a mut Assignment<P>,
    pub row_duals: &'a mut [i64],
    pub cutoff: i128,
    pub budget: &'a Budget,
    pub memory: &'a mut AssignMemory<P>,
}

impl<P: Precision> Kernel<P> for Assign<'_, P> {
    type Output = Result<i128, Stopped>;

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) -> Self::Output {
        if self.rows.is_empty() {
            return Ok(0);
        }
        let Assignment {
            column_of,
            column_duals: duals,
        } = self.assignment;
        let AssignMemory {
            row_of,
            waiting,
            vectors,
            bits,
        } = self.memory;
        row_of.resize(column_of.len(), UNASSIGNED);
        waiting.resize(self.rows.len() + 1, 0);
        let mut run = Run {
            zero,
            weights: self.weights.vectors(),
            rows: self.rows,
            column_of,
            row_of,
            row_duals: self.row_duals,
            waiting,
            cutoff: self.cutoff,
            budget: self.budget,
        };
        let free = self.free_columns;
        // With the width a constant, the working vectors stay in registers.
        match free.len() {
            1 if V::IS_UNROLLED => run.solve(duals, free, &mut [P::ZERO; 3], &mut [0; 2]),
            2 if V::IS_UNROLLED => run.solve(duals, free, &mut [P::ZERO; 6], &mut [0; 4]),
            3 if V::IS_UNROLLED => run.solve(duals, free, &mut [P::ZERO; 9], &mut [0; 6]),
            width => {
                vectors.resize(3 * width, P::ZERO);
                bits.resize(2 * width, 0);
                run.solve(duals, free, vectors, bits)
            }
        }
    }
}

/// Shifts the duals of the free columns to start at zero, caps them at the range of the weights,
/// and puts those of the other columns too high for any row to choose.
#[inline(always)]
pub(super) fn centre<P: Packed, V: Lanes<Packed = P>>(zero: V, duals: &mut [P], free: &[P]) {
    let (range, closed) = (zero.splat(2 * P::HEAVIEST), zero.splat(4 * P::HEAVIEST));
    let mut least = zero.splat(P::MAX);
    for (dual, free) in duals.iter().zip(free) {
        least = least.min(V::select(
            zero.load(free).below(zero),
            zero.load(dual),
            least,
        ));
    }
    let least = zero.splat(least.least());
    for (dual, free) in duals.iter_mut().zip(free) {
        let centred = (zero.load(dual) - least).min(range);
        *dual = V::select(zero.load(free).below(zero), centred, closed).store();
    }
}

/// One call of the solver.
struct Run<'a, V: Lanes> {
    zero: V,
    weights: &'a [V::Packed],
    rows: &'a [u16],
    column_of: &'a mut [u16],
    row_of: &'a mut [u16],
    row_duals: &'a mut [i64],
    waiting: &'a mut [u16],
    cutoff: i128,
    budget: &'a Budget,
}

#[allow(
    clippy::needless_range_loop,
    reason = "several rows of vectors are walked in step"
)]
impl<P: Packed, V: Lanes<Packed = P>> Run<'_, V> {
    #[inline(always)]
    fn solve(
        &mut self,
        kept_duals: &mut [P],
        free: &[P],
        vectors: &mut [P],
        bits: &mut [u64],
    ) -> Result<i128, Stopped> {
        let (zero, width) = (self.zero, bits.len() / 2);
        let (kept_duals, free) = (&mut kept_duals[..width], &free[..width]);
        let (duals, vectors) = vectors.split_at_mut(width);
        let (distances, parents) = vectors.split_at_mut(width);
        let (vacant, unreached) = bits.split_at_mut(width);
        duals.copy_from_slice(kept_duals);
        let mut bound = self.reduce(duals, free, distances);
        if bound >= self.cutoff {
            for chunk in 0..width {
                vacant[chunk] = V::bits(zero.load(&free[chunk]).below(zero));
            }
            for next in 0..self.assign_tight_pairs(duals, vacant) {
                if width >= ASSIGNMENT_WIDTH {
                    Stopped::check(self.budget)?;
                }
                for chunk in 0..width {
                    unreached[chunk] = V::bits(zero.load(&free[chunk]).below(zero));
                }
                let margin = (bound - self.cutoff).min(P::MAX.into()) as i64;
                let root = self.waiting[next].into();
                bound -= i128::from(
                    self.augment(root, margin, duals, distances, parents, vacant, unreached),
                );
                if bound < self.cutoff {
                    break;
                }
            }
        }
        kept_duals.copy_from_slice(duals);
        Ok(bound)
    }

    /// Makes the duals feasible, with a tight pair in every row and column, and returns their sum.
    #[inline(always)]
    fn reduce(&mut self, duals: &mut [P], free: &[P], needed: &mut [P]) -> i128 {
        let (width, zero) = (duals.len(), self.zero);
        centre(zero, duals, free);
        needed.fill(zero.splat(-P::MAX).store());
        let mut bound = 0;
        for &row in self.rows {
            let weights = &self.weights[usize::from(row) * width..][..width];
            let mut best = zero.load(&weights[0]) - zero.load(&duals[0]);
            for chunk in 1..width {
                best = best.max(zero.load(&weights[chunk]) - zero.load(&duals[chunk]));
            }
            let dual = best.greatest();
            self.row_duals[usize::from(row)] = dual;
            bound += i128::from(dual);
            for chunk in 0..width {
                needed[chunk] = zero
                    .load(&needed[chunk])
                    .max(zero.load(&weights[chunk]) - zero.splat(dual))
                    .store();
            }
        }
        for chunk in 0..width {
            let (free, needed) = (zero.load(&free[chunk]), zero.load(&needed[chunk]));
            duals[chunk] = V::select(free.below(zero), needed, zero.load(&duals[chunk])).store();
            bound += (needed & free).sum();
        }
        bound
    }

    /// Keeps the old pairs that are still tight, adds others greedily, and returns how many rows wait.
    #[inline(always)]
    fn assign_tight_pairs(&mut self, duals: &[P], vacant: &mut [u64]) -> usize {
        let (zero, width) = (self.zero, duals.len());
        let is_cold = self.column_of[usize::from(self.rows[0])] == UNASSIGNED
            && self.rows.len() == self.column_of.len();
        let (kept_rows, mut loose) = if is_cold {
            (&[][..], self.rows.len())
        } else {
            (self.rows, 0)
        };
        self.waiting[..loose].copy_from_slice(&self.rows[..loose]);
        for &row in kept_rows {
            let (index, column) = (
                usize::from(row),
                usize::from(self.column_of[usize::from(row)]),
            );
            let weights = &self.weights[index * width..][..width];
            let dual = zero.splat(self.row_duals[index]);
            let mut kept = 0;
            for chunk in 0..width {
                let old = u64::from(column / P::LEN == chunk) << (column % P::LEN);
                let tight =
                    V::bits((zero.load(&weights[chunk]) - zero.load(&duals[chunk])).equals(dual))
                        & old
                        & vacant[chunk];
                vacant[chunk] ^= tight;
                kept |= tight;
            }
            if kept != 0 {
                self.row_of[column] = row;
            }
            self.waiting[loose] = row;
            loose += usize::from(kept == 0);
        }
        let mut waiting = 0;
        'rows: for next in 0..loose {
            let row = self.waiting[next];
            let weights = &self.weights[usize::from(row) * width..][..width];
            let dual = zero.splat(self.row_duals[usize::from(row)]);
            for chunk in 0..width {
                let tight =
                    V::bits((zero.load(&weights[chunk]) - zero.load(&duals[chunk])).equals(dual))
                        & vacant[chunk];
                if tight != 0 {
                    vacant[chunk] ^= tight & tight.wrapping_neg();
                    let column = chunk * P::LEN + tight.trailing_zeros() as usize;
                    self.column_of[usize::from(row)] = column as u16;
                    self.row_of[column] = row;
                    continue 'rows;
                }
            }
            self.column_of[usize::from(row)] = UNASSIGNED;
            self.waiting[waiting] = row;
            waiting += 1;
        }
        waiting
    }

    /// Assigns `root` along a shortest path, and returns its length, by which the bound falls.
    /// Once that must exceed `margin`, it returns the length so far and changes nothing.
    #[allow(
        clippy::too_many_arguments,
        reason = "separate slices keep their constant lengths"
    )]
    #[inline(always)]
    fn augment(
        &mut self,
        root: usize,
        margin: i64,
        duals: &mut [P],
        distances: &mut [P],
        parents: &mut [P],
        vacant: &mut [u64],
        unreached: &mut [u64],
    ) -> i64 {
        let (width, zero) = (duals.len(), self.zero);
        let far = zero.splat(P::MAX);
        distances.fill(far.store());
        let (mut row, mut length) = (root, 0);
        let end = loop {
            let weights = &self.weights[row * width..][..width];
            let (dual, so_far, parent) = (
                zero.splat(self.row_duals[row]),
                zero.splat(length),
                zero.splat(row as i64),
            );
            for chunk in 0..width {
                let reduced_cost = dual + zero.load(&duals[chunk]) - zero.load(&weights[chunk]);
                let (distance, known) = (
                    reduced_cost.saturating_add(so_far),
                    zero.load(&distances[chunk]),
                );
                parents[chunk] =
                    V::select(distance.below(known), parent, zero.load(&parents[chunk])).store();
                distances[chunk] = distance.min(known).store();
            }
            let mut found = Self::nearest(distances, so_far, vacant, unreached);
            if found.is_none() {
                let mut least = far;
                for chunk in 0..width {
                    least = least.min(V::select(
                        zero.mask(unreached[chunk]),
                        zero.load(&distances[chunk]),
                        far,
                    ));
                }
                length = least.least();
                found = Self::nearest(distances, zero.splat(length), vacant, unreached);
            }
            match found {
                Some((column, true)) if length <= margin => break column,
                Some((column, false)) if length <= margin => row = self.row_of[column].into(),
                _ => return length,
            }
        };
        self.row_duals[root] -= length;
        for chunk in 0..width {
            let (gains, dual) = (
                zero.splat(length) - zero.load(&distances[chunk]),
                zero.load(&duals[chunk]),
            );
            let free = dual.below(zero.splat(4 * P::HEAVIEST));
            let mut nearer = V::bits(zero.below(gains)) & V::bits(free);
            duals[chunk] = V::select(zero.mask(nearer), dual + gains, dual).store();
            let gains = gains.store();
            while nearer != 0 {
                let column = chunk * P::LEN + nearer.trailing_zeros() as usize;
                self.row_duals[usize::from(self.row_of[column])] -= gains.get(column);
                nearer &= nearer - 1;
            }
            vacant[chunk] &= !(u64::from(end / P::LEN == chunk) << (end % P::LEN));
        }
        let mut column = end as u16;
        while column != UNASSIGNED {
            let row = lane(parents, column.into()) as usize;
            self.row_of[usize::from(column)] = row as u16;
            column = core::mem::replace(&mut self.column_of[row], column);
        }
        length
    }

    /// Takes an unreached column at `length`, and tells whether it is vacant. Vacant ones go first.
    #[inline(always)]
    fn nearest(
        distances: &[P],
        length: V,
        vacant: &[u64],
        unreached: &mut [u64],
    ) -> Option<(usize, bool)> {
        for chunk in 0..distances.len() {
            let ends = V::bits(length.load(&distances[chunk]).equals(length)) & vacant[chunk];
            if ends != 0 {
                return Some((chunk * P::LEN + ends.trailing_zeros() as usize, true));
            }
        }
        for chunk in 0..distances.len() {
            let ties = V::bits(length.load(&distances[chunk]).equals(length)) & unreached[chunk];
            if ties != 0 {
                unreached[chunk] ^= ties & ties.wrapping_neg();
                return Some((chunk * P::LEN + ties.trailing_zeros() as usize, false));
            }
        }
        None
    }
}
