//! One query's use of a forest: prices tuned on a few candidates, and applied to all.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use embassi_core::internal::Query;
use embassi_core::{Budget, Ticks};

use super::forest::{Forest, is_sparse};
use super::model::Model;
use super::prices::Prices;
use super::round::Round;
use super::survey::Survey;
use super::tuner::Tuner;
use super::tuning::{
    CANDIDATES_PER_UNCUT, CLASSES_PER_CANDIDATE, FEWEST_CANDIDATES, FEWEST_LEFT, FEWEST_SURVEYED,
    FIRST_STEPS, GRAPHS_PER_SUBTREE, LATER_STEPS, LEAST_YIELD, MOST_MESSAGE_BYTES, MOST_PROFITS,
    SAMPLE, SAMPLED_ONE_IN, SUBTREES_PER_CANDIDATE, SURVEY_BYTES_PER_GRAPH, SURVEY_LEAD,
};
use super::units::Units;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::store::Store;

/// A bound before it is rounded to ticks. Among graphs of one query, the least is likeliest to be near.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(pub(super) Units);

pub(crate) struct Sieve {
    forest: Arc<Forest>,
    model: Arc<Model>,
    budget: Arc<Budget>,
    /// Those that the last sifting began with, if there was one. They suit most graphs.
    prices: Option<Prices>,
}

impl Sieve {
    /// Whether sifting so many candidates is likely to save more than it costs.
    pub(crate) fn pays(forest: &Forest, query: &Query, candidates: usize) -> bool {
        let classes: usize = forest.classes().map(<[_]>::len).iter().sum();
        let graph = query.graph();
        candidates >= FEWEST_CANDIDATES.max(classes / CLASSES_PER_CANDIDATE)
            && classes.saturating_mul(graph.vertex_count() + graph.edge_count()) <= MOST_PROFITS
            && is_sparse(graph)
    }

    pub(crate) fn new(forest: &Arc<Forest>, query: &Query, budget: &Arc<Budget>) -> Self {
        Self {
            forest: Arc::clone(forest),
            model: Arc::new(Model::new(query.graph(), query.costs(), forest.classes())),
            budget: Arc::clone(budget),
            prices: None,
        }
    }

    #[inline]
    pub(crate) fn lower_bound(&self, rank: Rank) -> Ticks {
        self.model.rate.ticks(rank.0)
    }

    /// Bounds each graph. Each round tunes new prices for those that may still be within
    /// `threshold`, for as long as that rules out enough of them.
    pub(crate) fn sift(&mut self, ids: &[GraphId], threshold: Ticks) -> Vec<Rank> {
        let cutoff = self.model.rate.within(threshold);
        let mut ranks = vec![Rank::default(); ids.len()];
        let mut left: Vec<_> = (0..ids.len()).collect();
        let mut last = None;
        while !self.budget.is_exhausted() {
            let graphs: Vec<_> = left.iter().map(|&position| ids[position]).collect();
            let prices = self.tune(&graphs, last.as_ref().or(self.prices.as_ref()), cutoff);
            if last.replace(prices.clone()).is_none() {
                self.prices = Some(prices.clone());
            }
            let round = Round::new(
                &self.forest,
                &self.model,
                &self.budget,
                prices,
                graphs,
                cutoff,
            );
            round.run(|position, bound| {
                let rank = &mut ranks[left[position]];
                *rank = Rank(bound).max(*rank);
            });
            let before = left.len();
            left.retain(|&position| ranks[position].0 <= cutoff);
            let enough = (before / LEAST_YIELD).max(FEWEST_LEFT / 2);
            if before - left.len() < enough || left.len() < FEWEST_LEFT {
                break;
            }
        }
        ranks
    }

    /// Whether bounding all graphs at once is cheaper than so many more candidates from the index.
    pub(crate) fn survey_pays(
        forest: &Forest,
        graphs: &Store,
        query: &Query,
        candidates: usize,
    ) -> bool {
        let (subtrees, ids) = (forest.subtrees().len(), forest.id_bound());
        let bytes = subtrees.saturating_mul(2 * query.graph().edge_count());
        candidates >= FEWEST_SURVEYED
            && candidates.saturating_mul(SUBTREES_PER_CANDIDATE) > subtrees + ids / GRAPHS_PER_SUBTREE
            && bytes <= MOST_MESSAGE_BYTES + SURVEY_BYTES_PER_GRAPH * ids
            && Self::pays(forest, query, candidates)
            // A survey proves nothing of these, and they would all reach the verifier.
            && forest.uncut_estimate(graphs) <= candidates / CANDIDATES_PER_UNCUT
    }

    /// Bounds every graph, with prices that suit those like `ids`. `None` if the budget ran out.
    pub(crate) fn survey(&mut self, ids: &[GraphId], threshold: Ticks) -> Option<Survey> {
        let cutoff = self.model.rate.within(threshold);
        let aim = cutoff.saturating_add(SURVEY_LEAD * self.model.edit());
        let prices = self.tune(ids, self.prices.as_ref(), aim);
        let survey = with_scratch(|scratch| {
            scratch.with(|Tuner { messages, .. }, _| {
                let subtrees = self.forest.subtrees();
                let portions = messages.portions(&self.model, &prices, subtrees, &self.budget)?;
                Some(Survey::new(
                    subtrees.graphs(),
                    portions,
                    prices.surplus(),
                    self.model.rate,
                ))
            })
        });
        self.prices = Some(prices);
        survey
    }

    fn tune(&self, ids: &[GraphId], start: Option<&Prices>, cutoff: Units) -> Prices {
        let size = (ids.len() / SAMPLED_ONE_IN).clamp(SAMPLE[0], SAMPLE[1]);
        let spread = ids.iter().step_by(ids.len().div_ceil(size).max(1));
        let sample = self.forest.subtrees().select(spread.map(|id| id.index()));
        let steps = start.map_or(FIRST_STEPS, |_| LATER_STEPS);
        let start = start.cloned().unwrap_or_else(|| Prices::plain(&self.model));
        if sample.len() * self.model.layout.stride() > MOST_MESSAGE_BYTES {
            return start;
        }
        with_scratch(|scratch| {
            scratch.with(|tuner: &mut Tuner, _| {
                tuner.tune(&self.model, &sample, &start, cutoff, steps, &self.budget)
            })
        })
    }
}
