//! The traversal of the search tree.

mod dive;
mod frontier;
mod knowledge;
mod listing;
mod open;
#[cfg(feature = "rayon")]
mod parallel;
mod passes;
mod settle;
mod stack;
#[cfg(feature = "rayon")]
mod team;
mod tighten;
mod turns;

use embassi_core::{Bracket, Budget, Goal, Pair};

use crate::kernels::Precision;
use crate::node::{Heuristic, Node};
use crate::primal::align;
use crate::stop::Stopped;
use knowledge::Knowledge;
use settle::Effort;
pub(crate) use stack::Stack;

/// What a caller wants to know.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub pair: Pair<'a>,
    pub goal: Goal,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// To settle the goal, with so much memory for open nodes.
    Solve { frontier_bytes: usize },
    /// To bound the distance as tightly as it can be without branching.
    BoundRoot,
}

/// One thread's search of one pair.
pub(crate) struct Search<'a, P> {
    pair: Pair<'a>,
    budget: &'a Budget,
    node: &'a mut Node<P>,
    stack: &'a mut Stack,
    known: Knowledge,
}

impl<'a, P: Precision> Search<'a, P> {
    pub fn new(request: Request<'a>, node: &'a mut Node<P>, stack: &'a mut Stack) -> Self {
        let Request { pair, goal, budget } = request;
        let known = Knowledge::new(goal, node.profits().baseline(&pair));
        Self {
            pair,
            budget,
            node,
            stack,
            known,
        }
    }

    /// Searches until the purpose is met or the budget runs out. The bracket tells which.
    pub fn run(mut self, purpose: Purpose) -> Bracket {
        let (Ok(()) | Err(Stopped)) = match purpose {
            Purpose::Solve { frontier_bytes } => self.solve(frontier_bytes),
            Purpose::BoundRoot => self
                .load_root()
                .and_then(|()| self.settle_root(Effort::Thorough).map(drop)),
        };
        self.known.into_bracket(&self.pair)
    }

    /// Keeps a heuristic's mapping if it beats the incumbent.
    fn try_heuristic(&mut self, heuristic: Heuristic<'_>) {
        let profit = self.node.guess(&self.pair, heuristic, self.budget);
        self.known.offer(profit, || self.node.mapping());
    }

    /// The same for the alignment, which needs no node.
    fn try_alignment(&mut self) -> Result<(), Stopped> {
        let mapping = align(&self.pair, self.budget)?;
        let profit = self.known.profit(self.pair.cost(&mapping));
        self.known.offer(profit, || mapping);
        Ok(())
    }

    /// The same for a tabu search from the incumbent, or else from the last assignment.
    fn try_tabu(&mut self) {
        let start = self.known.incumbent().cloned();
        self.try_heuristic(Heuristic::Tabu(start.as_ref()));
    }

    fn check_clock(&self) -> Result<(), Stopped> {
        Stopped::check(self.budget)
    }

    /// Starts from a root at which only the pins are decided.
    fn load_root(&mut self) -> Result<(), Stopped> {
        self.check_clock()?;
        self.node.load(&self.pair, self.budget)
    }

    fn report(&self) {
        self.known.report(&self.pair, self.budget);
    }
}
