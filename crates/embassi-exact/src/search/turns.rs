//! The best-first traversal: the open node with the best bound gets the next short dive.

use super::Search;
use super::frontier::{Frontier, Turn};
use super::settle::Effort;
use crate::kernels::Precision;
use crate::model::profits::Profit;
use crate::node::Depth;
use crate::stop::Stopped;
use crate::tuning::search::{DEAD_ENDS_PER_TURN, LONG_TRIAL, SHORT_TRIAL};

/// How long a traversal goes on.
#[derive(Clone, Copy)]
pub(super) enum Stint {
    /// For a few turns, or for more while the gap is narrow enough to promise an end.
    Trial {
        narrow_gap: Option<Profit>,
    },
    Whole,
}

impl<P: Precision> Search<'_, P> {
    /// Searches the tree below the current node, which is the root.
    pub(super) fn explore(&mut self, frontier: &mut Frontier, stint: Stint) -> Result<(), Stopped> {
        self.stack.begin(self.known.dual_bound());
        let (mut turn, mut turns) = (Turn::Continue, 0);
        while !matches!(turn, Turn::Finish) && self.goes_on(stint, turns) {
            turns += 1;
            #[cfg(feature = "rayon")]
            if turns == crate::tuning::search::SERIAL_TURNS && self.may_share() {
                self.explore_in_parallel(frontier, turn, stint);
                break;
            }
            let is_busy = self.take_turn(turn)?;
            turn = self.next_turn(frontier, 0, is_busy);
            self.report();
        }
        Ok(())
    }

    pub(super) fn goes_on(&self, stint: Stint, turns: usize) -> bool {
        match stint {
            Stint::Trial { narrow_gap } => {
                let is_narrow = narrow_gap.is_some_and(|most| self.known.gap() < most);
                turns < if is_narrow { LONG_TRIAL } else { SHORT_TRIAL }
            }
            Stint::Whole => true,
        }
    }

    /// Dives for a while, and returns whether the thread still has work on its stack.
    pub(super) fn take_turn(&mut self, turn: Turn) -> Result<bool, Stopped> {
        match turn {
            Turn::Wait | Turn::Finish => return Ok(false),
            Turn::Continue => {}
            Turn::Begin(open) => {
                self.node
                    .rebuild(&self.pair, Depth::ROOT, &open.decisions, self.budget)?;
                self.stack.begin(open.bound);
            }
        }
        Ok(!self.dive(Effort::Inner, DEAD_ENDS_PER_TURN)?)
    }

    pub(super) fn next_turn(
        &mut self,
        frontier: &mut Frontier,
        thread: usize,
        is_busy: bool,
    ) -> Turn {
        frontier.hand_in(
            thread,
            is_busy.then_some(&mut *self.stack),
            self.node.trail(),
        );
        frontier.next_turn(thread, &mut self.known)
    }
}
