//! The best-first traversal: the open node with the best bound gets the next short dive.

use super::Search;
use super::frontier::{Frontier, Turn};
use super::settle::Effort;
use crate::kernels::Width;
use crate::node::Depth;
use crate::stop::Stopped;
use crate::tuning::search::DEAD_ENDS_PER_TURN;

impl<P: Width> Search<'_, P> {
    /// Searches the tree below the current node, which is the root.
    pub(super) fn explore(&mut self, frontier: &mut Frontier) -> Result<(), Stopped> {
        self.stack.begin(self.known.dual_bound());
        let mut turn = Turn::Continue;
        #[cfg(feature = "rayon")]
        let mut turns = 0;
        while !matches!(turn, Turn::Finish) {
            #[cfg(feature = "rayon")]
            {
                turns += 1;
                if turns == crate::tuning::search::SERIAL_TURNS && self.may_share() {
                    self.explore_in_parallel(frontier, turn);
                    break;
                }
            }
            let is_busy = self.take_turn(turn)?;
            turn = self.next_turn(frontier, 0, is_busy);
            self.report();
        }
        Ok(())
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
