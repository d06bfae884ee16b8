//! Weights by counting links, for dense graphs, where shares would be too many.
//!
//! A pair can lay no more edges than the smaller of its two degrees, and no more on their own label
//! than the smaller count of that label. Each end gets half the profit. Under uniform costs this is
//! the Branch bound. Under others it is capped by what each edge earns at best.

use alloc::vec::Vec;

use embassi_core::{CostTable, LabelId, Pair};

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
    /// What each end earns for each such edge in common.
    profit: i64,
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
    /// Where the tallies overrate some edges: the most that each end of an edge can earn, by label,
    /// in the source and in the target.
    caps: Option<[Vec<i64>; 2]>,
}

impl Degrees {
    pub fn new<V: Lanes>(pair: &Pair<'_>, columns: &Columns<V>) -> Self {
        let costs: &CostTable = pair.costs();
        let (sources, targets) = (costs.edge().source_labels(), costs.edge().target_labels());
        let half = |from, to| (columns.scaled(edge_profit(costs, Some(from), Some(to))) / 2) as i64;
        let pairs = || {
            sources
                .iter()
                .flat_map(|&from| targets.clone().map(move |to| (from, to)))
        };
        let apart = if sources.len() <= MOST_LABELS {
            sources
        } else {
            &[]
        };
        let is_apart = |from, to| from == to && !apart.is_empty();
        let any = pairs()
            .filter(|&(from, to)| !is_apart(from, to))
            .map(|(from, to)| half(from, to))
            .max()
            .unwrap_or(0);

        let mut tallies = Vec::new();
        for side in 0..=usize::from(pair.source().is_directed()) {
            tallies.push(Tally {
                side,
                label: None,
                profit: any,
            });
            for &label in apart.iter().filter(|label| label.index() < targets.len()) {
                tallies.push(Tally {
                    side,
                    label: Some(label),
                    profit: half(label, label) - any,
                });
            }
        }
        tallies.retain(|tally| tally.profit > 0);

        let caps = pairs().any(|(from, to)| half(from, to) < any).then(|| {
            let labels = sources
                .iter()
                .map(|label| label.index() + 1)
                .fold(targets.len(), usize::max);
            let mut caps = [alloc::vec![0; labels], alloc::vec![0; labels]];
            for (from, to) in pairs() {
                for (caps, label) in caps.iter_mut().zip([from, to]) {
                    caps[label.index()] = half(from, to).max(caps[label.index()]);
                }
            }
            caps
        });
        Self { tallies, caps }
    }

    /// Whether counting gives the best matching of every two vertices' edges.
    pub fn are_exact(&self) -> bool {
        self.caps.is_none()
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

fn cap(caps: &[i64], class: Class) -> i64 {
    class
        .labels()
        .into_iter()
        .flatten()
        .map(|label| caps[label.index()])
        .sum()
}

impl<V: Lanes> Engine<V> {
    pub fn weigh_by_degrees(&mut self) {
        self.refresh();
        let Some(Degrees { tallies, caps }) = &self.degrees else {
            return;
        };
        let (zero, width, source) = (self.zero, self.width, &self.columns.source.graph);
        let (free_rows, free_columns) = (&self.state.row_is_free, &self.state.column_is_free);
        // A row of the columns' counts for each tally, and then one of their caps.
        let counts = &mut self.spare;
        counts.clear();
        counts.resize((tallies.len() + 1) * width, zero);
        for column in (0..source.len()).filter(|&column| free_columns[column]) {
            for (row, tally) in tallies.iter().enumerate() {
                set_lane(
                    &mut counts[row * width..],
                    column,
                    total(source, free_columns, column, |class| tally.count(class)),
                );
            }
            let most = caps.as_ref().map_or(V::HEAVIEST, |caps| {
                total(source, free_columns, column, |class| cap(&caps[0], class))
            });
            set_lane(&mut counts[tallies.len() * width..], column, most);
        }
        let (counts, column_caps) = counts.split_at(tallies.len() * width);
        vectorised!(zero, {
            for row in self.stars.rows.iter().map(|&row| usize::from(row)) {
                let weights = &mut self.weights[row * width..][..width];
                weights.fill(zero);
                for (tally, counts) in tallies.iter().zip(counts.chunks(width)) {
                    let count = zero.splat(total(&self.rows, free_rows, row, |class| {
                        tally.count(class)
                    }));
                    for (weight, &counts) in weights.iter_mut().zip(counts) {
                        *weight = *weight + counts.min(count) * zero.splat(tally.profit);
                    }
                }
                let most = caps.as_ref().map_or(V::HEAVIEST, |caps| {
                    total(&self.rows, free_rows, row, |class| cap(&caps[1], class))
                });
                let most = zero.splat(most.min(V::HEAVIEST));
                for ((weight, &base), &cap) in weights
                    .iter_mut()
                    .zip(&self.state.base[row * width..])
                    .zip(column_caps)
                {
                    *weight = Self::weight(zero, base, weight.min(cap).min(most));
                }
            }
        });
    }
}
