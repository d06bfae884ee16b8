//! Every assignment is also a mapping, and so a free upper bound on the distance.

use embassi_core::{Mapping, Pair, VertexId};

use super::engine::Engine;
use super::lanes::{Lanes, lane};
use crate::profits::{Profit, link_profit, vertex_profit};

impl<V: Lanes> Engine<V> {
    /// The real column that a real row is mapped to. An unprofitable pair is mapped only while it is
    /// fixed or live.
    #[inline(always)]
    fn image(&self, row: usize) -> Option<usize> {
        let column = usize::from(self.state.assignment.column_of[row]);
        let is_mapped = column < self.columns.source.graph.len()
            && (!self.has_unprofitable_pairs()
                || !self.state.row_is_free[row]
                || self.own_profit(row, column) >= 0
                || lane(&self.weights[row * self.width..], column) > 0
                    && lane(&self.state.base[row * self.width..], column) > V::DEAD);
        is_mapped.then_some(column)
    }

    #[inline(always)]
    fn own_profit(&self, row: usize, column: usize) -> i64 {
        lane(
            &self.columns.vertex_rows.vectors[self.vertex_rows[row] as usize..],
            column,
        )
    }

    pub fn score_assignment(&self, pair: &Pair<'_>) -> Profit {
        let (source, costs) = (&self.columns.source.graph, pair.costs());
        let (mut scaled, mut exact) = (0, 0);
        for row in 0..self.rows.len() {
            match self
                .image(row)
                .map(|column| (column, self.own_profit(row, column)))
            {
                // A pin can hold a pair whose loss does not fit in a lane.
                Some((column, profit)) if profit == V::DEAD => {
                    exact += vertex_profit(costs, source.class(column), self.rows.class(row))
                }
                Some((_, profit)) => scaled += i128::from(profit),
                None => {}
            }
        }
        for (position, link) in self.rows.links.iter().enumerate() {
            let Some((near, far)) = self
                .image(link.ends[0].into())
                .zip(self.image(link.ends[1].into()))
            else {
                continue;
            };
            let Some(&slot) = source
                .halves(near)
                .iter()
                .find(|slot| usize::from(slot.neighbour) == far)
            else {
                continue;
            };
            if self.has_shares {
                let profits = &self.columns.link_rows.vectors[self.link_rows[position] as usize..];
                scaled += i128::from(lane(profits, self.columns.slots[slot.id as usize] as usize));
            } else {
                exact += link_profit(costs, source.half_class(slot), link.classes[0]);
            }
        }
        exact + self.unscaled(scaled)
    }

    pub fn assignment_as_mapping(&self) -> Mapping {
        let source = &self.columns.source;
        let mut mapping = Mapping::new(source.graph.len(), self.rows.len());
        for row in 0..self.rows.len() {
            if let Some(column) = self.image(row) {
                mapping.map(source.vertex_of[column], VertexId::new(row));
            }
        }
        mapping
    }
}
