//! The branching rule: which cell to fix in one child, and to exclude in the other.
//!
//! Any live cell is correct. The choice only decides the size of the tree.

use alloc::vec::Vec;

use crate::evaluation::{Reduced, View};
use crate::kernels::{Precision, Tightness};
use crate::model::{Cell, UNASSIGNED};
use crate::tuning::search::{CHAIN_REACH, CHAIN_VERTICES, TIGHT_DIVISOR};

#[derive(Clone, Default)]
pub(crate) struct Brancher {
    tightness: Vec<Option<f32>>,
}

impl Brancher {
    /// Prefers a row with few nearly tight columns, many free neighbours and a fixed one, but not
    /// the next along a chain of a large pair.
    /// Returns `None` if no cell lives.
    pub fn choose<P: Precision>(&mut self, view: View<'_, P>, reduced: &Reduced) -> Option<Cell> {
        debug_assert!(reduced.evaluated.is_of(view.state));
        let (instance, stars) = (view.instance, view.state.stars());
        let near = (instance.columns.most_link / TIGHT_DIVISOR).min(reduced.margin) + 1;
        instance.run(Tightness {
            rows: &stars.rows,
            reduced_costs: &view.evaluator.reduced_costs,
            near,
            sums: &mut self.tightness,
        });
        let mut best: Option<(f32, u16)> = None;
        for (&row, &tightness) in stars.rows.iter().zip(&self.tightness) {
            let Some(tightness) = tightness else { continue };
            let free = stars.degrees[usize::from(row)];
            let degree = instance.target().halves(row.into()).len();
            let reach = if free == 0 {
                0.001
            } else if (free, degree) == (1, 2) && instance.size() >= CHAIN_VERTICES {
                CHAIN_REACH
            } else {
                f32::from(free + u16::from(degree > free.into()))
            };
            let merit = reach / (tightness / near as f32 + 0.1);
            if best.is_none_or(|(most, _)| merit > most) {
                best = Some((merit, row));
            }
        }
        best.map(|(_, row)| Cell {
            row,
            column: tightest_column(view, row.into()),
        })
    }
}

/// The assigned column if it is live, or else the live one of least reduced cost.
fn tightest_column<P: Precision>(view: View<'_, P>, row: usize) -> u16 {
    let is_live = |&column: &u16| column != UNASSIGNED && view.state.is_live(row, column.into());
    let tightest = || {
        (0..view.instance.size() as u16)
            .filter(is_live)
            .min_by_key(|&column| view.evaluator.reduced_costs.get(row, column.into()))
    };
    Some(view.state.column_of()[row])
        .filter(is_live)
        .or_else(tightest)
        .unwrap_or(UNASSIGNED)
}
