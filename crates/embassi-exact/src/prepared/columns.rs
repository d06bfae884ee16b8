//! The source, laid out across lanes of one precision. All of it is reused from one target to the next.

use embassi_core::CostTable;

use super::source::Source;
use crate::kernels::{Instructions, Packed, Slots, set_lane};
use crate::model::memo::Memo;
use crate::model::profits::{Profit, link_profit, vertex_profit};
use crate::model::skeleton::Class;

#[derive(Clone, Default)]
pub(crate) struct Columns<P> {
    pub source: Source,
    pub slots: Slots<P>,
    /// The lane units in one grain of profit. They let a profit be shared out finely.
    scale: i64,
    /// The most that one link can earn, in lane units.
    pub most_link: i64,
}

impl<P: Packed> Columns<P> {
    /// Takes the source, and leaves the last one in its place.
    pub fn swap_source(&mut self, source: &mut Source, instructions: Instructions) {
        core::mem::swap(&mut self.source, source);
        self.scale = self.source.scale(P::HEAVIEST);
        self.most_link = self
            .scaled(self.source.profits.most_link)
            .min(P::HEAVIEST.into()) as i64;
        self.slots.load(&self.source.graph, instructions.register());
    }

    /// The number of vectors that the real columns take.
    #[inline]
    pub fn chunks(&self) -> usize {
        self.source.graph.len().div_ceil(P::LEN)
    }

    /// A profit in lane units.
    #[inline]
    pub fn scaled(&self, profit: Profit) -> i128 {
        i128::from(profit / self.source.profits.grain) * i128::from(self.scale)
    }

    /// The least total in lane units that reaches `cutoff`.
    #[inline]
    pub fn scaled_cutoff(&self, cutoff: Profit) -> i128 {
        let grain = self.source.profits.grain;
        i128::from((cutoff + grain - 1).div_euclid(grain)) * i128::from(self.scale)
    }

    /// A total in lane units as a profit, rounded down to a grain.
    #[inline]
    pub fn unscaled(&self, total: i128) -> Profit {
        let grains = i64::try_from(total).map_or_else(
            |_| total.div_euclid(self.scale.into()),
            |total| total.div_euclid(self.scale).into(),
        );
        let limit = i128::from(Profit::MAX / 4);
        (grains * i128::from(self.source.profits.grain)).clamp(-limit, limit) as Profit
    }

    /// Writes what a target vertex earns with each column. A cell too negative to ever pay is dead.
    pub(super) fn write_vertex_profits(&self, costs: &CostTable, class: Class, row: &mut [P]) {
        let classes = &self.source.graph.classes;
        let profit = |own| {
            self.scaled(vertex_profit(costs, own, class))
                .max(P::DEAD.into()) as i64
        };
        // Under uniform costs, all columns with another label and no self-loop earn the same.
        let is_uniform = costs.vertex().is_uniform();
        let is_plain = |own: Class| is_uniform & own.is_single() & (own != class.first());
        if is_uniform && let Some(&plain) = classes.iter().find(|&&own| is_plain(own)) {
            let profit = profit(plain);
            for (chunk, vector) in row.iter_mut().enumerate() {
                *vector = P::filled(classes.len() - chunk * P::LEN, profit);
            }
        }
        let mut memo = Memo::new();
        for (column, &own) in classes
            .iter()
            .enumerate()
            .filter(|&(_, &own)| !is_plain(own))
        {
            set_lane(row, column, memo.get(own, || profit(own)));
        }
    }

    /// Writes what a half-edge of the target earns in each slot.
    pub(super) fn write_link_profits(&self, costs: &CostTable, class: Class, row: &mut [P]) {
        let classes = self.source.graph.links.iter().flat_map(|link| link.classes);
        let mut memo = Memo::new();
        for (own, &slot) in classes.zip(self.slots.of_halves()) {
            let profit = memo.get(own, || self.scaled(link_profit(costs, own, class)) as i64);
            set_lane(row, slot as usize, profit);
        }
    }
}
