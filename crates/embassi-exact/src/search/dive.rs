//! The depth-first traversal, in memory that does not grow with its running time.

use super::Search;
use super::settle::{Effort, Place};
use crate::kernels::Precision;
use crate::model::Cell;
use crate::model::profits::Profit;
use crate::node::{Depth, Heuristic};
use crate::stop::Stopped;
use crate::tuning::memory::SNAPSHOT_BYTES;

impl<P: Precision> Search<'_, P> {
    /// Searches below the current node for up to so many dead ends, and returns whether it is
    /// finished. The root must have its snapshot.
    pub(super) fn dive(&mut self, effort: Effort, mut dead_ends: usize) -> Result<bool, Stopped> {
        while dead_ends > 0 {
            let settled = if self.stack.current_bound() < self.known.cutoff() {
                None
            } else {
                self.settle(effort, Place::Inner)?
            };
            if self.known.is_pass_over() {
                return Ok(true);
            }
            if let Some(settled) = settled {
                if let Some(cell) = self.node.choose(&settled.reduced) {
                    self.descend(cell, settled.bound)?;
                    continue;
                }
                self.try_heuristic(Heuristic::Assignment);
            }
            dead_ends -= 1;
            if !self.backtrack()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves to the deepest second branch that may hold a solution, and returns whether there is one.
    pub(super) fn backtrack(&mut self) -> Result<bool, Stopped> {
        let Some((snapshot, decisions)) = self.stack.pop(self.node.trail(), self.known.cutoff())
        else {
            return Ok(false);
        };
        self.node
            .rebuild(&self.pair, snapshot, decisions, self.budget)?;
        Ok(true)
    }

    pub(super) fn descend(&mut self, cell: Cell, bound: Profit) -> Result<(), Stopped> {
        let mut snapshot = self.stack.snapshot();
        if (snapshot.0 + 1) * self.node.snapshot_bytes() <= SNAPSHOT_BYTES {
            snapshot = Depth(snapshot.0 + 1);
            self.node.save(snapshot, self.budget)?;
        }
        self.stack.push(self.node.trail(), cell, bound, snapshot);
        self.node.descend(&self.pair, cell);
        Ok(())
    }
}
