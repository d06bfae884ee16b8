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
        self.node.apply_dominance(&self.pair);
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

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;
    use alloc::vec::Vec;

    use embassi_core::{Budget, Costs, Goal, Graph, Pair, Problem, Ticks};
    use fastrand::Rng;

    use super::super::{Request, Stack};
    use super::*;
    use crate::kernels::{Instructions, Wide};
    use crate::node::Node;
    use crate::prepared::Source;

    /// Cliques that overlap, as the casts of films do.
    fn cliques(rng: &mut Rng, labels: u8) -> Graph<u8, u8> {
        let (size, mut edges) = (rng.usize(7..12), BTreeSet::new());
        for _ in 0..rng.usize(2..5) {
            let members: Vec<_> = (0..size).filter(|_| rng.u8(..5) < 2).collect();
            for (at, &to) in members.iter().enumerate() {
                edges.extend(members[..at].iter().map(|&from| (from, to)));
            }
        }
        let vertices: Vec<_> = (0..size).map(|_| rng.u8(..labels)).collect();
        let edges = edges
            .into_iter()
            .map(|(from, to)| (from, to, vertices[from]));
        Graph::undirected_from(vertices.clone(), edges).unwrap()
    }

    /// By the tree alone, since a good first guess would hide a cell that was wrongly killed.
    fn distance(pair: Pair<'_>, has_dominance: bool) -> Ticks {
        let (mut node, mut source, mut stack) =
            (Node::<Wide>::default(), Source::default(), Stack::default());
        source.load(&pair);
        node.swap_source(&mut source, Instructions::default());
        let (goal, budget) = (Goal::distance(), &Budget::unlimited());
        let mut search = Search::new(Request { pair, goal, budget }, &mut node, &mut stack);
        search.load_root().unwrap();
        if has_dominance {
            search.node.apply_dominance(&pair);
        }
        search.search_tree(usize::MAX, Stint::Whole).unwrap();
        search.known.into_bracket(&pair).exact().unwrap()
    }

    #[test]
    fn dominance_and_symmetry_together_keep_the_distance() {
        let count = std::env::var("EMBASSI_CASES").map_or(200, |count| count.parse().unwrap());
        for seed in 0..count {
            let mut rng = Rng::with_seed(seed);
            let [source, target] = [(); 2].map(|()| cliques(&mut rng, 1 + u8::from(seed % 3 == 0)));
            let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
            let [with, without] = [true, false].map(|has| distance(problem.pair(), has));
            assert_eq!(with, without, "seed {seed}");
        }
    }
}
