//! One node of the search, as the search sees it.
//!
//! A *solution* is a mapping that obeys the node's decisions and earns the *cutoff*. Everything here
//! is valid for solutions, and only for them. This file bounds a node; `decisions` moves to another.

mod decisions;
mod programming;

use alloc::vec::Vec;

use embassi_core::{Budget, Mapping, Pair, VertexId};

use crate::branching::Brancher;
use crate::evaluation::{Evaluated, Evaluator, Reduced, View};
use crate::kernels::{Instructions, Precision};
use crate::model::profits::{Profit, Profits};
use crate::model::symmetry::{Dominance, Symmetry};
use crate::model::{Cell, Scope};
use crate::prepared::{Instance, Source};
use crate::primal::{Growth, Guess, exchange, round, tabu};
use crate::program::Program;
use crate::relaxation::{Relaxation, Shares, Smoother};
use crate::state::State;
use crate::stop::Stopped;
use crate::tuning::effort::DEAR_VECTORS_PER_ROW;
pub(crate) use decisions::Depth;
use decisions::Snapshots;
use programming::Tools;

/// A primal heuristic.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Heuristic<'a> {
    /// The last assignment, as it is.
    Assignment,
    /// A mapping grown from the fixed cells, or else from the surest one.
    Growth(&'a Reduced),
    /// The values of the linear program, rounded.
    Rounding,
    /// The last guess, improved by local search.
    Exchange,
    /// A mapping that keeps the pins, or else the last assignment, improved by tabu search.
    Tabu(Option<&'a Mapping>),
}

#[derive(Clone, Default)]
pub(crate) struct Node<P> {
    instance: Instance<P>,
    state: State<P>,
    relaxation: Relaxation<P>,
    program: Option<Program>,
    tools: Tools,
    snapshots: Snapshots<P>,
    evaluator: Evaluator<P>,
    smoother: Smoother<P>,
    brancher: Brancher,
    growth: Growth,
    guess: Guess,
    row_symmetry: Symmetry,
    column_symmetry: Symmetry,
    /// Only a hard pair has any rules.
    dominance: Dominance,
    /// The column duals that refuted the last target at once. They often refute the next as well.
    refuting_duals: Vec<P>,
}

/// Borrows the parts of a node that a [`View`] shows, and leaves the others free.
macro_rules! view {
    ($node:ident) => {
        View {
            instance: &$node.instance,
            state: &$node.state,
            evaluator: &$node.evaluator,
        }
    };
}

impl<P: Precision> Node<P> {
    pub fn new(scope: Scope) -> Self {
        Self {
            instance: Instance::new(scope),
            ..Self::default()
        }
    }

    pub fn scope(&self) -> Scope {
        self.instance.scope()
    }

    /// Takes the source, and leaves the last one in its place.
    pub fn swap_source(&mut self, source: &mut Source, instructions: Instructions) {
        self.instance.swap_source(source, instructions);
        self.relaxation.forget_source();
        self.snapshots.release();
        self.column_symmetry.clear();
        self.refuting_duals.clear();
    }

    /// Starts the root's assignment from the duals of an earlier target of the same source.
    pub fn start_warm(&mut self) {
        if self.refuting_duals.len() == self.instance.width() {
            self.state
                .bounding()
                .assignment
                .column_duals
                .copy_from_slice(&self.refuting_duals);
        }
    }

    pub fn profits(&self) -> &Profits {
        &self.instance.columns.source.profits
    }

    /// A divisor of what any best mapping of this pair earns.
    pub fn grain_of_pair(&self, pair: &Pair<'_>) -> Profit {
        self.profits()
            .grain_between(pair.costs(), self.instance.graphs(), pair.pins().is_empty())
    }

    /// Whether the relaxation has multipliers, which ascent and smoothing can improve.
    pub fn can_ascend(&self) -> bool {
        self.relaxation.shares().is_some()
    }

    /// Kills dominated cells, now and as cells are fixed, until the next root is loaded.
    /// A pin holds one vertex in place, and an optional cell can be left out, so neither allows that.
    pub fn apply_dominance(&mut self, pair: &Pair<'_>) {
        if pair.pins().is_empty() && !self.instance.has_optional_cells() {
            self.dominance = Dominance::new(self.instance.graphs(), self.instance.size());
            for cell in self.dominance.always_dominated() {
                self.state.kill(cell);
            }
        }
    }

    /// Whether an ascent takes many times as long as a guess.
    pub fn is_ascent_dear(&self) -> bool {
        self.instance.link_vectors() >= DEAR_VECTORS_PER_ROW * self.instance.size()
    }

    /// Weighs the cells and solves the assignment, or stops once the bound is below `cutoff`.
    pub fn evaluate(
        &mut self,
        pair: &Pair<'_>,
        cutoff: Profit,
        budget: &Budget,
    ) -> Result<Evaluated, Stopped> {
        Stopped::step(budget)?;
        self.relaxation.weigh(
            pair,
            &self.instance,
            &self.state,
            &mut self.evaluator.weights,
            budget,
        )?;
        let evaluated = self
            .evaluator
            .assign(&self.instance, &mut self.state, cutoff, budget)?;
        let is_first = self.state.trail().is_empty()
            && self.relaxation.shares().is_none_or(Shares::are_untouched);
        if evaluated.bound < cutoff && is_first {
            self.refuting_duals
                .clone_from(&self.state.bounding().assignment.column_duals);
        }
        Ok(evaluated)
    }

    /// Kills the cells that an evaluation rules out. Returns `None` if a row has no column left.
    pub fn eliminate(&mut self, evaluated: Evaluated, cutoff: Profit) -> Option<Reduced> {
        self.evaluator
            .eliminate(&self.instance, &mut self.state, evaluated, cutoff)
    }

    /// Moves shares towards the cells that have room for them.
    pub fn ascend(&mut self, reduced: &Reduced, budget: &Budget) -> Result<(), Stopped> {
        debug_assert!(reduced.evaluated.is_of(&self.state));
        let Evaluator {
            weights,
            reduced_costs,
            ..
        } = &mut self.evaluator;
        self.relaxation.shares_mut().map_or(Ok(()), |shares| {
            shares.ascend(
                &self.instance,
                &self.state,
                weights,
                reduced_costs,
                reduced.margin,
                budget,
            )
        })
    }

    /// Improves the shares under a smooth maximum whose softness halves with each `level`. It moves
    /// the duals, so it ends the use of the last evaluation.
    pub fn smooth(
        &mut self,
        _: Reduced,
        level: u32,
        rounds: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        self.relaxation.shares_mut().map_or(Ok(()), |shares| {
            self.smoother.smooth(
                &self.instance,
                &mut self.state,
                shares,
                level,
                rounds,
                budget,
            )
        })
    }

    /// The live cell to branch on.
    pub fn choose(&mut self, reduced: &Reduced) -> Option<Cell> {
        self.choose_by_program()
            .or_else(|| self.brancher.choose(view!(self), reduced))
    }

    /// A live cell of `mapping` to branch on: that of the usual row, if it has one.
    pub fn choose_in(&mut self, reduced: &Reduced, mapping: &Mapping) -> Option<Cell> {
        let usual = self.brancher.choose(view!(self), reduced)?.row;
        let rows = self.state.stars().rows.iter().copied();
        let real = rows.filter(|&row| usize::from(row) < self.instance.target().len());
        [usual].into_iter().chain(real).find_map(|row| {
            let vertex = mapping.preimage(VertexId::new(row.into()))?;
            let column = self.instance.columns.source.column_of[vertex.index()];
            Some(Cell { row, column })
        })
    }

    /// What the fixed cells earn.
    pub fn earned(&self) -> Profit {
        self.instance.columns.unscaled(self.state.earned())
    }

    /// The mapping of the fixed cells alone.
    pub fn fixed_mapping(&mut self) -> Mapping {
        self.guess.copy_fixed(view!(self));
        self.mapping()
    }

    /// Guesses a mapping, and returns what it earns.
    pub fn guess(&mut self, pair: &Pair<'_>, heuristic: Heuristic<'_>, budget: &Budget) -> Profit {
        let view = view!(self);
        match heuristic {
            Heuristic::Assignment => self.guess.copy_assignment(view),
            Heuristic::Growth(reduced) => {
                let seed =
                    (!self.state.has_fixed_cells()).then(|| self.brancher.choose(view, reduced));
                self.growth.grow(view, seed.flatten(), &mut self.guess);
            }
            Heuristic::Rounding => match &self.program {
                Some(program) => round(view, program, &mut self.guess),
                None => self.guess.copy_assignment(view),
            },
            Heuristic::Tabu(start) => {
                self.guess.copy_assignment(view);
                if let Some(mapping) = start {
                    self.guess.follow(view, mapping);
                }
                tabu(view, pair.costs(), &mut self.guess, budget);
            }
            Heuristic::Exchange => exchange(view, &mut self.guess, budget),
        }
        self.guess.profit(view, pair.costs())
    }

    /// The last guess.
    pub fn mapping(&self) -> Mapping {
        self.guess.mapping(view!(self))
    }
}
