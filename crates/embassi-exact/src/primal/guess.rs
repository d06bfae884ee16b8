//! A guessed mapping, and what it earns.

use alloc::vec::Vec;

use embassi_core::{CostTable, Mapping, VertexId};

use crate::evaluation::View;
use crate::kernels::Precision;
use crate::model::UNASSIGNED;
use crate::model::memo::Memo;
use crate::model::profits::{Profit, link_profit, vertex_profit};

/// The column of each row. No column is given twice, and the fixed cells are kept.
#[derive(Clone, Default)]
pub(crate) struct Guess {
    pub(super) column_of: Vec<u16>,
}

impl Guess {
    /// Becomes the last assignment, as it is.
    pub fn copy_assignment<P: Precision>(&mut self, view: View<'_, P>) {
        self.column_of.clear();
        self.column_of.extend_from_slice(view.state.column_of());
    }

    /// Moves each free row to its column in `mapping`, if that is free, by exchanges.
    pub fn follow<P: Precision>(&mut self, view: View<'_, P>, mapping: &Mapping) {
        for pair in mapping.pairs() {
            let (row, column) = (
                pair.target.index(),
                view.instance.columns.source.column_of[pair.source.index()],
            );
            if view.state.row_is_free()[row]
                && view.state.column_is_free()[usize::from(column)]
                && let Some(holder) = self.column_of.iter().position(|&own| own == column)
            {
                self.column_of.swap(row, holder);
            }
        }
    }

    /// Becomes the fixed cells alone.
    pub fn copy_fixed<P: Precision>(&mut self, view: View<'_, P>) {
        self.copy_assignment(view);
        for row in view.state.stars().free_rows() {
            self.column_of[row] = UNASSIGNED;
        }
    }

    /// The real column that a real row is mapped to.
    #[inline]
    fn image<P: Precision>(&self, view: View<'_, P>, row: usize) -> Option<usize> {
        let (instance, column) = (view.instance, usize::from(self.column_of[row]));
        (column < instance.source().len()
            && (!instance.has_optional_cells() || pays(view, row, column)))
        .then_some(column)
    }

    pub fn profit<P: Precision>(&self, view: View<'_, P>, costs: &CostTable) -> Profit {
        let (instance, source) = (view.instance, &view.instance.columns.source);
        let (target, table) = (instance.target(), instance.link_profits());
        let (mut scaled, mut exact) = (0, 0);
        for row in 0..target.len() {
            let Some(column) = self.image(view, row) else {
                continue;
            };
            match instance.vertex_profit(row, column) {
                // A pin can hold a cell whose loss does not fit in a lane.
                profit if profit == P::DEAD => {
                    exact += vertex_profit(costs, source.graph.class(column), target.class(row));
                }
                profit => scaled += i128::from(profit),
            }
        }
        let mut memo = Memo::new();
        for (position, link) in target.links.iter().enumerate() {
            let images = self
                .image(view, link.ends[0].into())
                .zip(self.image(view, link.ends[1].into()));
            let Some(half) = images.and_then(|(near, far)| source.half_between(near, far as u16))
            else {
                continue;
            };
            if let Some(table) = &table {
                scaled += i128::from(table.get(position, half.id as usize));
            } else {
                let own = source
                    .only_link_class
                    .unwrap_or_else(|| source.graph.half_class(half));
                exact += memo.get([own, link.classes[0]], || {
                    link_profit(costs, own, link.classes[0])
                });
            }
        }
        exact + instance.columns.unscaled(scaled)
    }

    pub fn mapping<P: Precision>(&self, view: View<'_, P>) -> Mapping {
        let (source, rows) = (&view.instance.columns.source, view.instance.target().len());
        let mut mapping = Mapping::new(source.graph.len(), rows);
        for row in 0..rows {
            if let Some(column) = self.image(view, row) {
                mapping.map(source.vertex_of[column], VertexId::new(row));
            }
        }
        mapping
    }
}

/// An unprofitable cell is mapped only while it is fixed, or live and likely to pay.
#[inline(never)]
fn pays<P: Precision>(view: View<'_, P>, row: usize, column: usize) -> bool {
    !view.state.row_is_free()[row]
        || view.instance.vertex_profit(row, column) >= 0
        || view.evaluator.weights.get(row, column) > 0 && view.state.is_live(row, column)
}
