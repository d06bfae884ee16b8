//! Moving from one node to another. Each move ends by propagating its decisions, so a node is
//! always ready to be evaluated.

use alloc::vec::Vec;

use embassi_core::{Budget, Pair};

use super::Node;
use crate::evaluation::Reduced;
use crate::kernels::Precision;
use crate::model::profits::{link_profit, vertex_profit};
use crate::model::symmetry::Dominance;
use crate::model::{Cell, Scope};
use crate::program::Program;
use crate::relaxation::SharesSnapshot;
use crate::state::{Decision, StateSnapshot};
use crate::stop::Stopped;
use crate::tuning::memory::KEPT_BYTES;

/// The place of a snapshot: how many snapshots of its ancestors there are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth(pub usize);

impl Depth {
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Default)]
struct Snapshot<P> {
    state: StateSnapshot<P>,
    shares: SharesSnapshot<P>,
    program: Option<Program>,
}

#[derive(Default)]
pub(super) struct Snapshots<P>(Vec<Snapshot<P>>);

/// A copy is for another thread, which starts from the root.
impl<P: Clone> Clone for Snapshots<P> {
    fn clone(&self) -> Self {
        Self(self.0.first().cloned().into_iter().collect())
    }
}

impl<P: Precision> Snapshots<P> {
    /// Frees them if they are large. Each keeps the most room that it ever needed.
    pub fn release(&mut self) {
        let bytes = self.0.iter().map(|own| {
            own.state.bytes() + own.shares.bytes() + own.program.as_ref().map_or(0, Program::bytes)
        });
        if bytes.sum::<usize>() > KEPT_BYTES {
            self.0.clear();
        }
    }
}

impl<P: Precision> Node<P> {
    /// Becomes the root: equal shares, and only the pins decided.
    pub fn load(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<(), Stopped> {
        self.instance.load_target(pair);
        self.state.reset(&self.instance);
        if self.scope() == Scope::Every {
            self.state.kill_dummies(&self.instance);
        }
        self.relaxation.reset(&self.instance);
        self.evaluator.reset(&self.instance);
        self.row_symmetry.clear();
        (self.program, self.dominance) = (None, Dominance::default());
        for pin in pair.pins() {
            Stopped::check(budget)?;
            let column = self.instance.columns.source.column_of[pin.source.index()];
            self.pin(
                pair,
                Cell {
                    row: pin.target.index() as u16,
                    column,
                },
            );
        }
        self.propagate();
        Ok(())
    }

    /// Moves to the child that holds a live cell.
    pub fn descend(&mut self, pair: &Pair<'_>, cell: Cell) {
        self.fix(pair, cell);
        self.propagate();
    }

    /// Fixes the rows that an elimination left one column, and tells whether they could all have it.
    /// If not, the node is refuted.
    pub fn fix_forced(
        &mut self,
        pair: &Pair<'_>,
        reduced: &Reduced,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        debug_assert!(reduced.evaluated.is_of(&self.state));
        for next in 0..reduced.forced_rows {
            let cell = self.evaluator.forced()[next];
            if !self.state.column_is_free()[usize::from(cell.column)] || !self.state.admits(cell) {
                return Ok(false);
            }
            // In a dense pair, one cell has many links.
            if !self.can_ascend() {
                Stopped::check(budget)?;
            }
            self.fix(pair, cell);
        }
        if reduced.forced_rows > 0 {
            self.propagate();
        }
        Ok(true)
    }

    /// Returns to the snapshot of an ancestor, and takes those of `decisions` that come after it.
    pub fn rebuild(
        &mut self,
        pair: &Pair<'_>,
        from: Depth,
        decisions: &[Decision],
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let Snapshot {
            state,
            shares,
            program,
        } = &self.snapshots.0[from.0];
        self.program.clone_from(program);
        self.state.restore(state);
        if let Some(current) = self.relaxation.shares_mut() {
            current.restore(&self.instance, &self.state, shares);
        }
        for &decision in decisions.iter().skip(self.trail().len()) {
            Stopped::check(budget)?;
            match decision {
                Decision::Fix(cell) => self.fix(pair, cell),
                Decision::Exclude(cell) => self.exclude(cell),
            }
        }
        self.propagate();
        Ok(())
    }

    /// Takes a snapshot, at a depth that is in use or the first that is not.
    pub fn save(&mut self, depth: Depth, budget: &Budget) -> Result<(), Stopped> {
        if depth.0 == self.snapshots.0.len() {
            self.snapshots.0.push(Snapshot::default());
        }
        let Snapshot {
            state,
            shares,
            program,
        } = &mut self.snapshots.0[depth.0];
        program.clone_from(&self.program);
        self.state.save(state, budget)?;
        self.relaxation.shares().map_or(Ok(()), |current| {
            current.save(&self.instance, &self.state, shares, budget)
        })
    }

    /// The most memory that one snapshot takes.
    pub fn snapshot_bytes(&self) -> usize {
        let shares = self
            .relaxation
            .shares()
            .map_or(0, |shares| shares.vectors(&self.instance));
        (self.instance.size() * self.instance.width() + shares + 1) * size_of::<P>()
            + self.program.as_ref().map_or(0, Program::bytes)
    }

    /// The decisions since the node was loaded.
    pub fn trail(&self) -> &[Decision] {
        self.state.trail()
    }

    fn propagate(&mut self) {
        self.state.propagate(&self.instance);
        if let Some(shares) = self.relaxation.shares_mut() {
            shares.close(&self.instance, &self.state);
        }
    }

    fn fix(&mut self, pair: &Pair<'_>, cell: Cell) {
        let profit = self.state.base().get(cell.row.into(), cell.column.into());
        let fixed = self.state.fixed_cells();
        for [rows, columns] in self.dominance.dominated(pair.costs(), cell, fixed) {
            self.state.kill_all(rows, columns);
        }
        self.state.fix(cell, profit.into());
        self.relaxation
            .anchor(pair, &self.instance, &mut self.state, cell);
    }

    /// Fixes a cell at its true profit, even one that is dead from the start.
    fn pin(&mut self, pair: &Pair<'_>, cell: Cell) {
        let (row, column) = (usize::from(cell.row), usize::from(cell.column));
        let (source, target) = (&self.instance.columns.source, self.instance.target());
        let mut profit = vertex_profit(pair.costs(), source.graph.class(column), target.class(row));
        for &half in target.halves(row) {
            let neighbour = usize::from(half.neighbour);
            if !self.state.row_is_free()[neighbour]
                && let Some(image) = source.half_between(column, self.state.column_of()[neighbour])
            {
                profit += link_profit(
                    pair.costs(),
                    source.graph.half_class(image),
                    target.half_class(half),
                );
            }
        }
        self.state.fix(cell, self.instance.columns.scaled(profit));
        self.relaxation
            .anchor(pair, &self.instance, &mut self.state, cell);
    }

    /// Forbids a cell and its images under the symmetries of both graphs. A solution that holds one
    /// of those has a mirror image that holds the cell itself, and the other branch finds that.
    fn exclude(&mut self, cell: Cell) {
        if self.scope() == Scope::Every {
            return self.state.exclude(cell, &[cell.row], &[cell.column]);
        }
        let rows = self.row_symmetry.orbit(
            self.instance.target(),
            cell.row.into(),
            self.state.row_is_free(),
        );
        let columns = self.column_symmetry.orbit(
            self.instance.source(),
            cell.column.into(),
            self.state.column_is_free(),
        );
        self.state.exclude(cell, rows, columns);
    }
}
