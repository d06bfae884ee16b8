//! The heaviest assignment of free rows to free columns, by shortest augmenting paths.
//!
//! Each row and column has a dual, and the two duals of a pair always cover its weight. Their sum
//! is therefore a bound at every moment, and the solver stops as soon as it is low enough. All
//! weights are finite, so the columns' duals stay within twice the range of the weights.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::Stopped;
use super::lanes::{Lanes, bits_before, lane};

pub(super) const UNASSIGNED: u16 = u16::MAX;
/// From this many vectors in a row, one assignment is long enough to watch the clock during it.
const SLOW_WIDTH: usize = 8;

/// The part of an assignment that the next one starts from.
#[derive(Clone)]
pub(super) struct Assignment<V> {
    pub column_of: Vec<u16>,
    pub column_duals: Vec<V>,
    /// All ones in the lanes of free columns, and zero elsewhere.
    pub free_columns: Vec<V>,
}

impl<V: Lanes> Assignment<V> {
    pub fn new() -> Self {
        Self {
            column_of: Vec::new(),
            column_duals: Vec::new(),
            free_columns: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn reset(&mut self, zero: V, size: usize) {
        self.column_of.clear();
        self.column_of.resize(size, UNASSIGNED);
        self.column_duals.clear();
        self.free_columns.clear();
        for chunk in 0..size.div_ceil(V::LEN) {
            self.column_duals.push(zero);
            self.free_columns.push(V::select(
                zero.mask(bits_before::<V>(size, chunk)),
                zero.splat(-1),
                zero,
            ));
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.column_of.clone_from(&other.column_of);
        self.column_duals.clone_from(&other.column_duals);
        self.free_columns.clone_from(&other.free_columns);
    }
}

/// Shifts the duals of the free columns to start at zero, caps them at the range of the weights,
/// and puts those of the other columns too high for any row to choose.
#[inline(always)]
pub(super) fn centre<V: Lanes>(duals: &mut [V], free: &[V]) {
    let zero = free[0].splat(0);
    let (range, closed) = (zero.splat(2 * V::HEAVIEST), zero.splat(4 * V::HEAVIEST));
    let mut least = zero.splat(V::MAX);
    for (&dual, &free) in duals.iter().zip(free) {
        least = least.min(V::select(free.below(zero), dual, least));
    }
    let least = zero.splat(least.least());
    for (dual, &free) in duals.iter_mut().zip(free) {
        *dual = V::select(free.below(zero), (*dual - least).min(range), closed);
    }
}

#[derive(Clone)]
pub(super) struct Solver<V> {
    /// By row. They are valid after a solve that reached its target.
    pub row_duals: Vec<i64>,
    row_of: Vec<u16>,
    waiting: Vec<u16>,
    vectors: Vec<V>,
    bits: Vec<u64>,
}

impl<V: Lanes> Solver<V> {
    pub fn new() -> Self {
        Self {
            row_duals: Vec::new(),
            row_of: Vec::new(),
            waiting: Vec::new(),
            vectors: Vec::new(),
            bits: Vec::new(),
        }
    }

    /// Returns the greatest total weight, or any bound on it that is below `target`.
    #[inline(always)]
    pub fn solve(
        &mut self,
        weights: &[V],
        rows: &[u16],
        assignment: &mut Assignment<V>,
        target: i128,
        budget: &Budget,
    ) -> Result<i128, Stopped> {
        if rows.is_empty() {
            return Ok(0);
        }
        self.row_duals.resize(assignment.column_of.len(), 0);
        self.row_of.resize(assignment.column_of.len(), UNASSIGNED);
        self.waiting.resize(rows.len() + 1, 0);
        let Assignment {
            column_of,
            column_duals,
            free_columns,
        } = assignment;
        let mut run = Run {
            weights,
            rows,
            column_of,
            row_of: &mut self.row_of,
            row_duals: &mut self.row_duals,
            waiting: &mut self.waiting,
            target,
            budget,
        };
        let (width, any) = (free_columns.len(), free_columns[0]);
        // With the width a constant, the working vectors stay in registers.
        match width {
            1 if V::IS_NARROW => run.solve(column_duals, free_columns, &mut [any; 3], &mut [0; 2]),
            2 if V::IS_NARROW => run.solve(column_duals, free_columns, &mut [any; 6], &mut [0; 4]),
            3 if V::IS_NARROW => run.solve(column_duals, free_columns, &mut [any; 9], &mut [0; 6]),
            _ => {
                self.vectors.resize(3 * width, any);
                self.bits.resize(2 * width, 0);
                run.solve(
                    column_duals,
                    free_columns,
                    &mut self.vectors,
                    &mut self.bits,
                )
            }
        }
    }
}

/// One call of the solver.
struct Run<'a, V> {
    weights: &'a [V],
    rows: &'a [u16],
    column_of: &'a mut [u16],
    row_of: &'a mut [u16],
    row_duals: &'a mut [i64],
    waiting: &'a mut [u16],
    target: i128,
    budget: &'a Budget,
}

#[allow(
    clippy::needless_range_loop,
    reason = "several rows of vectors are walked in step"
)]
impl<V: Lanes> Run<'_, V> {
    #[inline(always)]
    fn solve(
        &mut self,
        kept_duals: &mut [V],
        free: &[V],
        vectors: &mut [V],
        bits: &mut [u64],
    ) -> Result<i128, Stopped> {
        let width = bits.len() / 2;
        let (kept_duals, free) = (&mut kept_duals[..width], &free[..width]);
        let (duals, vectors) = vectors.split_at_mut(width);
        let (distances, parents) = vectors.split_at_mut(width);
        let (vacant, unreached) = bits.split_at_mut(width);
        duals.copy_from_slice(kept_duals);
        let mut bound = self.reduce(duals, free, distances);
        if bound >= self.target {
            for chunk in 0..width {
                vacant[chunk] = V::bits(free[chunk].below(free[0].splat(0)));
            }
            for next in 0..self.assign_tight_pairs(duals, vacant) {
                if width >= SLOW_WIDTH {
                    Stopped::check(self.budget)?;
                }
                for chunk in 0..width {
                    unreached[chunk] = V::bits(free[chunk].below(free[0].splat(0)));
                }
                let spare = (bound - self.target).min(V::MAX.into()) as i64;
                let root = self.waiting[next].into();
                bound -= i128::from(
                    self.augment(root, spare, duals, distances, parents, vacant, unreached),
                );
                if bound < self.target {
                    break;
                }
            }
        }
        kept_duals.copy_from_slice(duals);
        Ok(bound)
    }

    /// Makes the duals feasible, with a tight pair in every row and column, and returns their sum.
    #[inline(always)]
    fn reduce(&mut self, duals: &mut [V], free: &[V], needed: &mut [V]) -> i128 {
        let (width, zero) = (duals.len(), free[0].splat(0));
        centre(duals, free);
        needed.fill(zero.splat(-V::MAX));
        let mut bound = 0;
        for &row in self.rows {
            let weights = &self.weights[usize::from(row) * width..][..width];
            let mut best = weights[0] - duals[0];
            for chunk in 1..width {
                best = best.max(weights[chunk] - duals[chunk]);
            }
            let dual = best.greatest();
            self.row_duals[usize::from(row)] = dual;
            bound += i128::from(dual);
            for chunk in 0..width {
                needed[chunk] = needed[chunk].max(weights[chunk] - zero.splat(dual));
            }
        }
        for chunk in 0..width {
            duals[chunk] = V::select(free[chunk].below(zero), needed[chunk], duals[chunk]);
            bound += (needed[chunk] & free[chunk]).sum();
        }
        bound
    }

    /// Keeps the old pairs that are still tight, adds others greedily, and returns how many rows wait.
    #[inline(always)]
    fn assign_tight_pairs(&mut self, duals: &[V], vacant: &mut [u64]) -> usize {
        let width = duals.len();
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
            let dual = duals[0].splat(self.row_duals[index]);
            let mut kept = 0;
            for chunk in 0..width {
                let old = u64::from(column / V::LEN == chunk) << (column % V::LEN);
                let tight =
                    V::bits((weights[chunk] - duals[chunk]).equals(dual)) & old & vacant[chunk];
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
            let dual = duals[0].splat(self.row_duals[usize::from(row)]);
            for chunk in 0..width {
                let tight = V::bits((weights[chunk] - duals[chunk]).equals(dual)) & vacant[chunk];
                if tight != 0 {
                    vacant[chunk] ^= tight & tight.wrapping_neg();
                    let column = chunk * V::LEN + tight.trailing_zeros() as usize;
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
    /// Once that must exceed `spare`, it returns the length so far and changes nothing.
    #[allow(
        clippy::too_many_arguments,
        reason = "separate slices keep their constant lengths"
    )]
    #[inline(always)]
    fn augment(
        &mut self,
        root: usize,
        spare: i64,
        duals: &mut [V],
        distances: &mut [V],
        parents: &mut [V],
        vacant: &mut [u64],
        unreached: &mut [u64],
    ) -> i64 {
        let (width, zero) = (duals.len(), duals[0].splat(0));
        let far = zero.splat(V::MAX);
        distances.fill(far);
        let (mut row, mut length) = (root, 0);
        let end = loop {
            let weights = &self.weights[row * width..][..width];
            let (dual, so_far, parent) = (
                zero.splat(self.row_duals[row]),
                zero.splat(length),
                zero.splat(row as i64),
            );
            for chunk in 0..width {
                let distance = (dual + duals[chunk] - weights[chunk]).saturating_add(so_far);
                parents[chunk] =
                    V::select(distance.below(distances[chunk]), parent, parents[chunk]);
                distances[chunk] = distance.min(distances[chunk]);
            }
            let mut found = Self::nearest(distances, so_far, vacant, unreached);
            if found.is_none() {
                let mut least = far;
                for chunk in 0..width {
                    least = least.min(V::select(
                        zero.mask(unreached[chunk]),
                        distances[chunk],
                        far,
                    ));
                }
                length = least.least();
                found = Self::nearest(distances, zero.splat(length), vacant, unreached);
            }
            match found {
                Some((column, true)) if length <= spare => break column,
                Some((column, false)) if length <= spare => row = self.row_of[column].into(),
                _ => return length,
            }
        };
        self.row_duals[root] -= length;
        for chunk in 0..width {
            let gains = zero.splat(length) - distances[chunk];
            let free = duals[chunk].below(zero.splat(4 * V::HEAVIEST));
            let mut nearer = V::bits(zero.below(gains)) & V::bits(free);
            duals[chunk] = V::select(zero.mask(nearer), duals[chunk] + gains, duals[chunk]);
            while nearer != 0 {
                let column = chunk * V::LEN + nearer.trailing_zeros() as usize;
                self.row_duals[usize::from(self.row_of[column])] -= gains.get(column);
                nearer &= nearer - 1;
            }
            vacant[chunk] &= !(u64::from(end / V::LEN == chunk) << (end % V::LEN));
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
        distances: &[V],
        length: V,
        vacant: &[u64],
        unreached: &mut [u64],
    ) -> Option<(usize, bool)> {
        for chunk in 0..distances.len() {
            let ends = V::bits(distances[chunk].equals(length)) & vacant[chunk];
            if ends != 0 {
                return Some((chunk * V::LEN + ends.trailing_zeros() as usize, true));
            }
        }
        for chunk in 0..distances.len() {
            let ties = V::bits(distances[chunk].equals(length)) & unreached[chunk];
            if ties != 0 {
                unreached[chunk] ^= ties & ties.wrapping_neg();
                return Some((chunk * V::LEN + ties.trailing_zeros() as usize, false));
            }
        }
        None
    }
}
