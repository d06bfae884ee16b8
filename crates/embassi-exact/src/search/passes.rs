//! The passes over one pair, from the cheapest to the one that always finishes.

use super::Search;
use super::frontier::Frontier;
use super::settle::{Effort, Place};
use super::turns::Stint;
use crate::kernels::Precision;
use crate::model::profits::Profit;
use crate::node::{Depth, Heuristic};
use crate::stop::Stopped;
use crate::tuning::search::{
    FINE_GRAINS_PER_LINK, GAP_PER_GAIN, NARROW_GAP, NARROW_RANGE, QUICK_DEAD_ENDS,
};
use crate::tuning::size::ALIGNED_VERTICES;

impl<P: Precision> Search<'_, P> {
    pub(super) fn solve(&mut self, frontier_bytes: usize) -> Result<(), Stopped> {
        let is_wide = self.known.gap() > NARROW_RANGE * self.link_profit();
        let size = self
            .pair
            .source()
            .vertex_count()
            .min(self.pair.target().vertex_count());
        let is_large = size >= ALIGNED_VERTICES * if is_wide { 1 } else { 4 };
        if is_large && !self.known.is_done() {
            self.try_alignment()?;
        }
        if self.known.is_done() {
            return Ok(());
        }
        self.load_root()?;
        if self.known.gap() > NARROW_RANGE * self.link_profit() {
            self.deepen()?;
        } else {
            self.node.start_warm();
            self.quick_pass()?;
        }
        if self.known.is_done() {
            return Ok(());
        }
        self.check_clock()?;
        if !is_large {
            self.try_alignment()?;
        }
        if self.known.is_done() {
            return Ok(());
        }
        // What was eliminated under an aim may yet be in a solution.
        match self.known.replace_aim(None) {
            Some(_) => self.load_root()?,
            None => self
                .node
                .rebuild(&self.pair, Depth::ROOT, &[], self.budget)?,
        }
        self.smooth_pass(frontier_bytes)?;
        self.check_clock()?;
        if self.known.is_done() {
            return Ok(());
        }
        self.full_pass(frontier_bytes)
    }

    /// The most that one link can earn, and at least one grain of profit.
    fn link_profit(&self) -> Profit {
        let profits = self.node.profits();
        profits.most_link.max(profits.grain)
    }

    /// Iterative deepening: aims just below the dual bound, where nearly every cell is eliminated,
    /// and lowers the aim for as long as quick passes finish.
    fn deepen(&mut self) -> Result<(), Stopped> {
        if self.evaluate(Place::Root)?.is_none() {
            return Ok(());
        }
        self.try_heuristic(Heuristic::Assignment);
        let link = self.link_profit();
        let mut reach = link;
        loop {
            let is_worth_aiming = self.known.gap() - reach + 1 >= link;
            self.known
                .replace_aim(is_worth_aiming.then_some(self.known.dual_bound() - reach + 1));
            if !self.quick_pass()? || self.known.is_done() {
                return Ok(());
            }
            self.load_root()?;
            reach += reach / 2 + 1;
        }
    }

    /// Searches by ascent alone, and gives up after a few dead ends. Returns whether it finished.
    /// If not, its root has a snapshot.
    fn quick_pass(&mut self) -> Result<bool, Stopped> {
        if !self.settle_root(Effort::Ascent)? {
            return Ok(true);
        }
        self.known.round_to(self.node.grain_of_pair(&self.pair));
        self.node.save(Depth::ROOT, self.budget)?;
        self.stack.begin(self.known.dual_bound());
        let is_finished = self.dive(Effort::Ascent, QUICK_DEAD_ENDS)?;
        if is_finished {
            self.known.exhaust();
        }
        Ok(is_finished)
    }

    /// Smooths the root, and searches with smoothing at every node until the pair proves hard.
    fn smooth_pass(&mut self, frontier_bytes: usize) -> Result<(), Stopped> {
        if !self.settle_root(Effort::Root)? {
            return Ok(());
        }
        self.try_heuristic(Heuristic::Exchange);
        self.check_clock()?;
        if self.node.profits().grain < self.link_profit() / FINE_GRAINS_PER_LINK
            && !self.known.is_done()
        {
            self.known.list_totals(&self.pair);
        }
        let narrow_gap = NARROW_GAP * self.link_profit();
        let narrow_gap = self.node.suits_program().then_some(narrow_gap);
        self.search_tree(frontier_bytes, Stint::Trial { narrow_gap })
    }

    /// Searches the whole tree, with the linear program at every node if it helps at the root.
    fn full_pass(&mut self, frontier_bytes: usize) -> Result<(), Stopped> {
        self.node
            .rebuild(&self.pair, Depth::ROOT, &[], self.budget)?;
        let Some(smoothed) = self.settle(Effort::Ascent, Place::Root)? else {
            self.known.exhaust();
            return Ok(());
        };
        self.try_tabu();
        self.node.watch_twins(&self.pair);
        if !self.known.is_done()
            && self.node.suits_program()
            && self.node.start_program(&self.pair, self.budget)?
        {
            if !self.settle_root(Effort::Root)? {
                return Ok(());
            }
            let gain = smoothed.bound - self.known.dual_bound();
            if gain.saturating_mul(GAP_PER_GAIN) + self.link_profit() < self.known.gap() {
                self.node.drop_program();
            }
        }
        self.search_tree(frontier_bytes, Stint::Whole)
    }

    pub(super) fn search_tree(
        &mut self,
        frontier_bytes: usize,
        stint: Stint,
    ) -> Result<(), Stopped> {
        self.node.save(Depth::ROOT, self.budget)?;
        let mut frontier = Frontier::new(self.known.clone(), frontier_bytes);
        let outcome = self.explore(&mut frontier, stint);
        frontier.exchange(&mut self.known);
        outcome
    }
}
