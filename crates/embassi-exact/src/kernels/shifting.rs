//! Ascent: moving shares in a way that does not weaken the bound.
//!
//! If forcing a share would cost the bound `loss`, and a matching at its pair holds at most `d`
//! shares, then each can grow by `loss / d` for free. The two ends of a link even out that room.

use embassi_core::Budget;

use super::Stopped;
use super::columns::reciprocal;
use super::engine::Engine;
use super::lanes::{Lanes, vectorised};
use super::matching::Hard;
use super::shares::Shift;

struct Ascent<'a, V> {
    column_reciprocals: &'a [V],
    row_reciprocals: [V; 2],
}

impl<V: Lanes> Shift<V> for Ascent<'_, V> {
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
        (loss.min(loss.splat(V::MAX / 16))
            * self.row_reciprocals[end].max(self.column_reciprocals[chunk]))
            >> 4
    }

    #[inline(always)]
    fn step(&mut self, _: usize, surplus: V) -> V {
        surplus >> 1
    }
}

impl<V: Lanes> Engine<V> {
    pub fn ascend_shares(&mut self, budget: &Budget) -> Result<(), Stopped> {
        self.prepare_shares(budget)?;
        let reciprocals = core::mem::take(&mut self.columns.reciprocals);
        let outcome = vectorised!(self.zero, {
            self.match_links::<true>(Hard);
            let mut rule = Ascent {
                column_reciprocals: &reciprocals,
                row_reciprocals: [self.zero; 2],
            };
            self.shift_shares(&mut rule, self.margin, budget)
        });
        self.columns.reciprocals = reciprocals;
        outcome
    }
}
