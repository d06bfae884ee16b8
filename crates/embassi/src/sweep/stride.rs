//! How far apart the levels of a sweep lie.

use embassi_core::internal::Query;
use embassi_core::{LabelId, LabelTable, Ticks};

/// Half of what a typical edit to the query costs.
///
/// The work of a test grows exponentially with its threshold, so a level far past the answer costs
/// more than all before it. Levels one tick apart would repeat the same tests where ticks are fine.
#[derive(Clone, Copy)]
pub(super) struct Stride(u64);

impl Stride {
    pub(super) fn of(query: &Query) -> Self {
        let (vertex, edge) = (query.costs().vertex(), query.costs().edge());
        let typical = [vertex, edge].into_iter().filter_map(|costs| {
            mean_of_positive(
                costs
                    .source_labels()
                    .iter()
                    .map(|&label| edit(costs, label)),
            )
        });
        let insertions = [vertex, edge].map(|costs| costs.cheapest_insert().get());
        let typical = typical
            .min()
            .or_else(|| mean_of_positive(insertions.into_iter()));
        Self(typical.unwrap_or(0) / 2)
    }

    /// The stride at a level. It grows far out, which bounds the number of levels under any costs.
    pub(super) fn at(self, level: Ticks) -> u64 {
        self.0.max(level.get() / 16).max(1)
    }

    /// The level that covers one stride, beginning with the floor.
    pub(super) fn level_from(self, floor: Ticks) -> Ticks {
        floor + Ticks::new(self.at(floor) - 1)
    }
}

/// Deleting the label or giving it another, whichever is usually cheaper without being free.
fn edit(costs: &LabelTable, label: LabelId) -> u64 {
    let relabel = mean_of_positive(
        costs
            .distinct_targets(label)
            .map(|to| costs.relabel(label, to).get()),
    );
    let both = [costs.delete(label).get(), relabel.unwrap_or(0)];
    both.into_iter()
        .filter(|&ticks| ticks > 0)
        .min()
        .unwrap_or(0)
}

fn mean_of_positive(ticks: impl Iterator<Item = u64>) -> Option<u64> {
    let add = |(sum, count), ticks| (sum + u128::from(ticks), count + 1);
    let (sum, count) = ticks.filter(|&ticks| ticks > 0).fold((0_u128, 0), add);
    sum.checked_div(count).map(|mean| mean as u64)
}
