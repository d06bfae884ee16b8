//! What a guess earns as a mapping.

use embassi_core::{Mapping, Pair, VertexId};

use super::engine::Engine;
use super::lanes::{Lanes, lane};
use crate::profits::{Profit, link_profit, vertex_profit};
use crate::skeleton::Class;

impl<V: Lanes> Engine<V> {
    /// The real column that a real row is mapped to.
    #[inline(always)]
    fn image(&self, row: usize) -> Option<usize> {
        let column = usize::from(self.guess[row]);
        let is_real = column < self.columns.source.graph.len();
        (is_real && (!self.has_unprofitable_pairs() || self.pays(row, column))).then_some(column)
    }

    /// An unprofitable pair is mapped only while it is fixed, or live and likely to pay.
    fn pays(&self, row: usize, column: usize) -> bool {
        let cell = |matrix: &[V]| lane(&matrix[row * self.width..], column);
        !self.state.row_is_free[row]
            || self.own_profit(row, column) >= 0
            || cell(&self.weights) > 0 && cell(&self.state.base) > V::DEAD
    }

    /// The profit of a real row and column, in lane units.
    #[inline]
    pub fn own_profit(&self, row: usize, column: usize) -> i64 {
        lane(
            &self.columns.vertex_rows.vectors[self.vertex_rows[row] as usize..],
            column,
        )
    }

    /// The profit, in lane units, of laying a link's first end on a half of the source.
    #[inline]
    pub fn cached_link_profit(&self, link: usize, half: usize) -> i64 {
        let profits = &self.columns.link_rows.vectors[self.link_rows[link][0] as usize..];
        lane(profits, self.columns.slots[half] as usize)
    }

    pub fn score_guess(&self, pair: &Pair<'_>) -> Profit {
        let (source, costs) = (&self.columns.source.graph, pair.costs());
        let (mut scaled, mut exact) = (0, 0);
        for row in 0..self.rows.len() {
            let Some(column) = self.image(row) else {
                continue;
            };
            match self.own_profit(row, column) {
                // A pin can hold a pair whose loss does not fit in a lane.
                profit if profit == V::DEAD => {
                    exact += vertex_profit(costs, source.class(column), self.rows.class(row));
                }
                profit => scaled += i128::from(profit),
            }
        }
        let mut last = ([Class::DUMMY; 2], 0);
        for (position, link) in self.rows.links.iter().enumerate() {
            let images = self
                .image(link.ends[0].into())
                .zip(self.image(link.ends[1].into()));
            let Some(slot) =
                images.and_then(|(near, far)| self.columns.source.half_between(near, far as u16))
            else {
                continue;
            };
            if self.has_shares {
                scaled += i128::from(self.cached_link_profit(position, slot.id as usize));
            } else {
                let own = self
                    .columns
                    .source
                    .only_link_class
                    .unwrap_or_else(|| source.half_class(slot));
                if [own, link.classes[0]] != last.0 {
                    last = (
                        [own, link.classes[0]],
                        link_profit(costs, own, link.classes[0]),
                    );
                }
                exact += last.1;
            }
        }
        exact + self.unscaled(scaled)
    }

    pub fn guess_as_mapping(&self) -> Mapping {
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
