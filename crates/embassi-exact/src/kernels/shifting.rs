//! Moving shares between the ends of each link. Any move is valid, since it is clamped to the profit.

use embassi_core::Budget;

use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::packed::{Matrix, Packed};
use super::slots::{Slots, reciprocal};
use super::splitting::{LinkRows, Split};
use crate::stop::Stopped;
use crate::tuning::clock::SHARES_WIDTH;
use crate::tuning::effort::GRADIENT_RATE;

/// What every way to move shares needs.
pub(crate) struct Shift<'a, P> {
    pub slots: &'a Slots<P>,
    pub row_is_free: &'a [bool],
    /// How many free links each row has.
    pub degrees: &'a [u16],
    /// Forcing a share costs the bound the reduced cost of its cell, plus its loss within that cell.
    pub reduced_costs: &'a Matrix<P>,
    pub losses: &'a [P],
    pub split: &'a mut Split<P>,
    pub budget: &'a Budget,
    /// Room for two rows of slots.
    pub memory: &'a mut [P],
}

/// Moves shares in a way that does not weaken the bound, and eliminates each way to lay a link that
/// would cost the bound more than `margin`.
///
/// If forcing a share would cost the bound `loss`, and a matching at its cell holds at most `d`
/// shares, then each can grow by `loss / d` for free. The two ends of a link even out that room.
pub(crate) struct Ascend<'a, P> {
    pub shift: Shift<'a, P>,
    pub margin: i64,
}

impl<P: Precision> Kernel<P> for Ascend<'_, P> {
    type Output = Result<(), Stopped>;

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) -> Self::Output {
        let rule = Ascent {
            column_reciprocals: &self.shift.slots.reciprocals,
            row_reciprocals: [zero; 2],
        };
        self.shift.apply(zero, rule, self.margin)
    }
}

/// Moves shares along the gradient of the smoothed bound, with momentum. Smoothed costs prove
/// nothing, so it eliminates only the ways to lay a link that need a dead cell.
pub(crate) struct FollowGradient<'a, P> {
    pub shift: Shift<'a, P>,
    /// Four times the last stride of each share, laid out like the profits.
    pub momenta: &'a mut [P],
}

impl<P: Precision> Kernel<P> for FollowGradient<'_, P> {
    type Output = Result<(), Stopped>;

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) -> Self::Output {
        self.shift.apply(
            zero,
            Gradient {
                momenta: self.momenta,
                gain: zero,
            },
            P::MAX - 1,
        )
    }
}

/// A way to move shares.
trait Rule<V> {
    /// Starts on a link whose ends have these numbers of free links.
    fn begin(&mut self, degrees: [usize; 2]);
    /// How much room one end has for a larger share, given what using it would cost. Not negative.
    fn room(&self, end: usize, chunk: usize, loss: V) -> V;
    /// The change to the first end's share, given how much more room it has than the second.
    fn stride(&mut self, vector: usize, surplus: V) -> V;
}

struct Ascent<'a, V: Lanes> {
    column_reciprocals: &'a [V::Packed],
    row_reciprocals: [V; 2],
}

impl<V: Lanes> Rule<V> for Ascent<'_, V> {
    #[inline(always)]
    fn begin(&mut self, degrees: [usize; 2]) {
        let any = self.row_reciprocals[0];
        self.row_reciprocals = [
            any.splat(reciprocal(degrees[0])),
            any.splat(reciprocal(degrees[1])),
        ];
    }

    #[inline(always)]
    fn room(&self, end: usize, chunk: usize, loss: V) -> V {
        let reciprocal = self.row_reciprocals[end].max(loss.load(&self.column_reciprocals[chunk]));
        (loss.min(loss.splat(V::Packed::MAX / 16)) * reciprocal) >> 4
    }

    #[inline(always)]
    fn stride(&mut self, _: usize, surplus: V) -> V {
        surplus >> 1
    }
}

/// Both ends share one divisor: with one each, the shares would settle at the wrong point.
struct Gradient<'a, V: Lanes> {
    momenta: &'a mut [V::Packed],
    /// 16 times the stride for each unit of surplus.
    gain: V,
}

impl<V: Lanes> Rule<V> for Gradient<'_, V> {
    #[inline(always)]
    fn begin(&mut self, degrees: [usize; 2]) {
        let divisor = (degrees[0] + degrees[1]).min(8);
        self.gain = self
            .gain
            .splat(((GRADIENT_RATE + divisor / 2) / divisor) as i64);
    }

    #[inline(always)]
    fn room(&self, _: usize, _: usize, loss: V) -> V {
        loss
    }

    #[inline(always)]
    fn stride(&mut self, vector: usize, surplus: V) -> V {
        let limit = surplus.splat(V::Packed::MAX / 32);
        let push = (surplus.min(limit).max(surplus.splat(0) - limit) * self.gain) >> 2;
        // A stride keeps 11/16 of the one before.
        let momentum = surplus.load(&self.momenta[vector]);
        let momentum = momentum - (momentum >> 2) - (momentum >> 4) + push;
        self.momenta[vector] = momentum.store();
        (momentum + surplus.splat(2)) >> 2
    }
}

impl<P: Packed> Shift<'_, P> {
    #[inline(always)]
    fn apply<V: Lanes<Packed = P>>(
        mut self,
        zero: V,
        rule: impl Rule<V>,
        margin: i64,
    ) -> Result<(), Stopped> {
        let memory = core::mem::take(&mut self.memory);
        // With the width a constant, a link's rows stay in registers, if those are wide enough.
        let is_unrolled = V::IS_UNROLLED && V::REGISTER == 64;
        match self.slots.width() {
            3 if is_unrolled => self.shift_links(zero, rule, margin, &mut [P::ZERO; 6]),
            4 if is_unrolled => self.shift_links(zero, rule, margin, &mut [P::ZERO; 8]),
            6 if is_unrolled => self.shift_links(zero, rule, margin, &mut [P::ZERO; 12]),
            width => self.shift_links(zero, rule, margin, &mut memory[..2 * width]),
        }
    }

    #[inline(always)]
    fn shift_links<V: Lanes<Packed = P>>(
        self,
        zero: V,
        mut rule: impl Rule<V>,
        margin: i64,
        rows: &mut [P],
    ) -> Result<(), Stopped> {
        let width = rows.len() / 2;
        let (outgoing, incoming) = rows.split_at_mut(width);
        let (margin, dead) = (zero.splat(margin), zero.splat(-1));
        let (chunk_of, mirror) = (&self.slots.chunk_of[..width], &self.slots.mirror);
        for link in 0..self.split.links.len() {
            if !self.split.links[link].is_free(self.row_is_free) {
                continue;
            }
            if width >= SHARES_WIDTH {
                Stopped::check(self.budget)?;
            }
            let ends = self.split.links[link].ends.map(usize::from);
            rule.begin([self.degrees[ends[0]].into(), self.degrees[ends[1]].into()]);
            let LinkRows { profits, near, far } = self.split.rows(link, width);
            let (near_losses, far_losses) =
                self.losses[2 * link * width..][..2 * width].split_at(width);
            let (near_costs, far_costs) = (
                self.reduced_costs.row(ends[0]),
                self.reduced_costs.row(ends[1]),
            );
            for vector in 0..width {
                let chunk = chunk_of[vector] as usize;
                let loss = zero
                    .load(&far_costs[chunk])
                    .saturating_add(zero.load(&far_losses[vector]).max(zero));
                outgoing[vector] =
                    V::select(margin.below(loss), dead, rule.room(1, chunk, loss)).store();
            }
            mirror.reflect(zero, outgoing, incoming);
            for vector in 0..width {
                let (chunk, far_room) = (chunk_of[vector] as usize, zero.load(&incoming[vector]));
                let loss = zero
                    .load(&near_costs[chunk])
                    .saturating_add(zero.load(&near_losses[vector]).max(zero));
                let room = V::select(margin.below(loss), dead, rule.room(0, chunk, loss));
                let profit = V::select(
                    (room | far_room).below(zero),
                    zero,
                    zero.load(&profits[vector]),
                );
                let stride = rule.stride(link * width + vector, room - far_room);
                let share = (zero.load(&near[vector]) + stride).max(zero).min(profit);
                (profits[vector], near[vector]) = (profit.store(), share.store());
                outgoing[vector] = (profit - share).store();
            }
            mirror.reflect(zero, outgoing, far);
        }
        Ok(())
    }
}
