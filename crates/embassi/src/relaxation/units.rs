//! Costs in units so small that a vertex's profit with four links fits a byte.
//!
//! Each *cost* is rounded down, which gives a cost model of its own whose distances are no greater.
//! Rounding thus loses a little for each edit, and nothing for what the graphs have in common.

use embassi_core::{CodedGraph, CostTable, LabelId, LabelTable, Ticks};

use super::layout::PLANES;
use super::links::Class;

/// A cost, a profit or a bound.
pub(super) type Units = i32;

/// Dearer costs are lowered to this. Only a relabelling can be, and it then never pays.
const DEAREST: u128 = 1 << 12;

/// So many units for so many ticks.
#[derive(Clone, Copy)]
pub(super) struct Rate {
    units: u64,
    ticks: u64,
}

impl Rate {
    /// The least that an edit path can cost if it costs at least `bound`.
    #[inline]
    pub(super) fn ticks(self, bound: Units) -> Ticks {
        let product = u128::from(bound.max(0) as u32) * u128::from(self.ticks);
        Ticks::new(u64::try_from(product).map_or_else(
            |_| product.div_ceil(self.units.into()) as u64,
            |product| product.div_ceil(self.units),
        ))
    }

    /// The greatest bound that does not prove more than `ticks`.
    pub(super) fn within(self, ticks: Ticks) -> Units {
        self.scale(ticks).min(Units::MAX as u128) as Units
    }

    /// It is even, so that a stub can take half of it.
    #[inline]
    fn cost(self, ticks: Ticks) -> Units {
        self.scale(ticks).min(DEAREST) as Units & !1
    }

    #[inline]
    fn scale(self, ticks: Ticks) -> u128 {
        let product = u128::from(ticks.get()) * u128::from(self.units);
        if self.ticks == 1 {
            product
        } else {
            product / u128::from(self.ticks)
        }
    }
}

/// The costs of one query in units.
pub(super) struct UnitCosts<'a> {
    table: &'a CostTable,
    pub(super) rate: Rate,
    /// No two vertices earn more, and no two links.
    pub(super) most_vertex: Units,
    pub(super) most_link: Units,
}

impl<'a> UnitCosts<'a> {
    pub(super) fn new(query: &CodedGraph, table: &'a CostTable) -> Self {
        let (vertex, edge) = (most_profit(table.vertex()), most_profit(table.edge()));
        let has_loop = query.edges().iter().any(|edge| edge.from == edge.to);
        let vertex = vertex + edge * usize::from(has_loop);
        let link = edge * (1 + usize::from(query.is_directed()));
        let star = (vertex + link * PLANES).get().max(1);
        let rate = match 127 / star {
            0 => Rate {
                units: 254,
                ticks: star,
            },
            whole => Rate {
                units: 2 * whole,
                ticks: 1,
            },
        };
        Self {
            table,
            rate,
            most_vertex: rate.cost(vertex),
            most_link: rate.cost(link),
        }
    }

    pub(super) fn vertex(&self) -> Side<'_> {
        self.side([self.table.vertex(), self.table.edge()], Units::MIN)
    }

    pub(super) fn link(&self) -> Side<'_> {
        self.side([self.table.edge(); 2], 0)
    }

    fn side(&self, tables: [&'a LabelTable; 2], least: Units) -> Side<'a> {
        Side {
            tables,
            least: [least, 0],
            rate: self.rate,
        }
    }
}

/// The costs of the classes of vertices, or of links.
pub(super) struct Side<'a> {
    /// For each label of a class.
    tables: [&'a LabelTable; 2],
    /// An edge that is too dear to relabel is deleted and inserted, and earns nothing.
    least: [Units; 2],
    rate: Rate,
}

impl Side<'_> {
    pub(super) fn delete(&self, class: Class) -> Units {
        self.sum(class, LabelTable::delete)
    }

    pub(super) fn insert(&self, class: Class) -> Units {
        self.sum(class, LabelTable::insert)
    }

    /// What laying one on the other saves, against deleting and inserting.
    pub(super) fn profit(&self, query: Class, graph: Class) -> Units {
        let profit = |part: usize| {
            let (from, to) = query.labels()[part].zip(graph.labels()[part])?;
            let table = self.tables[part];
            let [delete, insert, relabel] = [
                table.delete(from),
                table.insert(to),
                table.relabel(from, to),
            ]
            .map(|ticks| self.rate.cost(ticks));
            Some((delete + insert - relabel).max(self.least[part]))
        };
        (0..2).filter_map(profit).sum()
    }

    fn sum(&self, class: Class, cost: impl Fn(&LabelTable, LabelId) -> Ticks) -> Units {
        let parts = class.labels().into_iter().zip(self.tables);
        parts
            .filter_map(|(label, table)| Some(self.rate.cost(cost(table, label?))))
            .sum()
    }
}

fn most_profit(table: &LabelTable) -> Ticks {
    let deletions = table.source_labels().iter().map(|&from| table.delete(from));
    let telling = if table.is_uniform() { 1 } else { usize::MAX };
    let insertions = table
        .target_labels()
        .take(telling)
        .map(|to| table.insert(to));
    deletions.max().unwrap_or_default() + insertions.max().unwrap_or_default()
}
