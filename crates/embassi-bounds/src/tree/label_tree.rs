//! Trees whose path lengths are at most twice the costs of editing labels.
//!
//! Labels are leaves of equal depth, and the root stands for "no label". Lengths are doubled because
//! two labels meet half way.

use alloc::vec::Vec;

use embassi_assign::{Dendrogram, NodeId, Tree, UltrametricTree};
use embassi_core::{LabelId, Pair};

use crate::labels::{Element, PairLabels};

/// How much a bound sees of the vertices, or of the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Nothing: every label is at the root.
    Ignored,
    /// Their number: every label is at one leaf.
    Counted,
    Labelled,
}

/// Clusters `items` labels, given the cheapest insertion or deletion. A relabelling that costs more
/// than two of those is priced as two.
pub(super) fn cluster(
    items: usize,
    indel: u64,
    relabel: impl FnMut(usize, usize) -> u64,
) -> UltrametricTree<u64> {
    Dendrogram::single_linkage(items, relabel)
        .and_then(|dendrogram| dendrogram.tree(2 * indel))
        .expect("unsigned weights are valid, and a table has fewer than 2^31 labels")
}

/// In a database's tree, the labels that were not clustered share this many leaves.
pub(super) const SPARE_LEAVES: usize = 32;

/// Which of a database's `slots` leaves a label has. The last ones are spare, and are used in turn.
#[inline]
pub(super) fn slot(label: LabelId, slots: usize) -> usize {
    let clustered = slots - SPARE_LEAVES;
    label
        .index()
        .checked_sub(clustered)
        .map_or(label.index(), |later| clustered + later % SPARE_LEAVES)
}

/// A tree, and where in it one graph's labels are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Places<'a> {
    pub tree: &'a Tree<u64>,
    /// Sorted by label, and looked at first.
    pub listed: &'a [(LabelId, NodeId)],
    /// For the other labels, by [`slot`].
    pub slots: &'a [NodeId],
}

impl Places<'_> {
    #[inline]
    pub fn of(&self, label: LabelId) -> NodeId {
        match self.listed.binary_search_by_key(&label, |entry| entry.0) {
            Ok(position) => self.listed[position].1,
            Err(_) => self.slots[slot(label, self.slots.len())],
        }
    }
}

/// The tree of one pair's vertex or edge labels.
///
/// A label on both sides is clustered as two items, because only costs from the source to the target
/// matter. The two share a leaf if keeping the label is free.
#[derive(Debug, Default)]
pub(crate) struct PairTree {
    labels: PairLabels,
    tree: Tree<u64>,
    /// The source's labels, then the target's.
    leaves: Vec<(LabelId, NodeId)>,
}

impl PairTree {
    /// Returns the places of the source's labels and of the target's.
    pub fn fill(&mut self, pair: &Pair<'_>, element: Element, detail: Detail) -> [Places<'_>; 2] {
        let costs = element.costs(pair);
        let labels = self.labels.fill(pair, element);
        let PairLabels { source, target } = labels;
        let indel = labels
            .cheapest_indel(costs)
            .filter(|_| detail != Detail::Ignored);
        let relabel = |a: usize, b: usize| match (source.get(a), b.checked_sub(source.len())) {
            _ if detail != Detail::Labelled => 0,
            (Some(&from), Some(to)) => costs.relabel(from, target[to]).get(),
            _ => u64::MAX,
        };
        let clusters = cluster(
            source.len() + target.len(),
            indel.unwrap_or_default().get(),
            relabel,
        );
        self.tree.clone_from(clusters.tree());
        self.leaves.clear();
        let all = source.iter().chain(target).copied();
        self.leaves
            .extend(all.zip(clusters.leaves().iter().copied()));
        let sides: [_; 2] = self.leaves.split_at(source.len()).into();
        sides.map(|listed| Places {
            tree: &self.tree,
            listed,
            slots: &[],
        })
    }
}
