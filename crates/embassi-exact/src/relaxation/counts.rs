//! Weights by counting links, for dense graphs, where shares would be too many.
//!
//! Edges that keep their label earn its profit, but only as often as both vertices have that label.
//! Every other edge earns at most the best profit of a change of label: of any change, of one from
//! its own label in the source, or of one to its own label in the target. The least of these three
//! sums is a bound, and each end gets half. Under uniform costs it is the Branch bound.

use alloc::vec::Vec;

use embassi_core::{LabelId, Pair};
use smallvec::SmallVec;

use crate::buffers::grow;
use crate::kernels::{Count, Matrix, Precision, set_lane};
use crate::model::Cell;
use crate::model::memo::Memo;
use crate::model::profits::{edge_profit, link_profit};
use crate::model::skeleton::{Class, Skeleton};
use crate::prepared::{Columns, Instance};
use crate::state::State;
use crate::tuning::size::{COUNTED_LABELS, REMEMBERED_CLASSES};

/// The count of the edges with any label. After it comes that of the labels not counted apart.
const ALL: usize = COUNTED_LABELS;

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
struct Degrees {
    tallies: Vec<Tally>,
    /// The best profit of a change from each label of the source, and to each label of the target.
    /// `None` if all changes earn the same, or the costs are uniform: the first sum then serves.
    changes: Option<[Vec<i64>; 2]>,
    /// The labels that are counted apart.
    labels: SmallVec<[LabelId; COUNTED_LABELS]>,
    /// Of the columns, and of the rows.
    censuses: [Vec<Census>; 2],
}

impl Degrees {
    fn new<P: Precision>(pair: &Pair<'_>, columns: &Columns<P>) -> Self {
        let costs = pair.costs();
        let (sources, targets) = (costs.edge().source_labels(), costs.edge().target_labels());
        let half = |from, to| (columns.scaled(edge_profit(costs, Some(from), Some(to))) / 2) as i64;
        let counted = if Instance::<P>::has_few_edge_labels(pair) {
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

        let labels: SmallVec<[_; COUNTED_LABELS]> = counted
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
        let mut memo = Memo::new();
        for link in graph.links.iter().filter(|link| link.is_free(is_free)) {
            // The arc that leaves one end arrives at the other.
            let is_directed =
                link.classes[0] != link.classes[1] || link.classes[0].labels()[1].is_some();
            for (arc, label) in link.classes[0].labels().into_iter().enumerate() {
                let Some(id) = label else { continue };
                let (position, change) = memo.get(id, || {
                    let position = self.labels.iter().position(|&other| other == id);
                    let change = self
                        .changes
                        .as_ref()
                        .map_or(0, |changes| changes[side][id.index()]);
                    (position.unwrap_or(ALL + 1), change)
                });
                for (end, arc) in link
                    .ends
                    .into_iter()
                    .zip([arc, arc ^ usize::from(is_directed)])
                {
                    let census = &mut censuses[usize::from(end)];
                    census.counts[arc][ALL] += 1;
                    census.counts[arc][position] += 1;
                    census.changed = census.changed.saturating_add(change);
                }
            }
        }
    }
}

/// The relaxation that counts links.
#[derive(Clone, Default)]
pub(crate) struct Counts<P> {
    /// Made when a target of this source first needs it.
    degrees: Option<Degrees>,
    /// The censuses, as the kernel takes them.
    column_figures: Matrix<P>,
    row_figures: Vec<i64>,
    profits: Vec<[i64; 3]>,
    /// What the links of each remembered class earn around the cell that is being fixed.
    anchored: Vec<P>,
}

impl<P: Precision> Counts<P> {
    pub fn forget_source(&mut self) {
        self.degrees = None;
    }

    pub fn weigh(
        &mut self,
        pair: &Pair<'_>,
        instance: &Instance<P>,
        state: &State<P>,
        weights: &mut Matrix<P>,
    ) {
        let degrees = self
            .degrees
            .get_or_insert_with(|| Degrees::new(pair, &instance.columns));
        degrees.take_census(0, instance.source(), state.column_is_free());
        degrees.take_census(1, instance.target(), state.row_is_free());
        let Degrees {
            tallies,
            changes,
            censuses: [columns, rows],
            ..
        } = &*degrees;
        let figures = |census: &Census, figure: usize| match tallies.get(figure) {
            Some(tally) => i64::from(census.counts[tally.side][tally.label]),
            // No first sum reaches the cap.
            None if changes.is_some() => census.changed.min(P::HEAVIEST),
            None => P::HEAVIEST,
        };
        self.column_figures
            .reshape(tallies.len() + 1, instance.width());
        for figure in 0..=tallies.len() {
            let counts = self.column_figures.row_mut(figure);
            counts.fill(P::ZERO);
            for (column, census) in columns.iter().enumerate() {
                set_lane(counts, column, figures(census, figure));
            }
        }
        self.row_figures.clear();
        for row in state.stars().free_rows() {
            self.row_figures
                .extend((0..=tallies.len()).map(|figure| figures(&rows[row], figure)));
        }
        self.profits.clear();
        self.profits
            .extend(tallies.iter().map(|tally| tally.profits));
        instance.run(Count {
            rows: &state.stars().rows,
            row_counts: &self.row_figures,
            column_counts: &self.column_figures,
            profits: &self.profits,
            base: state.base(),
            weights,
        });
    }

    /// Passes the profits of a fixed cell's links to its neighbours. Links of one class add the same
    /// row of profits.
    pub fn anchor(
        &mut self,
        pair: &Pair<'_>,
        instance: &Instance<P>,
        state: &mut State<P>,
        cell: Cell,
    ) {
        let (source, target, width) = (instance.source(), instance.target(), instance.width());
        let mut known = SmallVec::<[Class; REMEMBERED_CLASSES]>::new();
        grow(&mut self.anchored, REMEMBERED_CLASSES * width, P::ZERO);
        for &half in target.halves(cell.row.into()) {
            let (neighbour, class) = (usize::from(half.neighbour), target.half_class(half));
            if !state.row_is_free()[neighbour] {
                continue;
            }
            let position = known
                .iter()
                .position(|&other| other == class)
                .unwrap_or_else(|| {
                    known.truncate(REMEMBERED_CLASSES - 1);
                    known.push(class);
                    let position = known.len() - 1;
                    let profits = &mut self.anchored[position * width..][..width];
                    profits.fill(P::ZERO);
                    let mut memo = Memo::new();
                    for &image in source.halves(cell.column.into()) {
                        let own = source.half_class(image);
                        let profit = memo.get(own, || {
                            instance
                                .columns
                                .scaled(link_profit(pair.costs(), own, class))
                                as i64
                        });
                        set_lane(profits, image.neighbour.into(), profit);
                    }
                    position
                });
            state.credit_row(
                instance,
                neighbour,
                &self.anchored[position * width..][..width],
            );
        }
    }
}
