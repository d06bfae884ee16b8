//! From weights to a bound, and from the bound's duals to eliminated cells.
//!
//! The order of the work is in the types: only an [`Evaluated`] can be reduced, and only a
//! [`Reduced`] lets a node ascend, branch or grow a mapping.

use alloc::vec::Vec;

use embassi_core::Budget;

use crate::buffers::grow;
use crate::kernels::{Assign, AssignMemory, Eliminate, Matrix, Precision, lane};
use crate::model::Cell;
use crate::model::profits::Profit;
use crate::prepared::Instance;
use crate::state::{Bounding, State};
use crate::stop::Stopped;

/// A bound on the profit of a node's solutions, with the duals that prove it.
#[derive(Debug)]
pub(crate) struct Evaluated {
    /// Rounded down to a grain of profit.
    pub bound: Profit,
    /// How far the bound must still fall to refute the node, in the profits of one link.
    pub excess: f32,
    /// The bound in lane units.
    total: i128,
    /// The length of the trail, which tells a stale evaluation.
    decisions: usize,
}

/// An evaluation whose duals have eliminated what they can.
#[derive(Debug)]
pub(crate) struct Reduced {
    pub evaluated: Evaluated,
    /// The bound less the cutoff, in lane units.
    pub margin: i64,
    pub live_cells: usize,
    pub free_rows: usize,
    /// The free rows that have a single column.
    pub forced_rows: usize,
}

impl Evaluated {
    /// Whether nothing was decided since.
    pub fn is_of<P: Precision>(&self, state: &State<P>) -> bool {
        self.decisions == state.trail().len()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Evaluator<P> {
    /// The relaxation writes these.
    pub weights: Matrix<P>,
    floored: Matrix<P>,
    row_duals: Vec<i64>,
    /// How far the bound would fall if each cell were fixed. The lanes' maximum for a dead cell.
    pub reduced_costs: Matrix<P>,
    forced: Vec<Cell>,
    memory: AssignMemory<P>,
}

impl<P: Precision> Evaluator<P> {
    pub fn reset(&mut self, instance: &Instance<P>) {
        self.weights.reshape(instance.size(), instance.width());
        self.reduced_costs
            .reshape(instance.size(), instance.width());
        grow(&mut self.row_duals, instance.size(), 0);
    }

    /// Solves the assignment of the weights, or stops once its bound is below `cutoff`.
    pub fn assign(
        &mut self,
        instance: &Instance<P>,
        state: &mut State<P>,
        cutoff: Profit,
        budget: &Budget,
    ) -> Result<Evaluated, Stopped> {
        let (cutoff, earned) = (instance.columns.scaled_cutoff(cutoff), state.earned());
        let node = state.bounding();
        let weights = instance.floor(
            node.rows,
            node.free_columns,
            &self.weights,
            &mut self.floored,
        );
        let free = instance.run(Assign {
            weights,
            rows: node.rows,
            free_columns: node.free_columns,
            assignment: node.assignment,
            row_duals: &mut self.row_duals,
            cutoff: cutoff - earned,
            budget,
            memory: &mut self.memory,
        })?;
        if cfg!(debug_assertions) {
            let sum = check_duals(&node, weights, &self.row_duals);
            // A path that was cut short lowers the bound without moving the duals.
            assert!(
                sum == free || sum > free && earned + free < cutoff,
                "the bound is not the duals' sum"
            );
        }
        let total = earned + free;
        let excess = (total - cutoff).clamp(-1, i64::MAX.into()) as i64;
        Ok(Evaluated {
            bound: instance.columns.unscaled(total),
            excess: (excess as f32 + 1.0) / instance.columns.most_link.max(1) as f32,
            total,
            decisions: state.trail().len(),
        })
    }

    /// Kills the cells that would take the bound below `cutoff`, which it must reach. Returns `None`
    /// if a row has no column left.
    pub fn eliminate(
        &mut self,
        instance: &Instance<P>,
        state: &mut State<P>,
        evaluated: Evaluated,
        cutoff: Profit,
    ) -> Option<Reduced> {
        debug_assert!(evaluated.is_of(state) && evaluated.bound >= cutoff);
        // Reduced costs saturate at the lanes' maximum, so a margin near it must rule out nothing.
        let margin = (evaluated.total - instance.columns.scaled_cutoff(cutoff))
            .min((P::MAX - 1).into()) as i64;
        let node = state.bounding();
        self.forced.clear();
        let live_cells = instance.run(Eliminate {
            rows: node.rows,
            weights: &self.weights,
            row_duals: &self.row_duals,
            column_duals: &node.assignment.column_duals,
            margin,
            base: node.base,
            reduced_costs: &mut self.reduced_costs,
            forced: (!instance.has_optional_cells()).then_some(&mut self.forced),
        })?;
        Some(Reduced {
            evaluated,
            margin,
            live_cells,
            free_rows: node.rows.len(),
            forced_rows: self.forced.len(),
        })
    }

    /// The cells that the last elimination left alone in their rows.
    pub fn forced(&self) -> &[Cell] {
        &self.forced
    }
}

/// Asserts that the duals cover every weight and that no lane is near overflow, and returns their sum.
fn check_duals<P: Precision>(
    node: &Bounding<'_, P>,
    weights: &Matrix<P>,
    row_duals: &[i64],
) -> i128 {
    let columns = || {
        (0..node.assignment.column_of.len()).filter(|&column| lane(node.free_columns, column) != 0)
    };
    let column_duals: Vec<_> = columns()
        .map(|column| (column, lane(&node.assignment.column_duals, column)))
        .collect();
    let mut sum = column_duals.iter().map(|&(_, dual)| i128::from(dual)).sum();
    for &row in node.rows {
        let (row_dual, weights) = (row_duals[usize::from(row)], weights.row(row.into()));
        sum += i128::from(row_dual);
        for &(column, column_dual) in &column_duals {
            let weight = lane(weights, column);
            let reduced_cost = row_dual + column_dual - weight;
            assert!(
                (P::DEAD..P::HEAVIEST).contains(&weight),
                "a weight is near overflow"
            );
            assert!(reduced_cost >= 0, "the duals do not cover a weight");
            assert!(
                reduced_cost <= 6 * P::HEAVIEST,
                "a reduced cost is near overflow"
            );
        }
    }
    sum
}

/// What branching rules and primal heuristics may read. They can change nothing that a bound rests on.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, P> {
    pub instance: &'a Instance<P>,
    pub state: &'a State<P>,
    pub evaluator: &'a Evaluator<P>,
}
