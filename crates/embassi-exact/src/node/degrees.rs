//! Weights by counting links, for dense graphs, where shares would be too many.
//!
//! A pair can lay no more edges than the smaller of its two degrees, and no more on their own label
//! than the smaller count of that label. Each end gets half the profit. Under uniform costs this is
//! the Branch bound.

use alloc::vec::Vec;

use embassi_core::{LabelId, Pair};

use super::engine::Engine;
use super::lanes::{Lanes, lane, set_lane, vectorised};
use crate::profits::edge_profit;
use crate::skeleton::Class;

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
    fn counts(self, class: Class) -> bool {
        class.labels()[self.side]
            .is_some_and(|label| self.label.is_none_or(|wanted| label == wanted))
    }
}

#[derive(Clone)]
pub(super) struct Degrees<V> {
    tallies: Option<Vec<Tally>>,
    /// A row for each tally: each column's count of links to free columns.
    column_counts: Vec<V>,
}

impl<V> Degrees<V> {
    pub fn new() -> Self {
        Self {
            tallies: None,
            column_counts: Vec::new(),
        }
    }

    pub fn forget(&mut self) {
        self.tallies = None;
    }
}

impl<V: Lanes> Engine<V> {
    pub fn load_degrees(&mut self, pair: &Pair<'_>) {
        if self.degrees.tallies.is_some() {
            return;
        }
        let table = pair.costs().edge();
        let half = |from, to| {
            (self
                .columns
                .scaled(edge_profit(pair.costs(), Some(from), Some(to)))
                / 2) as i64
        };
        let apart = if table.source_labels().len() <= MOST_LABELS {
            table.source_labels()
        } else {
            &[]
        };
        let pairs = table
            .source_labels()
            .iter()
            .flat_map(|&from| table.target_labels().map(move |to| (from, to)));
        let any = pairs
            .filter(|(from, to)| from != to || apart.is_empty())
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
            for &label in apart
                .iter()
                .filter(|label| label.index() < table.target_labels().len())
            {
                tallies.push(Tally {
                    side,
                    label: Some(label),
                    profit: half(label, label) - any,
                });
            }
        }
        tallies.retain(|tally| tally.profit > 0);
        self.degrees.tallies = Some(tallies);
    }

    pub fn weigh_by_degrees(&mut self) {
        vectorised!(self.zero, {
            self.refresh();
            let (zero, width, source) = (self.zero, self.width, &self.columns.source.graph);
            let (tallies, counts) = (
                self.degrees.tallies.as_deref().unwrap_or_default(),
                &mut self.degrees.column_counts,
            );
            counts.clear();
            counts.resize(tallies.len() * width, zero);
            for (tally, counts) in tallies.iter().zip(counts.chunks_mut(width.max(1))) {
                for column in (0..source.len()).filter(|&column| self.state.column_is_free[column])
                {
                    let halves = source.halves(column).iter();
                    let free = halves.filter(|&&half| {
                        self.state.column_is_free[usize::from(half.neighbour)]
                            & tally.counts(source.half_class(half))
                    });
                    set_lane(counts, column, lane(counts, column) + free.count() as i64);
                }
            }
            for &row in &self.stars.rows {
                let weights = &mut self.weights[usize::from(row) * width..][..width];
                weights.fill(zero);
                for (tally, counts) in tallies.iter().zip(counts.chunks(width)) {
                    let halves = self.rows.halves(row.into()).iter();
                    let free = halves.filter(|&&half| {
                        self.state.row_is_free[usize::from(half.neighbour)]
                            & tally.counts(self.rows.half_class(half))
                    });
                    let (count, profit) =
                        (zero.splat(free.count() as i64), zero.splat(tally.profit));
                    for (weight, &counts) in weights.iter_mut().zip(counts) {
                        *weight = *weight + counts.min(count) * profit;
                    }
                }
                for (weight, &base) in weights
                    .iter_mut()
                    .zip(&self.state.base[usize::from(row) * width..])
                {
                    *weight = Self::weight(zero, base, *weight);
                }
            }
        });
    }
}
