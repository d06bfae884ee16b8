//! The evaluation of one node of the search.
//!
//! The target's vertices are the rows of a square matrix and the source's its columns, with dummies
//! for the smaller graph. The *weight* of a pair bounds what it can earn with its links, so the
//! heaviest assignment bounds the total profit. A *solution* is a mapping that obeys the node's
//! decisions and earns the *target*; everything here is valid for solutions, and only for them.

#![allow(
    clippy::inline_always,
    reason = "vector code must be inlined to get its instruction set"
)]

mod ascent;
mod assignment;
mod branching;
mod buffers;
mod columns;
mod degrees;
mod dispatch;
mod elimination;
mod engine;
mod guess;
mod interface;
mod lanes;
mod matching;
mod mirror;
mod score;
mod shares;
mod smoothing;
mod source;
mod stars;
mod state;

pub use dispatch::use_instructions;
pub(crate) use dispatch::with_node;
use embassi_core::{Budget, Mapping, Pair, VertexPair};
use source::Source;

use crate::profits::Profit;

/// The budget ran out. The node must not be used again before it is loaded or restored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopped;

impl Stopped {
    /// Looks at the clock. On large graphs each part of a step is long enough to overrun a deadline.
    #[inline]
    pub fn check(budget: &Budget) -> Result<(), Self> {
        if budget.is_exhausted() {
            Err(Self)
        } else {
            Ok(())
        }
    }
}

/// A row and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub row: u16,
    pub column: u16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Decision {
    /// The row is mapped to the column.
    Fix(Cell),
    /// It is not, and neither is any pair that a symmetry makes equivalent.
    Exclude(Cell),
}

/// A bound on the profit of a node's solutions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    /// Rounded down to a profit that a mapping can have.
    pub profit: Profit,
    /// How far the bound must still fall to refute the target, in the profits of one link.
    pub margin: f32,
}

/// A way to guess a mapping.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Guess {
    /// The assignment as it is.
    Assignment,
    /// Grown along the links by the last elimination's slacks, from the fixed pairs or the surest one.
    Grown,
}

/// What an elimination has left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remains {
    pub live_pairs: usize,
    pub free_rows: usize,
    /// The free rows that have a single column.
    pub forced_rows: usize,
}

/// A node of the search, whatever the width of its lanes and the processor.
pub(crate) trait Node: Send {
    /// Becomes the root: equal shares, and nothing decided.
    fn load(&mut self, pair: &Pair<'_>);
    /// Fixes a pair of the root whatever it earns, even one that is dead from the start.
    fn pin(&mut self, pair: &Pair<'_>, pin: VertexPair);
    /// Starts the root's assignment from the duals of an earlier target of the same source.
    fn start_warm(&mut self);
    /// The cost of the edit path that keeps nothing, from which profits are counted.
    fn baseline(&self, pair: &Pair<'_>) -> Profit;
    /// The most that one link can earn, and at least one step of profit.
    fn link_profit(&self) -> Profit;
    /// What every profit is a multiple of.
    fn profit_step(&self) -> Profit;
    /// Whether links have shares. In dense graphs they are only counted.
    fn has_shares(&self) -> bool;
    /// Whether an ascent takes many times as long as a guess.
    fn is_ascent_dear(&self) -> bool;

    /// Weighs the pairs and solves the assignment, or stops once the bound is below `target`.
    fn evaluate(&mut self, target: Profit, budget: &Budget) -> Result<Bound, Stopped>;
    /// Guesses a mapping from the last evaluation, and returns what it earns.
    fn guess(&mut self, pair: &Pair<'_>, method: Guess) -> Profit;
    /// Improves the last guess by local search while the budget lasts, and returns what it then earns.
    fn improve(&mut self, pair: &Pair<'_>, budget: &Budget) -> Profit;
    /// The last guess.
    fn mapping(&self) -> Mapping;
    /// Removes the pairs that the last evaluation rules out. That must have reached `target`.
    /// Returns `None` if a row has no column left.
    fn eliminate(&mut self, target: Profit) -> Option<Remains>;
    /// Moves shares towards the pairs that have room for them, just after an elimination.
    fn ascend(&mut self, budget: &Budget) -> Result<(), Stopped>;
    /// Fixes the rows that the last elimination left one column, and tells whether they could all
    /// have it.
    fn fix_forced(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<bool, Stopped>;
    /// Improves the shares, which must exist, under a smooth maximum whose width halves with each `level`.
    fn smooth(&mut self, level: u32, rounds: usize, budget: &Budget) -> Result<(), Stopped>;

    /// The live pair to branch on, by the slacks of the last elimination.
    fn choose(&mut self) -> Option<Cell>;
    /// Applies a decision on a free row and column, and appends it to the trail.
    fn decide(&mut self, pair: &Pair<'_>, decision: Decision);
    /// The decisions since the node was loaded.
    fn trail(&self) -> &[Decision];

    /// The memory that one saved state takes.
    fn state_bytes(&self) -> usize;
    /// Saves the state in a slot that is in use, or the first that is not.
    fn save(&mut self, slot: usize, budget: &Budget) -> Result<(), Stopped>;
    /// Returns to a saved state, which must be of an ancestor.
    fn restore(&mut self, slot: usize);
    /// A copy for another thread, with the state of slot 0 saved.
    #[cfg(feature = "rayon")]
    fn fork(&mut self) -> alloc::boxed::Box<dyn Node>;
}
