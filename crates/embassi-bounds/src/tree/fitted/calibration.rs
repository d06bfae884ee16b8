//! What the label trees prove under one query's costs.
//!
//! The *rate* is the most ticks that a unit of length can stand for without overpricing any insertion,
//! or any operation on clustered labels. Operations on other labels may then be overpriced. But each
//! vertex and edge of the query takes part in just one operation, so the worst excess of each, summed,
//! is a *slack* that covers any edit path.

use alloc::vec::Vec;

use embassi_assign::NodeId;
use embassi_core::{CodedGraph, CostTable, LabelId, LabelTable, Ticks};

use super::model::LabelModel;
use crate::labels::Element;
use crate::{EmbeddedQuery, Vector};

/// So many ticks for so much length. A length of zero means that nothing limits the rate yet.
#[derive(Clone, Copy, Debug, Default)]
struct Rate {
    ticks: u64,
    length: u64,
}

impl Rate {
    const UNLIMITED: Self = Self {
        ticks: 1,
        length: 0,
    };
    const ZERO: Self = Self {
        ticks: 0,
        length: 1,
    };

    // Ticks have 53 bits and lengths 8, so no product here overflows.
    fn limit(&mut self, cost: Ticks, length: u64) {
        if cost.get() * self.length < self.ticks * length {
            *self = Self {
                ticks: cost.get(),
                length,
            };
        }
    }

    /// By how much `length` overprices an operation, times the rate's own length.
    fn excess(self, cost: Ticks, length: u64) -> u64 {
        (self.ticks * length).saturating_sub(cost.get() * self.length)
    }
}

#[derive(Debug, Default)]
pub(super) struct Calibration {
    rate: Rate,
    slack: Ticks,
    /// For vertices and for edges: the leaves chosen for the query's labels that were not clustered.
    placed: [Vec<(LabelId, NodeId)>; 2],
    /// The query's labels that need slack, and how much for each use.
    excesses: Vec<(LabelId, u64)>,
    /// From one node to every other.
    lengths: Vec<u64>,
}

impl Calibration {
    pub fn measure(
        &mut self,
        vertex: &LabelModel,
        edge: &LabelModel,
        query: &CodedGraph,
        costs: &CostTable,
    ) {
        self.rate = Rate::UNLIMITED;
        self.limit_rate(vertex, costs.vertex());
        self.limit_rate(edge, costs.edge());
        if self.rate.length == 0 {
            self.rate = Rate::ZERO;
        }
        let excess = self.place(Element::Vertex, vertex, query, costs.vertex())
            + self.place(Element::Edge, edge, query, costs.edge());
        let slack = excess.div_ceil(self.rate.length.into());
        self.slack = Ticks::new(slack.try_into().unwrap_or(u64::MAX));
    }

    pub fn placed(&self) -> [&[(LabelId, NodeId)]; 2] {
        [&self.placed[0], &self.placed[1]]
    }

    pub fn query(&self, vector: Vector) -> EmbeddedQuery {
        // Lengths are doubled costs, and weights quadrupled ones.
        let distance = 2 * self.rate.length as u32;
        EmbeddedQuery::new(vector, Ticks::new(self.rate.ticks), distance).with_slack(self.slack)
    }

    fn limit_rate(&mut self, model: &LabelModel, costs: &LabelTable) {
        self.measure_from(model, NodeId::ROOT);
        for label in costs.target_labels() {
            self.rate.limit(
                costs.insert(label),
                self.lengths[model.places().of(label).index()],
            );
        }
        for &from in costs.source_labels() {
            let Some(&leaf) = model.fitted.get(from.index()) else {
                continue;
            };
            self.measure_from(model, leaf);
            self.rate
                .limit(costs.delete(from), self.lengths[NodeId::ROOT.index()]);
            for (to, leaf) in costs.target_labels().zip(&model.fitted) {
                self.rate
                    .limit(costs.relabel(from, to), self.lengths[leaf.index()]);
            }
        }
    }

    /// Finds leaves for the query's labels that were not clustered, and returns the total excess.
    fn place(
        &mut self,
        element: Element,
        model: &LabelModel,
        query: &CodedGraph,
        costs: &LabelTable,
    ) -> u128 {
        self.placed[element as usize].clear();
        self.excesses.clear();
        let all_fitted = costs.target_labels().len() <= model.fitted.len();
        for &label in costs.source_labels() {
            let is_fitted = label.index() < model.fitted.len();
            if is_fitted && all_fitted {
                continue;
            }
            let mut excess = self.excess(model, costs, label, model.places().of(label));
            if excess > 0 && !is_fitted {
                let nearest = costs
                    .target_labels()
                    .min_by_key(|&to| costs.relabel(label, to));
                let leaf = model.places().of(nearest.unwrap_or(label));
                let beside_nearest = self.excess(model, costs, label, leaf);
                if beside_nearest < excess {
                    excess = beside_nearest;
                    self.placed[element as usize].push((label, leaf));
                }
            }
            if excess > 0 {
                self.excesses.push((label, excess));
            }
        }
        self.placed[element as usize].sort_unstable();
        self.excesses.sort_unstable();

        let mut total = 0;
        element.for_each_label(query, |label| {
            if let Ok(position) = self.excesses.binary_search_by_key(&label, |entry| entry.0) {
                total += u128::from(self.excesses[position].1);
            }
        });
        total
    }

    /// The most that any operation on `label` is overpriced, if it is placed at `leaf`.
    fn excess(
        &mut self,
        model: &LabelModel,
        costs: &LabelTable,
        label: LabelId,
        leaf: NodeId,
    ) -> u64 {
        self.measure_from(model, leaf);
        let excess = |cost, node: NodeId| self.rate.excess(cost, self.lengths[node.index()]);
        costs
            .target_labels()
            .map(|to| excess(costs.relabel(label, to), model.places().of(to)))
            .fold(excess(costs.delete(label), NodeId::ROOT), u64::max)
    }

    fn measure_from(&mut self, model: &LabelModel, start: NodeId) {
        const UNKNOWN: u64 = u64::MAX;
        let tree = &model.tree;
        self.lengths.clear();
        self.lengths.resize(tree.node_count(), UNKNOWN);
        let (mut ancestor, mut length) = (Some(start), 0);
        while let Some(node) = ancestor {
            self.lengths[node.index()] = length;
            length += tree.weight(node);
            ancestor = tree.parent(node);
        }
        for node in tree.nodes() {
            if let (UNKNOWN, Some(parent)) = (self.lengths[node.index()], tree.parent(node)) {
                self.lengths[node.index()] = self.lengths[parent.index()] + tree.weight(node);
            }
        }
    }
}
