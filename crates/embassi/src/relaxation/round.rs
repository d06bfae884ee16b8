//! Bounding many graphs under one set of prices, on any number of threads.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use embassi_core::Budget;

use super::forest::Forest;
use super::messages::Messages;
use super::model::Model;
use super::prices::Prices;
use super::tuner::Tuner;
use super::tuning::{FEWEST_PER_THREAD, MOST_MESSAGE_BYTES};
use super::units::Units;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::threads::{self, Job};

pub(super) struct Round {
    forest: Arc<Forest>,
    model: Arc<Model>,
    budget: Arc<Budget>,
    prices: Prices,
    ids: Vec<GraphId>,
    cutoff: Units,
    parts: usize,
    next: AtomicUsize,
}

/// The bounds of the graphs from a position on.
pub(super) struct Run(usize, Vec<Units>);

impl Round {
    pub(super) fn new(
        forest: &Arc<Forest>,
        model: &Arc<Model>,
        budget: &Arc<Budget>,
        prices: Prices,
        ids: Vec<GraphId>,
        cutoff: Units,
    ) -> Self {
        let threads = if budget.is_parallel() {
            threads::count()
        } else {
            1
        };
        Self {
            forest: Arc::clone(forest),
            model: Arc::clone(model),
            budget: Arc::clone(budget),
            prices,
            parts: (ids.len() / FEWEST_PER_THREAD).clamp(1, threads),
            ids,
            cutoff,
            next: AtomicUsize::new(0),
        }
    }

    /// Visits the position and the bound of each graph that the budget and the memory allowed.
    pub(super) fn run(self, mut visit: impl FnMut(usize, Units)) {
        let parts = self.parts;
        for Run(first, bounds) in threads::share(self, parts).1.into_iter().flatten() {
            (first..)
                .zip(bounds)
                .for_each(|(position, bound)| visit(position, bound));
        }
    }

    fn bound(&self, positions: Range<usize>, messages: &mut Messages, runs: &mut Vec<Run>) {
        if self.budget.is_exhausted() {
            return;
        }
        let ids = self.ids[positions.clone()].iter();
        let subtrees = self.forest.subtrees().select(ids.map(|id| id.index()));
        let bytes = subtrees.len().saturating_mul(self.model.layout.stride());
        if bytes <= MOST_MESSAGE_BYTES {
            let evaluated = messages.evaluate(&self.model, &self.prices, &subtrees, &self.budget);
            runs.extend(evaluated.map(|evaluated| {
                let bound = |&halves| evaluated.bound(halves, self.cutoff);
                Run(
                    positions.start,
                    subtrees.graphs().iter().map(bound).collect(),
                )
            }));
        } else if positions.len() > 1 {
            drop(subtrees);
            let len = positions
                .len()
                .div_ceil(2 * bytes.div_ceil(MOST_MESSAGE_BYTES));
            for start in positions.clone().step_by(len) {
                self.bound(start..positions.end.min(start + len), messages, runs);
            }
        }
    }
}

impl Job for Round {
    type Share = Vec<Run>;

    #[cfg(feature = "rayon")]
    fn is_urgent(&self) -> bool {
        self.budget.can_run_out()
    }

    fn work(&self) -> Vec<Run> {
        let (mut runs, len) = (Vec::new(), self.ids.len().div_ceil(self.parts));
        loop {
            let start = self.next.fetch_add(len, Relaxed);
            if start >= self.ids.len() {
                return runs;
            }
            let positions = start..self.ids.len().min(start + len);
            with_scratch(|scratch| {
                scratch
                    .with(|Tuner { messages, .. }, _| self.bound(positions, messages, &mut runs));
            });
        }
    }
}
