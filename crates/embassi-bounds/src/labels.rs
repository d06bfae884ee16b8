//! The labels that occur in a pair, and the cheapest operations on them.

use alloc::vec::Vec;

use embassi_core::{CodedGraph, LabelId, LabelTable, Pair, Ticks};

/// Vertices or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Vertex,
    Edge,
}

impl Element {
    pub fn costs<'a>(self, pair: &Pair<'a>) -> &'a LabelTable {
        match self {
            Self::Vertex => pair.costs().vertex(),
            Self::Edge => pair.costs().edge(),
        }
    }

    #[inline]
    pub fn for_each_label(self, graph: &CodedGraph, visit: impl FnMut(LabelId)) {
        match self {
            Self::Vertex => graph.vertex_labels().iter().copied().for_each(visit),
            Self::Edge => graph.edges().iter().map(|edge| edge.label).for_each(visit),
        }
    }

    /// The distinct labels of a graph, sorted.
    fn distinct_labels(self, graph: &CodedGraph, labels: &mut Vec<LabelId>) {
        // Most labels have low ids, and a bit set spares those the sorting.
        let mut low = 0_u64;
        labels.clear();
        self.for_each_label(graph, |label| match label.index() {
            id @ 0..64 => low |= 1 << id,
            _ => labels.push(label),
        });
        while low != 0 {
            labels.push(LabelId::new(low.trailing_zeros() as usize));
            low &= low - 1;
        }
        labels.sort_unstable();
        labels.dedup();
    }
}

/// The distinct vertex or edge labels of both graphs, sorted. A cost table also covers the other
/// graphs of a database, whose cheap labels need not weaken this pair's bounds.
#[derive(Debug, Default)]
pub(crate) struct PairLabels {
    pub source: Vec<LabelId>,
    pub target: Vec<LabelId>,
}

/// Costs that depend only on whether labels are equal, with no cost for equal ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UniformCosts {
    pub delete: Ticks,
    pub insert: Ticks,
    pub relabel: Ticks,
}

impl UniformCosts {
    /// The least cost of turning a multiset of `from` labels into one of `to`, given how many they
    /// have in common.
    #[inline]
    pub fn between(&self, from: usize, to: usize, common: usize) -> u64 {
        let kept = from.min(to);
        self.delete.get() * (from - kept) as u64
            + self.insert.get() * (to - kept) as u64
            + self.relabel.min(self.delete + self.insert).get() * (kept - common) as u64
    }
}

impl PairLabels {
    pub fn fill(&mut self, pair: &Pair<'_>, element: Element) -> &Self {
        element.distinct_labels(pair.source(), &mut self.source);
        element.distinct_labels(pair.target(), &mut self.target);
        self
    }

    pub fn pairs(&self) -> impl Iterator<Item = (LabelId, LabelId)> {
        (self.source.iter()).flat_map(|&from| self.target.iter().map(move |&to| (from, to)))
    }

    /// The cheapest insertion or deletion, if there is any label.
    pub fn cheapest_indel(&self, costs: &LabelTable) -> Option<Ticks> {
        let deletions = self.source.iter().map(|&label| costs.delete(label));
        deletions
            .chain(self.target.iter().map(|&label| costs.insert(label)))
            .min()
    }

    /// The cheapest change of label, if there is any.
    pub fn cheapest_relabel(&self, costs: &LabelTable) -> Option<Ticks> {
        let changes = self.pairs().filter(|(from, to)| from != to);
        changes.map(|(from, to)| costs.relabel(from, to)).min()
    }

    /// The greatest uniform costs that nowhere exceed these.
    pub fn cheapest(&self, costs: &LabelTable) -> UniformCosts {
        let delete = self.source.iter().map(|&label| costs.delete(label)).min();
        let insert = self.target.iter().map(|&label| costs.insert(label)).min();
        let (delete, insert) = (delete.unwrap_or_default(), insert.unwrap_or_default());
        let relabel = self.cheapest_relabel(costs).unwrap_or(delete + insert);
        UniformCosts {
            delete,
            insert,
            relabel,
        }
    }

    /// The costs, if they are uniform on these labels.
    pub fn uniform(&self, costs: &LabelTable) -> Option<UniformCosts> {
        let least = self.cheapest(costs);
        let is_uniform = self
            .source
            .iter()
            .all(|&label| costs.delete(label) == least.delete)
            && self
                .target
                .iter()
                .all(|&label| costs.insert(label) == least.insert)
            && self.pairs().all(|(from, to)| {
                let expected = if from == to {
                    Ticks::ZERO
                } else {
                    least.relabel
                };
                costs.relabel(from, to) == expected
            });
        is_uniform.then_some(least)
    }
}
