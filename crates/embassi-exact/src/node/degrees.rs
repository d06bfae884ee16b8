//! Weights by counting links, for dense graphs, where shares would be too many.
//!
//! Edges that keep their label earn its profit, but only as often as both vertices have that label.
//! Every other edge earns at most the best profit of a change of label: of any change, of one from
//! its own label in the source, or of one to its own label in the target. The least of these three
//! sums is a bound, and each end gets half. Under uniform costs it is the Branch bound.

use alloc::vec::Vec;

use embassi_core::{LabelId, Pair};

use super::columns::Columns;
use super::engine::Engine;
use super::lanes::{Lanes, set_lane, vectorised};
use crate::profits::edge_profit;
use crate::skeleton::{Class, Skeleton};

/// With more edge labels than this, labels are not counted apart.
const MOST_LABELS: usize = 16;

/// A kind of edge to count at each vertex.
#[derive(Clone, Copy)]
struct Tally {
    /// Which of a class's two labels: that of the arc that leaves, or that arrives.
    side: usize,
    /// The label to count, or `None` for all.
    label: Option<LabelId>,
    /// What each such edge in common adds to each of the three sums.
    profits: [i64; 3],
}

impl Tally {
    #[inline]
    fn count(self, class: Class) -> i64 {
        class.labels()[self.side]
            .is_some_and(|label| self.label.is_none_or(|wanted| label == wanted))
            .into()
    }
}

/// What to count, for one source.
#[derive(Clone)]
pub(super) struct Degrees {
    tallies: Vec<Tally>,
    /// The best profit of a change from each label of the source, and to each label of the target.
    /// `None` if all changes earn the same, so that the first sum is the least.
    changes: Option<[Vec<i64>; 2]>,
}

impl Degrees {
    pub fn count_labels(pair: &Pair<'_>) -> bool {
        pair.costs().edge().source_labels().len() <= MOST_LABELS
    }

    fn new<V: Lanes>(pair: &Pair<'_>, columns: &Columns<V>) -> Self {
        let costs = pair.costs();
        let (sources, targets) = (costs.edge().source_labels(), costs.edge().target_labels());
        let half = |from, to| (columns.scaled(edge_profit(costs, Some(from), Some(to))) / 2) as i64;
        let counted = if Self::count_labels(pair) {
            sources
        } else {
            &[]
        };

        let labels = sources
            .iter()
            .map(|label| label.index() + 1)
            .fold(targets.len(), usize::max);
        let mut changes = [alloc::vec![0; labels], alloc::vec![0; labels]];
        let (mut least, mut most) = (i64::MAX, 0);
        for &from in sources {
            for to in targets
                .clone()
                .filter(|&to| to != from || counted.is_empty())
            {
                let profit = half(from, to);
                (least, most) = (least.min(profit), most.max(profit));
                for (best, label) in changes.iter_mut().zip([from, to]) {
                    best[label.index()] = profit.max(best[label.index()]);
                }
            }
        }

        let mut tallies = Vec::new();
        for side in 0..=usize::from(pair.source().is_directed()) {
            tallies.push(Tally {
                side,
                label: None,
                profits: [most, 0, 0],
            });
            for &label in counted.iter().filter(|label| label.index() < targets.len()) {
                let otherwise = [most, changes[0][label.index()], changes[1][label.index()]];
                let profits = otherwise.map(|profit| (half(label, label) - profit).max(0));
                tallies.push(Tally {
                    side,
                    label: Some(label),
                    profits,
                });
            }
        }
        tallies.retain(|tally| tally.profits != [0; 3]);
        Self {
            tallies,
            changes: (least < most).then_some(changes),
        }
    }
}

/// The sum of `value` over a vertex's links to free vertices.
#[inline]
fn total(graph: &Skeleton, is_free: &[bool], vertex: usize, value: impl Fn(Class) -> i64) -> i64 {
    let free = graph
        .halves(vertex)
        .iter()
        .filter(|half| is_free[usize::from(half.neighbour)]);
    free.map(|&half| value(graph.half_class(half)))
        .fold(0, i64::saturating_add)
}

impl<V: Lanes> Engine<V> {
    pub fn load_degrees(&mut self, pair: &Pair<'_>) {
        self.degrees
            .get_or_insert_with(|| Degrees::new(pair, &self.columns));
    }

    pub fn weigh_by_degrees(&mut self) {
        self.refresh();
        let Some(Degrees { tallies, changes }) = &self.degrees else {
            return;
        };
        let (zero, width, source) = (self.zero, self.width, &self.columns.source.graph);
        let (free_rows, free_columns) = (&self.state.row_is_free, &self.state.column_is_free);
        // What a vertex earns if all its edges change label. No first sum reaches the cap.
        let all_changed = |side: usize, graph, is_free, vertex| {
            let Some(changes) = changes else {
                return V::HEAVIEST;
            };
            let best = |class: Class| {
                class
                    .labels()
                    .into_iter()
                    .flatten()
                    .map(|label| changes[side][label.index()])
                    .sum()
            };
            total(graph, is_free, vertex, best).min(V::HEAVIEST)
        };
        let counts = &mut self.spare;
        counts.clear();
        counts.resize((tallies.len() + 1) * width, zero);
        let (counts, columns_changed) = counts.split_at_mut(tallies.len() * width);
        for column in (0..source.len()).filter(|&column| free_columns[column]) {
            for (tally, counts) in tallies.iter().zip(counts.chunks_mut(width)) {
                set_lane(
                    counts,
                    column,
                    total(source, free_columns, column, |class| tally.count(class)),
                );
            }
            set_lane(
                columns_changed,
                column,
                all_changed(0, source, free_columns, column),
            );
        }
        vectorised!(zero, {
            let mut row_counts = [0; 2 * (MOST_LABELS + 1)];
            for row in self.stars.rows.iter().map(|&row| usize::from(row)) {
                for (count, tally) in row_counts.iter_mut().zip(tallies) {
                    *count = total(&self.rows, free_rows, row, |class| tally.count(class));
                }
                let row_changed = zero.splat(all_changed(1, &self.rows, free_rows, row));
                for chunk in 0..width {
                    let mut sums = [zero, columns_changed[chunk], row_changed];
                    for (position, tally) in tallies.iter().enumerate() {
                        let common =
                            counts[position * width + chunk].min(zero.splat(row_counts[position]));
                        for (sum, profit) in sums.iter_mut().zip(tally.profits) {
                            *sum = *sum + common * zero.splat(profit);
                        }
                    }
                    let at = row * width + chunk;
                    self.weights[at] =
                        Self::weight(zero, self.state.base[at], sums[0].min(sums[1]).min(sums[2]));
                }
            }
        });
    }
}
