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

    #[inline]
    fn limit(&mut self, cost: Ticks, length: u8) {
        if self.excess(cost, length) > 0 {
            *self = Self {
                ticks: cost.get(),
                length: length.into(),
            };
        }
    }

    /// Lowers the rate until it overprices no insertion, and no operation on clustered labels.
    fn limit_all(&mut self, model: &LabelModel, costs: &LabelTable) {
        if costs.is_uniform() {
            self.limit_uniform(model, costs);
            return;
        }
        for to in costs.target_labels() {
            self.limit(costs.insert(to), model.depth(model.slot(to)));
        }
        let clustered = model.clustered();
        for &from in costs
            .source_labels()
            .iter()
            .filter(|from| from.index() < clustered)
        {
            self.limit(costs.delete(from), model.depth(from.index()));
            for (to, &length) in costs
                .target_labels()
                .zip(&model.lengths_from(from.index())[..clustered])
            {
                self.limit(costs.relabel(from, to), length);
            }
        }
    }

    /// Where each kind of operation has one cost, only the longest of a kind can be overpriced.
    fn limit_uniform(&mut self, model: &LabelModel, costs: &LabelTable) {
        if let Some(to) = costs.target_labels().next() {
            self.limit(costs.insert(to), model.deepest);
        }
        let mut clustered = costs
            .source_labels()
            .iter()
            .copied()
            .filter(|from| from.index() < model.clustered());
        if let Some(from) = clustered.clone().next() {
            self.limit(costs.delete(from), model.deepest);
        }
        let change = |from| Some((from, costs.target_labels().find(|&to| to != from)?));
        if let Some((from, to)) = clustered.find_map(change) {
            self.limit(costs.relabel(from, to), model.longest);
        }
    }

    /// By how much `length` overprices an operation, times the rate's own length. Ticks have 53 bits
    /// and lengths 8, so neither product overflows.
    #[inline]
    fn excess(self, cost: Ticks, length: u8) -> u64 {
        (self.ticks * u64::from(length)).saturating_sub(cost.get() * self.length)
    }

    /// The greatest excess of any operation on `label`, if it is placed in `slot`.
    fn worst_excess(
        self,
        model: &LabelModel,
        costs: &LabelTable,
        label: LabelId,
        slot: usize,
    ) -> u64 {
        let lengths = model.lengths_from(slot);
        costs
            .target_labels()
            .map(|to| self.excess(costs.relabel(label, to), lengths[model.slot(to)]))
            .fold(
                self.excess(costs.delete(label), model.depth(slot)),
                u64::max,
            )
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
        self.rate.limit_all(vertex, costs.vertex());
        self.rate.limit_all(edge, costs.edge());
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
        let all_clustered = costs.target_labels().len() <= model.clustered();
        for &label in costs.source_labels() {
            let is_clustered = label.index() < model.clustered();
            if is_clustered && all_clustered {
                continue;
            }
            let mut excess = self
                .rate
                .worst_excess(model, costs, label, model.slot(label));
            if excess > 0 && !is_clustered {
                let nearest = costs
                    .target_labels()
                    .min_by_key(|&to| costs.relabel(label, to));
                let slot = model.slot(nearest.unwrap_or(label));
                let beside_nearest = self.rate.worst_excess(model, costs, label, slot);
                if beside_nearest < excess {
                    excess = beside_nearest;
                    self.placed[element as usize].push((label, model.leaves[slot]));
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
}
