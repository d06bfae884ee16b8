//! The traversal of the search tree.

mod dive;
mod frontier;
#[cfg(feature = "rayon")]
mod parallel;
mod settle;

use embassi_core::{Bracket, Budget, Goal, Mapping, Pair, Ticks};

use crate::knob;
use crate::node::{Guess, Node, Stopped};
use crate::profits::Profit;
pub(crate) use dive::Stack;
use frontier::Frontier;
pub(crate) use settle::Effort;

/// The best mapping so far, and what a mapping must earn to be of interest.
#[derive(Clone, Debug)]
struct Incumbent {
    best: Option<(Profit, Mapping)>,
    target: Profit,
}

/// One thread's search of one pair.
pub(crate) struct Search<'a> {
    pair: Pair<'a>,
    budget: &'a Budget,
    node: &'a mut dyn Node,
    incumbent: Incumbent,
    /// No mapping earns more.
    ceiling: Profit,
    /// A mapping that earns this much ends the search.
    enough: Profit,
    /// A target above the incumbent's, for a pass that looks only for very good mappings.
    aim: Profit,
    goal: Goal,
}

impl<'a> Search<'a> {
    pub fn new(pair: Pair<'a>, goal: Goal, budget: &'a Budget, node: &'a mut dyn Node) -> Self {
        let profit = |ticks: Ticks| node.baseline() - ticks.get().min(1 << 56) as Profit;
        let (target, ceiling) = (profit(goal.threshold()), profit(goal.known_lower()));
        let enough = if goal.needs_optimum() {
            ceiling
        } else {
            target
        };
        Self {
            pair,
            budget,
            node,
            incumbent: Incumbent { best: None, target },
            ceiling,
            enough,
            aim: Profit::MIN,
            goal,
        }
    }

    /// Searches until the goal is settled or the budget runs out. The open nodes of the best-first
    /// order may take `memory` bytes.
    pub fn run(mut self, stack: &mut Stack, memory: usize) -> Bracket {
        // The bracket tells whether the search finished.
        let _ = self.solve(stack, memory);
        self.into_bracket()
    }

    /// Bounds the root as tightly as it can, without branching.
    pub fn bound_root(mut self) -> Bracket {
        let _ = self.settle_root(Effort::Root);
        self.into_bracket()
    }

    fn into_bracket(self) -> Bracket {
        let bracket = Bracket::new(self.ticks(self.ceiling));
        match self.incumbent.best {
            Some((_, mapping)) => bracket.with_mapping(&self.pair, mapping),
            None => bracket,
        }
    }

    fn ticks(&self, profit: Profit) -> Ticks {
        Ticks::new((self.node.baseline() - profit).max(0) as u64)
    }

    fn is_done(&self) -> bool {
        self.ceiling < self.incumbent.target
            || self
                .incumbent
                .best
                .as_ref()
                .is_some_and(|best| best.0 >= self.enough)
    }

    /// Records that no solution, for the current target, earns more than `bound`.
    fn lower_ceiling(&mut self, bound: Profit) {
        // A search that has enough drops its open nodes, so their absence proves nothing.
        if !self.is_done() {
            self.ceiling = self.ceiling.min(bound.max(self.target() - 1));
        }
    }

    /// What a mapping must earn in the current pass.
    fn target(&self) -> Profit {
        self.incumbent.target.max(self.aim)
    }

    fn is_pass_over(&self) -> bool {
        self.ceiling < self.aim || self.is_done()
    }

    fn solve(&mut self, stack: &mut Stack, memory: usize) -> Result<(), Stopped> {
        if self.is_done() {
            return Ok(());
        }
        // A threshold that leaves little room is aim enough, and then the first pass evaluates the root.
        let may_aim = self.ceiling - self.incumbent.target > knob(30, 5) * self.node.link_profit();
        if may_aim {
            if self.evaluate(true)?.is_none() {
                return Ok(());
            }
            self.try_guess(Guess::Assignment);
        }

        // Near pairs fall to a high aim, under which nearly every pair is eliminated.
        let (mut reach, mut is_loaded) = (self.node.link_profit() * knob(22, 4) / 4, true);
        while !self.is_done() {
            self.aim = self.ceiling - reach + 1;
            if !may_aim
                || self.aim - self.incumbent.target < self.node.link_profit() * knob(23, 4) / 4
            {
                self.aim = Profit::MIN;
            }
            if !core::mem::take(&mut is_loaded) {
                self.node.load(&self.pair);
            }
            if !self.quick_pass(stack)? {
                break;
            }
            reach = reach * knob(24, 6) / 4 + 1;
        }
        if self.is_done() {
            return Ok(());
        }
        if core::mem::replace(&mut self.aim, Profit::MIN) == Profit::MIN {
            self.node.restore(0);
        } else {
            self.node.load(&self.pair);
        }
        if !self.settle_root(Effort::Root)? {
            return Ok(());
        }
        if knob(32, 1) > 0 {
            let profit = self.node.improve(&self.pair, self.budget)?;
            self.offer(profit);
        }
        self.node.save(0);
        let mut frontier = Frontier::new(self.ceiling, self.incumbent.clone(), memory);
        let outcome = self.explore(&mut frontier, stack);
        self.exchange(&mut frontier);
        outcome
    }

    /// Searches by ascent alone, and gives up after a few dead ends. Returns whether it finished.
    fn quick_pass(&mut self, stack: &mut Stack) -> Result<bool, Stopped> {
        if !self.settle_root(Effort::Ascent)? {
            return Ok(true);
        }
        self.node.save(0);
        stack.begin(self.ceiling);
        let is_finished = self.dive(stack, Effort::Ascent, knob(10, 8) as usize)?;
        if is_finished {
            self.lower_ceiling(Profit::MIN);
        }
        Ok(is_finished)
    }

    /// Tells the observer the bounds of a distance. Those of a threshold test are a database's affair.
    fn report(&self) {
        if self.goal.threshold() == Ticks::MAX {
            let cost = |profit| self.pair.costs().scale().cost::<f64>(self.ticks(profit));
            self.budget.report(
                cost(self.ceiling),
                self.incumbent.best.as_ref().map(|best| cost(best.0)),
            );
        }
    }
}
