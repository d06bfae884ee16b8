//! The traversal of the search tree.

mod dive;
mod frontier;
#[cfg(feature = "rayon")]
mod parallel;
mod passes;
mod settle;

use embassi_core::{Bracket, Budget, Goal, Mapping, Pair, Ticks};

use crate::node::{Guess, Node, Stopped};
use crate::profits::Profit;
use crate::totals::Totals;
pub(crate) use dive::Stack;

/// A threshold past this is no threshold. It keeps targets far from overflow.
const FARTHEST: u64 = 1 << 56;

/// The best mapping so far, and what a mapping must earn to be of interest.
#[derive(Clone, Debug)]
struct Incumbent {
    best: Option<(Profit, Mapping)>,
    target: Profit,
}

/// What one thread knows of a pair.
#[derive(Clone, Debug)]
struct Knowledge {
    incumbent: Incumbent,
    /// No mapping earns more.
    ceiling: Profit,
    /// A mapping that earns this much ends the search.
    enough: Profit,
    /// A target above the incumbent's, in a pass that looks only for very good mappings.
    aim: Option<Profit>,
    totals: Totals,
}

/// One thread's search of one pair.
pub(crate) struct Search<'a> {
    pair: Pair<'a>,
    goal: Goal,
    budget: &'a Budget,
    node: &'a mut dyn Node,
    /// The cost from which profits are counted.
    baseline: Profit,
    known: Knowledge,
}

impl<'a> Search<'a> {
    pub fn new(pair: Pair<'a>, goal: Goal, budget: &'a Budget, node: &'a mut dyn Node) -> Self {
        let baseline = node.baseline(&pair);
        let profit = |ticks: Ticks| baseline - ticks.get().min(FARTHEST) as Profit;
        let (target, ceiling) = (profit(goal.threshold()), profit(goal.lower_bound()));
        let known = Knowledge {
            incumbent: Incumbent { best: None, target },
            ceiling,
            enough: if goal.needs_optimum() {
                ceiling
            } else {
                target
            },
            aim: None,
            totals: Totals::default(),
        };
        Self {
            pair,
            goal,
            budget,
            node,
            baseline,
            known,
        }
    }

    /// Searches until the goal is settled or the budget runs out. The open nodes of the best-first
    /// order may take `memory` bytes.
    pub fn run(mut self, stack: &mut Stack, memory: usize) -> Bracket {
        // The bracket tells whether the search finished.
        let (Ok(()) | Err(Stopped)) = self.solve(stack, memory);
        let bracket = Bracket::new(self.ticks(self.known.ceiling));
        match self.known.incumbent.best {
            Some((_, mapping)) => bracket.with_mapping(&self.pair, mapping),
            None => bracket,
        }
    }

    /// Bounds the distance as tightly as it can without branching.
    pub fn bound_root(mut self) -> Ticks {
        let (Ok(_) | Err(Stopped)) = self
            .load_root()
            .and_then(|()| self.settle_root(settle::Effort::Thorough));
        self.ticks(self.known.ceiling)
    }

    fn ticks(&self, profit: Profit) -> Ticks {
        Ticks::new((self.baseline - profit).max(0) as u64)
    }

    /// What a mapping must earn in the current pass.
    fn target(&self) -> Profit {
        self.known.totals.round_up(
            self.known
                .incumbent
                .target
                .max(self.known.aim.unwrap_or(Profit::MIN)),
        )
    }

    fn is_done(&self) -> bool {
        let Knowledge {
            incumbent,
            ceiling,
            enough,
            ..
        } = &self.known;
        *ceiling < incumbent.target
            || incumbent
                .best
                .as_ref()
                .is_some_and(|best| best.0 >= *enough)
    }

    fn is_pass_over(&self) -> bool {
        self.known.aim.is_some_and(|aim| self.known.ceiling < aim) || self.is_done()
    }

    /// Records that no solution, for the current target, earns more than `bound`.
    fn lower_ceiling(&mut self, bound: Profit) {
        // A search that has enough drops its open nodes, so their absence proves nothing.
        if !self.is_done() {
            let most = self.known.totals.round_down(bound.max(self.target() - 1));
            // A guess need not be among the listed totals, but no ceiling is below one.
            self.known.ceiling = self
                .known
                .ceiling
                .min(most.max(self.known.incumbent.target - 1));
        }
    }

    fn try_guess(&mut self, method: Guess) {
        let profit = self.node.guess(&self.pair, method);
        self.offer(profit);
    }

    /// Keeps the node's last guess if it beats the incumbent.
    fn offer(&mut self, profit: Profit) {
        if profit >= self.known.incumbent.target {
            self.known.incumbent = Incumbent {
                best: Some((profit, self.node.mapping())),
                target: profit + 1,
            };
        }
    }

    fn check_clock(&self) -> Result<(), Stopped> {
        Stopped::check(self.budget)
    }

    /// Starts from a root at which only the pins are decided.
    fn load_root(&mut self) -> Result<(), Stopped> {
        self.check_clock()?;
        self.node.load(&self.pair);
        for &pin in self.pair.pins() {
            self.check_clock()?;
            self.node.pin(&self.pair, pin);
        }
        Ok(())
    }

    /// Tells the observer the bounds of a distance. Those of a threshold test are a database's affair.
    fn report(&self) {
        if self.goal.threshold() == Ticks::MAX {
            let cost = |profit| self.pair.costs().scale().cost::<f64>(self.ticks(profit));
            self.budget.report(
                cost(self.known.ceiling),
                self.known.incumbent.best.as_ref().map(|best| cost(best.0)),
            );
        }
    }
}
