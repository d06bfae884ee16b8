//! Finding prices that raise the bounds of some graphs, by subgradient steps.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::Budget;

use super::messages::Messages;
use super::model::Model;
use super::prices::Prices;
use super::subtrees::Subtrees;
use super::tuning::{FADE, MARGIN, MOMENTUM, STEP};
use super::units::Units;
use super::usage::Tracer;

/// A thread's working memory.
#[derive(Default)]
pub(super) struct Tuner {
    pub(super) messages: Messages,
    tracer: Tracer,
}

impl Tuner {
    /// The prices, of all that it tried, that take the sample's bounds furthest past `cutoff`.
    pub(super) fn tune(
        &mut self,
        model: &Model,
        sample: &Subtrees,
        start: &Prices,
        cutoff: Units,
        steps: usize,
        budget: &Budget,
    ) -> Prices {
        let edit = model.edit() as f32;
        let mut point: Vec<_> = start.all().iter().map(|&price| price as f32).collect();
        let (mut velocity, mut uses) = (vec![0.0; point.len()], vec![0.0; point.len()]);
        let (mut prices, mut best) = (start.clone(), (f32::INFINITY, start.clone()));
        for step in 0..steps {
            let Some(evaluated) = self.messages.evaluate(model, &prices, sample, budget) else {
                break;
            };
            let (mut loss, mut weights) = (0.0, 0.0);
            uses.fill(0.0);
            for &halves in sample.graphs().iter().filter(|&&own| evaluated.is_cut(own)) {
                let past = evaluated.bound(halves, Units::MAX) as f32 - cutoff as f32;
                let (own_loss, weight) = regret(past / edit - MARGIN);
                loss += own_loss;
                weights += weight;
                if weight > 0.0 {
                    self.tracer
                        .trace(&evaluated, halves, |lane| uses[lane] += weight);
                }
            }
            if loss < best.0 {
                best = (loss, prices);
            }
            if weights == 0.0 || budget.is_exhausted() {
                break;
            }
            // A vertex that is used more than once on average is too cheap.
            let length = edit * STEP * (1.0 - step as f32 / steps as f32);
            for ((price, velocity), uses) in point.iter_mut().zip(&mut velocity).zip(&uses) {
                *velocity = MOMENTUM * *velocity + (uses / weights - 1.0).min(1.0);
                *price = (*price + length * *velocity).max(0.0);
            }
            prices = Prices::new(model, point.iter().map(|price| (price + 0.5) as Units));
        }
        best.1
    }
}

/// The loss for a bound so many edits past its aim, and how fast it falls there. It is linear up
/// to the aim, so that a true neighbour cannot outweigh the rest, and then dies away.
fn regret(past: f32) -> (f32, f32) {
    let left = (1.0 - past / FADE).clamp(0.0, 1.0);
    let slope = left * left * left;
    (slope * left * FADE / 4.0 - past.min(0.0), slope)
}
