//! Smoothing: moving shares past the corners where the ascent stalls.
//!
//! Every maximum is rounded off, the assignment is replaced by normalising rows and columns in
//! turn, and shares follow the gradient with momentum. This only proposes shares. The exact
//! evaluation that follows proves the bound.

use embassi_core::Budget;

use super::Stopped;
use super::assignment::centre;
use super::buffers::{grow, make_room};
use super::engine::Engine;
use super::lanes::{Lanes, vectorised};
use super::matching::Max;
use super::shares::Shift;

/// `max(a, b) + max(0, w - |a - b|)² / 4w`, for a width `w` that is a power of two.
#[derive(Clone, Copy)]
struct Soft<V> {
    width: V,
    /// The division is split in two, so that the square does not overflow.
    before: u32,
    after: u32,
}

impl<V: Lanes> Soft<V> {
    #[inline(always)]
    fn new(zero: V, width: i64) -> Self {
        let power = width.clamp(2, V::MAX / 256 + 1).ilog2();
        let before = power.saturating_sub(7);
        Self {
            width: zero.splat(1 << power),
            before,
            after: power + 2 - before,
        }
    }

    /// The smooth maximum of all lanes, in every lane.
    #[inline(always)]
    fn across(self, mut lanes: V) -> V {
        if V::LEN > 16 {
            lanes = self.of(lanes, lanes.butterfly::<16>());
        }
        if V::LEN > 8 {
            lanes = self.of(lanes, lanes.butterfly::<8>());
        }
        lanes = self.of(lanes, lanes.butterfly::<4>());
        lanes = self.of(lanes, lanes.butterfly::<2>());
        self.of(lanes, lanes.butterfly::<1>())
    }
}

impl<V: Lanes> Max<V> for Soft<V> {
    #[inline(always)]
    fn of(self, one: V, other: V) -> V {
        let greater = one.max(other);
        let overlap = (one.min(other) + self.width).max(greater) - greater;
        let coarse = if V::IS_NARROW {
            overlap
        } else {
            overlap >> self.before
        };
        greater + ((overlap * coarse) >> self.after)
    }
}

/// 16 times the step for each unit of surplus, before dividing by the two degrees.
const RATE: usize = 36;

/// Both ends share one divisor: with one each, the shares would settle at the wrong point.
struct Gradient<'a, V> {
    /// Four times the last step of each share.
    momenta: &'a mut [V],
    /// 16 times the step for each unit of surplus.
    gain: V,
}

impl<V: Lanes> Shift<V> for Gradient<'_, V> {
    #[inline(always)]
    fn begin(&mut self, degrees: [usize; 2]) {
        let divisor = (degrees[0] + degrees[1]).min(8);
        self.gain = self.gain.splat(((RATE + divisor / 2) / divisor) as i64);
    }

    #[inline(always)]
    fn room(&self, _: usize, _: usize, loss: V) -> V {
        loss
    }

    #[inline(always)]
    fn step(&mut self, vector: usize, surplus: V) -> V {
        let limit = surplus.splat(V::MAX / 32);
        let push = (surplus.min(limit).max(surplus.splat(0) - limit) * self.gain) >> 2;
        // A step keeps 11/16 of the one before.
        let momentum = self.momenta[vector];
        let momentum = momentum - (momentum >> 2) - (momentum >> 4) + push;
        self.momenta[vector] = momentum;
        (momentum + surplus.splat(2)) >> 2
    }
}

impl<V: Lanes> Engine<V> {
    pub fn smooth_shares(
        &mut self,
        level: u32,
        rounds: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let link = self.link_scaled();
        let slots = self.prepare_shares(budget)?;
        if self.stars.rows.is_empty() {
            return Ok(());
        }
        self.momenta.clear();
        make_room(&mut self.momenta, slots, self.zero, budget)?;
        let mut momenta = core::mem::take(&mut self.momenta);
        let outcome = vectorised!(self.zero, {
            let soft = Soft::new(self.zero, (link / 2) >> level);
            let mut rule = Gradient {
                momenta: &mut momenta,
                gain: self.zero,
            };
            for _ in 0..rounds {
                if !budget.step() {
                    return Err(Stopped);
                }
                self.match_links::<true>(soft);
                self.normalise(soft);
                Stopped::check(budget)?;
                self.shift_shares(&mut rule, V::MAX - 1, budget)?;
            }
            Ok(())
        });
        self.momenta = momenta;
        outcome
    }

    /// Sets the duals so that each row and column has a smooth maximum of zero, and then the slacks.
    #[inline(always)]
    fn normalise(&mut self, soft: Soft<V>) {
        let (zero, width) = (self.zero, self.width);
        let is_floored = self.floor_weights();
        grow(&mut self.spare, width, zero);
        let (duals, free) = (
            &mut self.state.assignment.column_duals[..width],
            &self.state.assignment.free_columns,
        );
        let needed = &mut self.spare[..width];
        centre(duals, free);
        needed.fill(zero.splat(-4 * V::HEAVIEST));
        let weights = if is_floored {
            &self.slacks
        } else {
            &self.weights
        };
        for &row in &self.stars.rows {
            let weights = &weights[usize::from(row) * width..][..width];
            let mut best = weights[0] - duals[0];
            for chunk in 1..width {
                best = soft.of(best, weights[chunk] - duals[chunk]);
            }
            let dual = soft.across(best);
            self.solver.row_duals[usize::from(row)] = dual.get(0);
            for chunk in 0..width {
                needed[chunk] = soft.of(needed[chunk], weights[chunk] - dual);
            }
        }
        duals.copy_from_slice(needed);
        for &row in &self.stars.rows {
            let dual = zero.splat(self.solver.row_duals[usize::from(row)]);
            for (at, &column_dual) in (usize::from(row) * width..).zip(&*duals) {
                // A live pair must not look dead, whatever the arithmetic above did.
                let slack = (dual + column_dual - self.weights[at])
                    .max(zero)
                    .min(zero.splat(V::HEAVIEST));
                self.slacks[at] = V::select(
                    zero.splat(V::DEAD).below(self.state.base[at]),
                    slack,
                    zero.splat(V::MAX),
                );
            }
        }
    }
}
