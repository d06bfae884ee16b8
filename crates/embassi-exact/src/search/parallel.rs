//! Several threads on one hard pair. Each dives in a node of its own, and they share the frontier.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};

use super::frontier::{Frontier, Turn};
use super::{Search, Stack};
use crate::node::Stopped;

/// The turn at which a pair has proved hard enough to be worth copying its node.
pub(super) const SERIAL_TURNS: usize = 3;

/// Counts a helper as at work for as long as it lives, even if it panics.
struct AtWork<'a>(&'a AtomicUsize);

impl Drop for AtWork<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}

impl Search<'_> {
    pub(super) fn may_share(&self) -> bool {
        self.budget.is_parallel() && !self.budget.counts_steps() && rayon::current_num_threads() > 1
    }

    /// Goes on with `turn`, and lets idle threads of the current pool join in.
    pub(super) fn explore_in_parallel(
        &mut self,
        frontier: &mut Frontier,
        stack: &mut Stack,
        turn: Turn,
    ) -> Result<(), Stopped> {
        let (frontier, helpers) = (&Mutex::new(frontier), &AtomicUsize::new(0));
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads() {
                let (mut node, known) = (self.node.fork(), self.known.clone());
                let Self {
                    pair, goal, budget, ..
                } = *self;
                scope.spawn(move |_| {
                    helpers.fetch_add(1, SeqCst);
                    let _at_work = AtWork(helpers);
                    let thread = frontier
                        .lock()
                        .unwrap_or_else(PoisonError::into_inner)
                        .join();
                    let mut search = Search {
                        pair,
                        goal,
                        budget,
                        node: node.as_mut(),
                        known,
                    };
                    // A helper that is stopped leaves its bound in the frontier.
                    let _ = search.take_turns(frontier, thread, &mut Stack::default(), Turn::Wait);
                });
            }
            let outcome = self.take_turns(frontier, 0, stack, turn);
            // Waiting in the scope instead would steal other work, which could take any time.
            while helpers.load(SeqCst) > 0 {
                std::thread::yield_now();
            }
            outcome
        })
    }

    fn take_turns(
        &mut self,
        frontier: &Mutex<&mut Frontier>,
        thread: usize,
        stack: &mut Stack,
        mut turn: Turn,
    ) -> Result<(), Stopped> {
        loop {
            match turn {
                Turn::Finish => return Ok(()),
                Turn::Wait if self.budget.is_exhausted() => return Err(Stopped),
                Turn::Wait => std::thread::yield_now(),
                Turn::Begin(_) | Turn::Continue => {}
            }
            let outcome = self.take_turn(stack, turn);
            let mut frontier = frontier.lock().unwrap_or_else(PoisonError::into_inner);
            let Ok(is_busy) = outcome else {
                self.exchange(&mut frontier);
                return Err(Stopped);
            };
            turn = self.next_turn(&mut frontier, thread, is_busy.then_some(&mut *stack));
            drop(frontier);
            if thread == 0 {
                self.report();
            }
        }
    }
}
