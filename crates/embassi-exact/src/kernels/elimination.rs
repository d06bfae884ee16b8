//! Reduced-cost fixing: a cell whose reduced cost exceeds the margin is in no solution.

use alloc::vec::Vec;

use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::packed::Matrix;
use crate::model::Cell;

/// Kills those cells and returns how many live, or `None` if a row that must be mapped has none.
pub(crate) struct Eliminate<'a, P> {
    pub rows: &'a [u16],
    pub weights: &'a Matrix<P>,
    pub row_duals: &'a [i64],
    pub column_duals: &'a [P],
    pub margin: i64,
    pub base: &'a mut Matrix<P>,
    /// The lanes' maximum for a dead cell.
    pub reduced_costs: &'a mut Matrix<P>,
    /// If every row must be mapped, this gets each cell that is the last of its row.
    pub forced: Option<&'a mut Vec<Cell>>,
}

impl<P: Precision> Kernel<P> for Eliminate<'_, P> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(mut self, zero: V) -> Option<usize> {
        let (dead, never) = (zero.splat(P::DEAD), zero.splat(P::MAX));
        let (margin, cap) = (zero.splat(self.margin), zero.splat(5 * P::HEAVIEST));
        let (duals, width) = (self.column_duals, self.column_duals.len());
        let mut total = 0;
        for &row in self.rows {
            let dual = zero.splat(self.row_duals[usize::from(row)]);
            let bases = &mut self.base.row_mut(row.into())[..width];
            let costs = &mut self.reduced_costs.row_mut(row.into())[..width];
            let weights = &self.weights.row(row.into())[..width];
            let (mut count, mut column) = (0, 0);
            for chunk in 0..width {
                let cost = (dual + zero.load(&duals[chunk]) - zero.load(&weights[chunk])).min(cap);
                let base = V::select(margin.below(cost), dead, zero.load(&bases[chunk]));
                bases[chunk] = base.store();
                costs[chunk] = V::select(dead.below(base), cost, never).store();
                let live = V::bits(dead.below(base));
                count += live.count_ones() as usize;
                column = if live == 0 {
                    column
                } else {
                    chunk * P::LEN + live.trailing_zeros() as usize
                };
            }
            total += count;
            if count <= 1
                && let Some(forced) = &mut self.forced
            {
                if count == 0 {
                    return None;
                }
                forced.push(Cell {
                    row,
                    column: column as u16,
                });
            }
        }
        Some(total)
    }
}

/// Lists for each row how far its live cells' reduced costs lie below `near` in all, or `None` if
/// it has no live cell.
pub(crate) struct Tightness<'a, P> {
    pub rows: &'a [u16],
    pub reduced_costs: &'a Matrix<P>,
    pub near: i64,
    pub sums: &'a mut Vec<Option<f32>>,
}

impl<P: Precision> Kernel<P> for Tightness<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        self.sums.clear();
        for &row in self.rows {
            let (mut live, mut tightness) = (0, zero);
            for costs in self.reduced_costs.row(row.into()) {
                let costs = zero.load(costs);
                let is_live = costs.below(zero.splat(P::MAX));
                live |= V::bits(is_live);
                let closeness = (zero.splat(self.near) - costs).max(zero);
                tightness = tightness.saturating_add(V::select(is_live, closeness, zero));
            }
            let sum = tightness.sum() as f32;
            self.sums.push((live != 0).then_some(sum));
        }
    }
}
