//! A database's label trees, with lengths small enough for byte weights.

use alloc::vec::Vec;

use embassi_assign::{Dendrogram, NodeId, Tree};
use embassi_core::LabelId;

use crate::tree::label_tree::{Places, SPARE_LEAVES, cluster, slot};
use crate::tree::{Detail, Recipe};
use crate::{Corpus, CorpusLabels};

/// Clustering is quadratic, so only the first labels take part. Frequent labels come early.
pub(super) const MOST_CLUSTERED: usize = 512;
/// How many of the remaining labels are checked for being close to a clustered one.
const PROBES: usize = 32;
/// The dearest insertion or deletion in the model. Four times this fits a byte.
pub(super) const MOST_STEPS: u64 = 63;
/// If vertices and edges differ more in price, the dearer is understated so that the cheaper is kept.
const WIDEST_RATIO: f64 = 15.0;
/// Costs that came through `f32` miss a whole number of steps by less than this.
const TOLERANCE: f64 = 1e-4;

/// The tree of the vertex or the edge labels.
///
/// A label's *slot* is its id if it was clustered, and otherwise one of the spare slots after those.
#[derive(Debug)]
pub(super) struct LabelModel {
    pub tree: Tree<u64>,
    /// By slot.
    pub leaves: Vec<NodeId>,
    /// Every query reads these: from each slot to each slot, and last to the root.
    lengths: Vec<u8>,
    /// The greatest length from a slot to the root, and between two clustered labels.
    pub deepest: u8,
    pub longest: u8,
}

impl LabelModel {
    /// There are at least [`SPARE_LEAVES`] leaves, and none is deeper than twice [`MOST_STEPS`].
    pub fn new(tree: Tree<u64>, leaves: Vec<NodeId>) -> Self {
        let ends = || leaves.iter().chain([&NodeId::ROOT]);
        let pairs = leaves
            .iter()
            .flat_map(|&from| ends().map(move |&to| (from, to)));
        let lengths: Vec<_> = pairs
            .map(|(from, to)| tree.distance(from, to) as u8)
            .collect();
        let clustered = leaves.len() - SPARE_LEAVES;
        let rows = || lengths.chunks(leaves.len() + 1);
        let deepest = rows().map(|row| row[leaves.len()]).fold(0, u8::max);
        let longest = rows()
            .take(clustered)
            .flat_map(|row| &row[..clustered])
            .copied()
            .fold(0, u8::max);
        Self {
            tree,
            leaves,
            lengths,
            deepest,
            longest,
        }
    }

    pub fn clustered(&self) -> usize {
        self.leaves.len() - SPARE_LEAVES
    }

    pub fn places(&self) -> Places<'_> {
        Places {
            tree: &self.tree,
            listed: &[],
            slots: &self.leaves,
        }
    }

    #[inline]
    pub fn slot(&self, label: LabelId) -> usize {
        slot(label, self.leaves.len())
    }

    /// The lengths from a slot to every slot.
    #[inline]
    pub fn lengths_from(&self, slot: usize) -> &[u8] {
        &self.lengths[slot * (self.leaves.len() + 1)..][..self.leaves.len()]
    }

    /// The length from a slot to the root.
    #[inline]
    pub fn depth(&self, slot: usize) -> u8 {
        self.lengths[(slot + 1) * (self.leaves.len() + 1) - 1]
    }
}

/// The models of the vertex labels and of the edge labels, on one scale.
pub(super) fn fit(recipe: Recipe, corpus: &Corpus<'_>) -> [LabelModel; 2] {
    let measured = [
        (
            Prices::measure(corpus.vertex(), recipe.vertex_detail()),
            recipe.vertex_detail(),
        ),
        (
            Prices::measure(corpus.edge(), recipe.edge_detail()),
            recipe.edge_detail(),
        ),
    ];
    let indels = measured
        .iter()
        .flat_map(|side| &side.0)
        .map(|prices| prices.indel);
    let indels = indels.filter(|&indel| indel > 0.0);
    let cheaper = indels.clone().reduce(f64::min).unwrap_or(1.0);
    let reference = indels.fold(cheaper, f64::max).min(cheaper * WIDEST_RATIO);
    let sides =
        measured.map(|(prices, detail)| prices.unwrap_or_else(|| Prices::guess(reference, detail)));

    // The coarsest scale that loses nothing, or else the finest.
    let is_whole = |steps: &u64| {
        let costs = sides.iter().flat_map(Prices::all);
        costs
            .map(|cost| cost / reference * *steps as f64)
            .all(|x| (x + TOLERANCE) % 1.0 < 2.0 * TOLERANCE)
    };
    let steps = (1..MOST_STEPS).find(is_whole).unwrap_or(MOST_STEPS);
    sides.map(|prices| prices.model(|cost| (cost / reference * steps as f64 + TOLERANCE) as u64))
}

/// One side's costs, made symmetric.
struct Prices {
    /// The cheapest insertion or deletion.
    indel: f64,
    clustered: usize,
    /// Between the clustered labels, as a lower triangle. None exceeds `far`.
    relabel: Vec<f64>,
    /// The height at which all labels meet. Spare leaves are this far from any other.
    far: f64,
}

fn triangle(a: usize, b: usize) -> usize {
    b * (b - 1) / 2 + a
}

impl Prices {
    /// Returns `None` if there is no label to ask about.
    fn measure(costs: &CorpusLabels<'_>, detail: Detail) -> Option<Self> {
        let indels = costs
            .labels()
            .map(|label| costs.insert(label).min(costs.delete(label)));
        let indel = if detail == Detail::Ignored {
            0.0
        } else {
            indels.reduce(f64::min)?
        };
        let clustered = costs.labels().len().min(MOST_CLUSTERED);
        let cheaper_way = |a, b| {
            let (a, b) = (LabelId::new(a), LabelId::new(b));
            match detail {
                Detail::Labelled => costs.relabel(a, b).min(costs.relabel(b, a)),
                Detail::Counted | Detail::Ignored => 0.0,
            }
        };
        let mut relabel: Vec<_> = (0..clustered)
            .flat_map(|b| (0..b).map(move |a| cheaper_way(a, b)))
            .collect();

        let dendrogram = Dendrogram::single_linkage(clustered, |a, b| relabel[triangle(a, b)]).ok();
        let top = dendrogram.and_then(|dendrogram| Some(dendrogram.merges().last()?.height));
        // Continuous labels lie close to the clustered ones. A tall tree would cost every query more
        // in slack than it gains.
        let others = clustered..costs.labels().len();
        let probes = others.clone().step_by(others.len() / PROBES + 1);
        let far = probes
            .flat_map(|other| (0..clustered).map(move |label| cheaper_way(label, other)))
            .fold(top.unwrap_or(0.0).min(2.0 * indel), f64::min);
        for cost in &mut relabel {
            *cost = cost.min(far);
        }
        Some(Self {
            indel,
            clustered,
            relabel,
            far,
        })
    }

    /// For a database that has no such label yet: every operation at one cost.
    fn guess(cost: f64, detail: Detail) -> Self {
        let far = if detail == Detail::Labelled {
            cost
        } else {
            0.0
        };
        Self {
            indel: cost,
            clustered: 0,
            relabel: Vec::new(),
            far,
        }
    }

    fn all(&self) -> impl Iterator<Item = f64> {
        [self.indel, self.far]
            .into_iter()
            .chain(self.relabel.iter().copied())
    }

    fn model(&self, steps: impl Fn(f64) -> u64) -> LabelModel {
        let relabel = |a, b| {
            steps(if b < self.clustered {
                self.relabel[triangle(a, b)]
            } else {
                self.far
            })
        };
        let indel = steps(self.indel).min(MOST_STEPS);
        let clusters = cluster(self.clustered + SPARE_LEAVES, indel, relabel);
        LabelModel::new(clusters.tree().clone(), clusters.leaves().to_vec())
    }
}
