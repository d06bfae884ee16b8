//! The traversal that visits every optimal mapping, one at a time.
//!
//! The cutoff stays at the optimum, and no solution stands in for another. So the two branches of
//! a node split its solutions, and each is the fixed cells of exactly one leaf.

use embassi_core::Mapping;

use super::Search;
use super::settle::{Effort, Place};
use crate::kernels::Precision;
use crate::node::Depth;
use crate::stop::Stopped;
use crate::tuning::search::QUICK_DEAD_ENDS;

impl<P: Precision> Search<'_, P> {
    /// Goes to the first leaf that is a solution. It follows `optimum`, so it meets no dead end.
    pub fn first_optimum(&mut self, optimum: &Mapping) -> Result<Option<Mapping>, Stopped> {
        self.load_root()?;
        self.settle(Effort::Root, Place::Inner)?;
        self.node.save(Depth::ROOT, self.budget)?;
        self.stack.begin(self.known.cutoff());
        while let Some(settled) = self.settle(Effort::Ascent, Place::Inner)?
            && let Some(cell) = self.node.choose_in(&settled.reduced, optimum)
        {
            self.descend(cell, settled.bound)?;
        }
        self.find_optimum()
    }

    /// Goes on from one such leaf to the next.
    pub fn next_optimum(&mut self) -> Result<Option<Mapping>, Stopped> {
        if self.backtrack()? {
            self.find_optimum()
        } else {
            Ok(None)
        }
    }

    fn find_optimum(&mut self) -> Result<Option<Mapping>, Stopped> {
        let mut dead_ends = 0;
        loop {
            let effort = if dead_ends < QUICK_DEAD_ENDS {
                Effort::Ascent
            } else {
                Effort::Inner
            };
            if let Some(settled) = self.settle(effort, Place::Inner)? {
                if let Some(cell) = self.node.choose(&settled.reduced) {
                    self.descend(cell, settled.bound)?;
                    continue;
                }
                if self.node.earned() >= self.known.cutoff() {
                    return Ok(Some(self.node.fixed_mapping()));
                }
            }
            dead_ends += 1;
            if !self.backtrack()? {
                return Ok(None);
            }
        }
    }
}
