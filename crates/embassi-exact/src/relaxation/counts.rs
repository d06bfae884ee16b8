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
use crate::skeleton::Skeleton;

/// With more edge labels than this, labels are not counted apart.
const MOST_LABELS: usize = 16;

/// The count of the edges with any label. After it comes that of the labels not counted apart.
const ALL: usize = MOST_LABELS;

/// What the free links of one vertex add up to.
#[derive(Clone, Copy, Default)]
struct Census {
    /// By side and label.
    counts: [[u16; ALL + 2]; 2],
    /// What they earn if all change label.
    changed: i64,
}

/// A kind of edge to count at each vertex.
#[derive(Clone, Copy)]
struct Tally {
    /// Which of a class's two labels: that of the arc that leaves, or that arrives.
    side: usize,
    /// The position of the label to count, or [`ALL`].
    label: usize,
    /// What each such edge in common adds to each of the three sums.
    profits: [i64; 3],
}

/// What to count, for one source.
#[derive(Clone)]
pub(super) struct Degrees {
    tallies: Vec<Tally>,
    /// The best profit of a change from each label of the source, and to each label of the target.
    /// `None` if all changes earn the same, or the costs are uniform: the first sum then serves.
    changes: Option<[Vec<i64>; 2]>,
    /// The labels that are counted apart.
    labels: Vec<LabelId>,
    /// Of the columns, and of the rows.
    censuses: [Vec<Census>; 2],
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

        let known = sources
            .iter()
            .map(|label| label.index() + 1)
            .fold(targets.len(), usize::max);
        let mut changes = [alloc::vec![0; known], alloc::vec![0; known]];
        let (mut least, mut most) = (i64::MAX, 0);
        for &from in sources {
            for to in costs
                .edge()
                .distinct_targets(from)
                .filter(|&to| to != from || counted.is_empty())
            {
                let profit = half(from, to);
                (least, most) = (least.min(profit), most.max(profit));
                for (best, label) in changes.iter_mut().zip([from, to]) {
                    best[label.index()] = profit.max(best[label.index()]);
                }
            }
        }

        let labels: Vec<_> = counted
            .iter()
            .copied()
            .filter(|label| label.index() < targets.len())
            .collect();
        let mut tallies = Vec::new();
        for side in 0..=usize::from(pair.source().is_directed()) {
            tallies.push(Tally {
                side,
                label: ALL,
                profits: [most, 0, 0],
            });
            for (position, &label) in labels.iter().enumerate() {
                let otherwise = [most, changes[0][label.index()], changes[1][label.index()]];
                let profits = otherwise.map(|profit| (half(label, label) - profit).max(0));
                tallies.push(Tally {
                    side,
                    label: position,
                    profits,
                });
            }
        }
        tallies.retain(|tally| tally.profits != [0; 3]);
        let changes = (least < most && !costs.edge().is_uniform()).then_some(changes);
        Self {
            tallies,
            changes,
            labels,
            censuses: Default::default(),
        }
    }

    /// Counts the free links of each vertex of the source, on side 0, or of the target.
    fn take_census(&mut self, side: usize, graph: &Skeleton, is_free: &[bool]) {
        let censuses = &mut self.censuses[side];
        censuses.clear();
        censuses.resize(is_free.len(), Census::default());
        let mut last = (None, 0, 0);
        for link in graph.links.iter().filter(|link| link.is_free(is_free)) {
            // The arc that leaves one end arrives at the other.
            let is_directed =
                link.classes[0] != link.classes[1] || link.classes[0].labels()[1].is_some();
            for (way, label) in link.classes[0].labels().into_iter().enumerate() {
                let Some(id) = label else { continue };
                if label != last.0 {
                    let position = self.labels.iter().position(|&other| other == id);
                    let change = self
                        .changes
                        .as_ref()
                        .map_or(0, |changes| changes[side][id.index()]);
                    last = (label, position.unwrap_or(ALL + 1), change);
                }
                for (end, way) in link
                    .ends
                    .into_iter()
                    .zip([way, way ^ usize::from(is_directed)])
                {
                    let census = &mut censuses[usize::from(end)];
                    census.counts[way][ALL] += 1;
                    census.counts[way][last.1] += 1;
                    census.changed = census.changed.saturating_add(last.2);
                }
            }
        }
    }
}

impl<V: Lanes> Engine<V> {
    pub fn load_degrees(&mut self, pair: &Pair<'_>) {
        self.degrees
            .get_or_insert_with(|| Degrees::new(pair, &self.columns));
    }

    pub fn weigh_by_degrees(&mut self) {
        self.refresh();
        let Some(degrees) = &mut self.degrees else {
            return;
        };
        degrees.take_census(0, &self.columns.source.graph, &self.state.column_is_free);
        degrees.take_census(1, &self.rows, &self.state.row_is_free);
        let Degrees {
            tallies,
            changes,
            censuses: [columns, rows],
            ..
        } = &*degrees;
        let (zero, width) = (self.zero, self.width);
        let count =
            |census: &Census, tally: &Tally| i64::from(census.counts[tally.side][tally.label]);
        // No first sum reaches the cap.
        let changed = |census: &Census| {
            if changes.is_some() {
                census.changed.min(V::HEAVIEST)
            } else {
                V::HEAVIEST
            }
        };
        let counts = &mut self.spare;
        counts.clear();
        counts.resize((tallies.len() + 1) * width, zero);
        let (counts, columns_changed) = counts.split_at_mut(tallies.len() * width);
        for (column, census) in columns.iter().enumerate() {
            for (tally, counts) in tallies.iter().zip(counts.chunks_mut(width)) {
                set_lane(counts, column, count(census, tally));
            }
            set_lane(columns_changed, column, changed(census));
        }
        vectorised!(zero, {
            for row in self.stars.rows.iter().map(|&row| usize::from(row)) {
                let row_changed = zero.splat(changed(&rows[row]));
                for chunk in 0..width {
                    let mut sums = [zero, columns_changed[chunk], row_changed];
                    for (position, tally) in tallies.iter().enumerate() {
                        let common = counts[position * width + chunk]
                            .min(zero.splat(count(&rows[row], tally)));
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
