//! The passes over one pair, from the cheapest to the one that always finishes.

use super::frontier::Frontier;
use super::settle::Effort;
use super::{Search, Stack};

use crate::node::{Guess, Stopped};
use crate::profits::Profit;
use crate::totals::Totals;

/// A threshold within so many links' profit of the known lower bound eliminates enough by itself.
const NARROW_RANGE: Profit = 5;
/// The dead ends after which a pair is worth smoothing.
const QUICK_DEAD_ENDS: usize = 8;

impl Search<'_> {
    pub(super) fn solve(&mut self, stack: &mut Stack, memory: usize) -> Result<(), Stopped> {
        if self.is_done() {
            return Ok(());
        }
        self.load_root()?;
        if self.known.ceiling - self.known.incumbent.target > NARROW_RANGE * self.node.link_profit()
        {
            self.deepen(stack)?;
        } else {
            self.node.start_warm();
            self.quick_pass(stack)?;
        }
        if self.is_done() {
            return Ok(());
        }
        self.check_clock()?;
        // What was eliminated under an aim may yet be in a solution.
        match self.known.aim.take() {
            Some(_) => self.load_root()?,
            None => self.node.restore(0),
        }
        self.full_pass(stack, memory)
    }

    /// Iterative deepening: aims just below the ceiling, where nearly every pair is eliminated, and
    /// lowers the aim for as long as quick passes finish.
    fn deepen(&mut self, stack: &mut Stack) -> Result<(), Stopped> {
        if self.evaluate(true)?.is_none() {
            return Ok(());
        }
        self.try_guess(Guess::Assignment);
        let link = self.node.link_profit();
        let mut reach = link;
        loop {
            let aim = self.known.ceiling - reach + 1;
            self.known.aim = (aim - self.known.incumbent.target >= link).then_some(aim);
            if !self.quick_pass(stack)? || self.is_done() {
                return Ok(());
            }
            self.load_root()?;
            reach += reach / 2 + 1;
        }
    }

    /// Searches by ascent alone, and gives up after a few dead ends. Returns whether it finished.
    /// If not, slot 0 holds its root.
    fn quick_pass(&mut self, stack: &mut Stack) -> Result<bool, Stopped> {
        if !self.settle_root(Effort::Ascent)? {
            return Ok(true);
        }
        self.node.save(0, self.budget)?;
        stack.begin(self.known.ceiling);
        let is_finished = self.dive(stack, Effort::Ascent, QUICK_DEAD_ENDS)?;
        if is_finished {
            self.lower_ceiling(Profit::MIN);
        }
        Ok(is_finished)
    }

    /// Smooths the root, and searches the whole tree with smoothing at every node.
    fn full_pass(&mut self, stack: &mut Stack, memory: usize) -> Result<(), Stopped> {
        if !self.settle_root(Effort::Root)? {
            return Ok(());
        }
        let improved = self.node.improve(&self.pair, self.budget);
        self.offer(improved);
        self.check_clock()?;
        if self.node.profit_step() < self.node.link_profit() / 8 && !self.is_done() {
            let range = self.known.incumbent.target..=self.known.ceiling;
            self.known.totals = Totals::list(&self.pair, range).unwrap_or_default();
        }
        self.node.save(0, self.budget)?;
        let mut frontier = Frontier::new(self.known.ceiling, self.known.incumbent.clone(), memory);
        let outcome = self.explore(&mut frontier, stack);
        self.exchange(&mut frontier);
        outcome
    }
}
