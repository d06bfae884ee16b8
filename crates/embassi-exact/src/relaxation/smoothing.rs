//! Smoothing: moving shares past the corners where the ascent stalls.
//!
//! Every maximum is rounded off, the assignment is replaced by normalising rows and columns in
//! turn, and shares follow the gradient with momentum. This only proposes shares. The exact
//! evaluation that follows proves the bound.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::shares::Shares;
use crate::buffers::{grow, make_room};
use crate::kernels::{FollowGradient, Matrix, Normalise, Precision, Softness, WeighSmoothly};
#[cfg(debug_assertions)]
use crate::kernels::{Split, lane};
use crate::prepared::Instance;
use crate::state::State;
use crate::stop::Stopped;

/// The smoothed counterparts of an evaluation's figures.
#[derive(Clone, Default)]
pub(crate) struct Smoother<P> {
    weights: Matrix<P>,
    floored: Matrix<P>,
    reduced_costs: Matrix<P>,
    row_duals: Vec<i64>,
    momenta: Vec<P>,
    one_row: Vec<P>,
}

impl<P: Precision> Smoother<P> {
    /// Runs so many rounds, under a smooth maximum whose softness halves with each `level`.
    pub fn smooth(
        &mut self,
        instance: &Instance<P>,
        state: &mut State<P>,
        shares: &mut Shares<P>,
        level: u32,
        rounds: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (written, memory) = shares.write(instance, state, budget)?;
        if state.stars().rows.is_empty() {
            return Ok(());
        }
        for matrix in [&mut self.weights, &mut self.reduced_costs] {
            matrix.reshape(instance.size(), instance.width());
        }
        grow(&mut self.row_duals, instance.size(), 0);
        grow(&mut self.one_row, instance.width(), P::ZERO);
        self.momenta.clear();
        let vectors = written.split().links.len() * instance.columns.slots.width();
        make_room(&mut self.momenta, vectors, P::ZERO, budget)?;
        let softness = Softness::new::<P>((instance.typical_link() / 2) >> level);
        #[cfg(debug_assertions)]
        let before = live_profit(instance, state, written.split());
        for _ in 0..rounds {
            Stopped::step(budget)?;
            let (matchings, losses) = written.matchings(instance, state, &mut self.weights, memory);
            instance.run(WeighSmoothly {
                matchings,
                losses,
                softness,
            });
            self.normalise(instance, state, softness);
            Stopped::check(budget)?;
            let shift = written.shift(instance, state, &self.reduced_costs, budget);
            instance.run(FollowGradient {
                shift,
                momenta: &mut self.momenta,
            })?;
        }
        #[cfg(debug_assertions)]
        assert_eq!(
            before,
            live_profit(instance, state, written.split()),
            "smoothing eliminated something"
        );
        Ok(())
    }

    fn normalise(&mut self, instance: &Instance<P>, state: &mut State<P>, softness: Softness) {
        let node = state.bounding();
        let floored = instance.floor(
            node.rows,
            node.free_columns,
            &self.weights,
            &mut self.floored,
        );
        instance.run(Normalise {
            rows: node.rows,
            free_columns: node.free_columns,
            base: node.base,
            weights: &self.weights,
            floored,
            softness,
            row_duals: &mut self.row_duals,
            column_duals: &mut node.assignment.column_duals,
            reduced_costs: &mut self.reduced_costs,
            memory: &mut self.one_row,
        });
    }
}

/// The sum of the profits of all ways to lay a free link between two live cells.
#[cfg(debug_assertions)]
fn live_profit<P: Precision>(instance: &Instance<P>, state: &State<P>, split: &Split<P>) -> i128 {
    let (slots, mut sum) = (&instance.columns.slots, 0);
    for (link, profits) in split.links.iter().zip(split.profits.chunks(slots.width())) {
        if link.is_free(state.row_is_free()) {
            for (half, &slot) in slots.of_halves().iter().enumerate() {
                let images = instance.source().links[half / 2].ends;
                let is_live = |end: usize| {
                    state.is_live(link.ends[end].into(), images[end ^ (half % 2)].into())
                };
                if is_live(0) && is_live(1) {
                    sum += i128::from(lane(profits, slot as usize));
                }
            }
        }
    }
    sum
}
