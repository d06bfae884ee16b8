//! Shortest augmenting paths on a square matrix, after Jonker and Volgenant.
//!
//! A column's *key* holds its distance in the high bits and a *tag* in the low ones: whether it is
//! assigned, then its number. One vector minimum thus finds the nearest column, prefers a free one,
//! and breaks the remaining ties alike on every processor.

// The kernel must be inlined into the caller that enables the processor's instructions.
#![allow(clippy::inline_always)]

use alloc::vec::Vec;

use fearless_simd::{SimdIntElement, i32x8, i64x8, prelude::*};
use num_traits::PrimInt;

use super::SolveOptions;

pub(super) const LANES: usize = 8;
const FREE: u32 = u32::MAX;

/// The integer in a vector lane.
pub(super) trait Lane: PrimInt + SimdIntElement + Into<i64> {
    /// [`LANES`] of them.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    fn narrow(value: i64) -> Self;
}

impl Lane for i32 {
    type Vector<S: Simd> = i32x8<S>;

    #[inline(always)]
    fn narrow(value: i64) -> Self {
        value as Self
    }
}

impl Lane for i64 {
    type Vector<S: Simd> = i64x8<S>;

    #[inline(always)]
    fn narrow(value: i64) -> Self {
        value
    }
}

/// A partial matching on tight entries, with feasible duals.
#[derive(Clone, Debug, Default)]
pub(super) struct Matching {
    pub column_of: Vec<u32>,
    row_of: Vec<u32>,
    pub row_duals: Vec<i64>,
    pub column_duals: Vec<i64>,
    /// The sum of all duals: a lower bound throughout, and the optimum at the end.
    pub dual_value: i64,
}

impl Matching {
    pub fn reset(&mut self, size: usize, magnitude: i64, warm: Option<&[i64]>) {
        refill(&mut self.column_of, size, FREE);
        refill(&mut self.row_of, size, FREE);
        refill(&mut self.row_duals, size, 0);
        refill(&mut self.column_duals, size, 0);
        if let Some(warm) = warm {
            // Optimal duals differ by at most the costs' range. Clamping to it rules out overflow.
            let given = |column| warm.get(column).copied().unwrap_or(0);
            let top = (0..size).map(given).max().unwrap_or(0);
            for (column, dual) in self.column_duals.iter_mut().enumerate() {
                *dual = given(column).saturating_sub(top).max(-2 * magnitude);
            }
        }
    }

    fn assign(&mut self, row: usize, column: usize) -> u32 {
        self.row_of[column] = row as u32;
        core::mem::replace(&mut self.column_of[row], column as u32)
    }
}

/// The arrays that the vector loops read, all padded to whole vectors.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace<L> {
    /// The costs, shifted past the tags.
    costs: Vec<L>,
    /// Each column's tag minus its shifted dual.
    offsets: Vec<L>,
    keys: Vec<L>,
    /// The row from which each column was reached.
    sources: Vec<L>,
    /// The greatest value for settled columns and padding, and the least for the others.
    floors: Vec<L>,
    settled: Vec<u32>,
    tag_bits: u32,
}

fn tag_bits(size: usize) -> u32 {
    usize::BITS - size.leading_zeros() + 1
}

fn refill<T: Copy>(vector: &mut Vec<T>, len: usize, value: T) {
    vector.clear();
    vector.resize(len, value);
}

impl<L: Lane> Workspace<L> {
    /// A free column keeps its first dual, and that holds every other dual and every distance
    /// within a few times the greatest cost. No sum reaches 16 times it.
    pub fn max_cost(size: usize) -> i64 {
        let greatest: i64 = L::max_value().into();
        greatest.checked_shr(tag_bits(size) + 4).unwrap_or(0)
    }

    /// Completes `matching`, or returns false if `options` stop it.
    #[inline(always)]
    pub fn solve<S: Simd>(
        &mut self,
        simd: S,
        costs: &[i64],
        matching: &mut Matching,
        options: SolveOptions<'_>,
    ) -> bool {
        let size = matching.row_of.len();
        let stride = size.next_multiple_of(LANES);
        let bits = tag_bits(size);
        self.tag_bits = bits;
        self.costs.clear();
        self.costs
            .extend(costs.iter().map(|&cost| L::narrow(cost << bits)));
        refill(&mut self.offsets, stride, L::zero());
        refill(&mut self.keys, stride, L::max_value());
        refill(&mut self.sources, stride, L::zero());
        refill(&mut self.floors, stride, L::max_value());
        self.floors[..size].fill(L::min_value());

        if options.column_duals.is_none() {
            self.reduce_columns(simd, matching);
        }
        self.reduce_rows(simd, matching);
        let cutoff = options.cutoff.unwrap_or(i64::MAX);
        for row in 0..size {
            if matching.column_of[row] == FREE {
                if matching.dual_value > cutoff || options.interrupt.is_some_and(|stop| stop()) {
                    return false;
                }
                self.augment(simd, matching, row);
            }
        }
        matching.dual_value <= cutoff
    }

    /// Gives each column its least cost as its dual.
    #[inline(always)]
    fn reduce_columns<S: Simd>(&mut self, simd: S, matching: &mut Matching) {
        for row in self.costs.chunks_exact(self.keys.len().max(1)) {
            for (least, costs) in self
                .keys
                .chunks_exact_mut(LANES)
                .zip(row.chunks_exact(LANES))
            {
                let lower =
                    L::Vector::from_slice(simd, least).min(L::Vector::from_slice(simd, costs));
                lower.store_slice(least);
            }
        }
        for (dual, &least) in matching.column_duals.iter_mut().zip(&self.keys) {
            *dual = least.into() >> self.tag_bits;
        }
    }

    /// Gives each row the greatest feasible dual, and a free tight column if there is one.
    #[inline(always)]
    fn reduce_rows<S: Simd>(&mut self, simd: S, matching: &mut Matching) {
        let size = matching.row_of.len();
        for column in 0..size {
            self.update_offset(matching, column);
        }
        for row in 0..size {
            self.keys.fill(L::max_value());
            let (dual, column) = self.relax(simd, row, 0);
            matching.row_duals[row] = dual;
            if matching.row_of[column] == FREE {
                matching.assign(row, column);
                self.update_offset(matching, column);
            }
        }
        matching.dual_value = matching
            .row_duals
            .iter()
            .chain(&matching.column_duals)
            .sum();
    }

    /// Assigns the free row `start` by Dijkstra's algorithm on the reduced costs.
    #[inline(always)]
    fn augment<S: Simd>(&mut self, simd: S, matching: &mut Matching, start: usize) {
        self.keys.fill(L::max_value());
        self.settled.clear();
        let (mut row, mut length) = (start, 0);
        let mut end;
        loop {
            (length, end) = self.relax(simd, row, length - matching.row_duals[row]);
            if matching.row_of[end] == FREE {
                break;
            }
            self.floors[end] = L::max_value();
            self.settled.push(end as u32);
            row = matching.row_of[end] as usize;
        }

        matching.row_duals[start] += length;
        matching.dual_value += length;
        for position in 0..self.settled.len() {
            let column = self.settled[position] as usize;
            let gap = length - (self.keys[column].into() >> self.tag_bits);
            matching.row_duals[matching.row_of[column] as usize] += gap;
            matching.column_duals[column] -= gap;
            self.floors[column] = L::min_value();
            self.update_offset(matching, column);
        }

        let mut column = end as u32;
        while column != FREE {
            let source: i64 = self.sources[column as usize].into();
            column = matching.assign(source as usize, column as usize);
        }
        self.update_offset(matching, end);
    }

    /// Offers every column the way through `row`, at `base` plus its cost less its dual. Returns the
    /// distance and the number of the nearest column that is not settled.
    #[inline(always)]
    fn relax<S: Simd>(&mut self, simd: S, row: usize, base: i64) -> (i64, usize) {
        let stride = self.keys.len();
        let base = L::Vector::splat(simd, L::narrow(base << self.tag_bits));
        let source = L::Vector::splat(simd, L::narrow(row as i64));
        let mut nearest = L::Vector::splat(simd, L::max_value());
        let read = (self.costs[row * stride..][..stride].chunks_exact(LANES))
            .zip(self.offsets.chunks_exact(LANES))
            .zip(self.floors.chunks_exact(LANES));
        let written = (self.keys.chunks_exact_mut(LANES)).zip(self.sources.chunks_exact_mut(LANES));
        for (((costs, offsets), floors), (keys, sources)) in read.zip(written) {
            let offered =
                base + L::Vector::from_slice(simd, costs) + L::Vector::from_slice(simd, offsets);
            let held = L::Vector::from_slice(simd, keys);
            let shorter = offered.simd_lt(held);
            shorter
                .select(source, L::Vector::from_slice(simd, sources))
                .store_slice(sources);
            let key = offered.min(held);
            key.store_slice(keys);
            nearest = nearest.min(key.max(L::Vector::from_slice(simd, floors)));
        }
        let key: i64 = nearest.reduce_min().into();
        let column = key & ((1 << (self.tag_bits - 1)) - 1);
        (key >> self.tag_bits, column as usize)
    }

    #[inline(always)]
    fn update_offset(&mut self, matching: &Matching, column: usize) {
        let assigned = i64::from(matching.row_of[column] != FREE) << (self.tag_bits - 1);
        let dual = matching.column_duals[column] << self.tag_bits;
        self.offsets[column] = L::narrow(assigned + column as i64 - dual);
    }
}
