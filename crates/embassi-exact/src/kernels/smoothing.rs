//! The smooth stand-in for the assignment: normalising rows and columns in turn, as Sinkhorn does.

use super::assignment::centre;
use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::maximum::{Max, Soft, Softness};
use super::packed::Matrix;

/// Sets the duals so that each row and then each column has a smooth maximum of zero, and writes
/// the reduced costs under them.
pub(crate) struct Normalise<'a, P> {
    pub rows: &'a [u16],
    pub free_columns: &'a [P],
    pub base: &'a Matrix<P>,
    pub weights: &'a Matrix<P>,
    /// The weights that the assignment would get.
    pub floored: &'a Matrix<P>,
    pub softness: Softness,
    pub row_duals: &'a mut [i64],
    pub column_duals: &'a mut [P],
    /// The lanes' maximum for a dead cell, and at most the heaviest weight for a live one.
    pub reduced_costs: &'a mut Matrix<P>,
    /// Room for a row.
    pub memory: &'a mut [P],
}

impl<P: Precision> Kernel<P> for Normalise<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        let (soft, duals) = (Soft::new(zero, self.softness), self.column_duals);
        let width = duals.len();
        let needed = &mut self.memory[..width];
        centre(zero, duals, self.free_columns);
        needed.fill(zero.splat(-4 * P::HEAVIEST).store());
        for &row in self.rows {
            let weights = &self.floored.row(row.into())[..width];
            let mut best = zero.load(&weights[0]) - zero.load(&duals[0]);
            for chunk in 1..width {
                best = soft.of(best, zero.load(&weights[chunk]) - zero.load(&duals[chunk]));
            }
            let dual = soft.across(best);
            self.row_duals[usize::from(row)] = dual.store().get(0);
            for (needed, weights) in needed.iter_mut().zip(weights) {
                *needed = soft
                    .of(zero.load(needed), zero.load(weights) - dual)
                    .store();
            }
        }
        duals.copy_from_slice(needed);
        for &row in self.rows {
            let dual = zero.splat(self.row_duals[usize::from(row)]);
            for (chunk, column_dual) in duals.iter().enumerate() {
                let at = (usize::from(row), chunk);
                // A live cell must not look dead, whatever the arithmetic above did.
                let cost = (dual + zero.load(column_dual) - zero.load(&self.weights[at]))
                    .max(zero)
                    .min(zero.splat(P::HEAVIEST));
                let is_live = zero.splat(P::DEAD).below(zero.load(&self.base[at]));
                self.reduced_costs[at] = V::select(is_live, cost, zero.splat(P::MAX)).store();
            }
        }
    }
}
