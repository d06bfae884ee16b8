//! What is proven about one graph, and the stages that prove more.

use alloc::boxed::Box;
use alloc::vec::Vec;

use embassi_core::{
    Budget, Cost, Error, Goal, LowerBound, Mapping, Pair, Scratch, Ticks, UpperBound, Verifier,
};

use embassi_index::PointId;

use crate::GraphId;
use crate::catalog::Found;

/// The stages that look at the graph itself, in order.
pub(crate) struct Pipeline {
    pub(crate) filters: Vec<Filter>,
    pub(crate) upper_bounds: Vec<Box<dyn UpperBound>>,
    pub(crate) verifier: Box<dyn Verifier>,
}

pub(crate) struct Filter {
    pub(crate) name: &'static str,
    pub(crate) bound: Box<dyn LowerBound>,
}

impl Pipeline {
    /// The [`Candidate::progress`] of a graph that has reached the verifier.
    pub(super) fn verifying(&self) -> usize {
        self.filters.len() + 2
    }
}

/// What a query needs to know of a graph that it returns.
#[derive(Clone, Copy)]
pub(crate) enum Need<C> {
    Distance,
    /// Only that it is within this radius.
    Membership(C),
}

/// The cheapest edit path that is known.
#[derive(Clone, Copy)]
pub(super) struct Path<C> {
    pub(super) ticks: Ticks,
    /// What is reported. Where costs were rounded to ticks, this is the sum before rounding.
    pub(super) cost: C,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate<C> {
    pub(super) id: GraphId,
    pub(super) group: PointId,
    /// The stages that it has passed: the sketch, each filter, and the upper bounds together.
    pub(super) progress: u32,
    pub(super) lower: Ticks,
    pub(super) best: Option<Path<C>>,
}

/// The question that is put to each candidate of a level.
pub(super) struct Test<'a, C> {
    pub(super) pipeline: &'a Pipeline,
    pub(super) threshold: Ticks,
    pub(super) need: Need<C>,
    pub(super) budget: &'a Budget,
}

impl<C: Cost> Candidate<C> {
    pub(super) fn new(Found { id, group, lower }: Found) -> Self {
        Self {
            id,
            group,
            progress: 0,
            lower,
            best: None,
        }
    }

    /// The best path, if there is no need to know more.
    pub(super) fn settled(&self, need: Need<C>) -> Option<Path<C>> {
        self.best.filter(|best| {
            best.ticks <= self.lower
                || matches!(need, Need::Membership(radius) if best.cost <= radius)
        })
    }

    /// Whether it is settled, or proven to lie beyond the threshold.
    pub(super) fn is_decided(&self, test: &Test<'_, C>) -> bool {
        self.lower > test.threshold || self.settled(test.need).is_some()
    }

    pub(super) fn offer(&mut self, pair: &Pair<'_>, mapping: &Mapping, ticks: Ticks) {
        if self.best.is_none_or(|best| ticks < best.ticks) {
            let scale = pair.costs().scale();
            let cost = if scale.is_exact() {
                scale.cost(ticks)
            } else {
                pair.distance(mapping)
            };
            self.best = Some(Path { ticks, cost });
        }
    }

    /// Goes on from the stage that it last stopped at, until it is decided or the budget runs out.
    pub(super) fn examine(
        &mut self,
        pair: &Pair<'_>,
        test: &Test<'_, C>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let pipeline = test.pipeline;
        self.progress = self.progress.max(1);
        while let Some(filter) = pipeline.filters.get(self.progress as usize - 1) {
            self.lower = self.lower.max(filter.bound.lower_bound_with_cutoff(
                pair,
                test.threshold,
                scratch,
            ));
            if self.is_decided(test) {
                return Ok(());
            }
            self.progress += 1;
        }
        if (self.progress as usize) < pipeline.verifying() {
            for bound in &pipeline.upper_bounds {
                let mapping = bound.mapping(pair, scratch);
                if !pair.admits(&mapping) {
                    return Err(Error::InvalidMapping);
                }
                self.offer(pair, &mapping, pair.cost(&mapping));
                if self.is_decided(test) {
                    return Ok(());
                }
            }
            self.progress += 1;
        }
        self.verify(pair, test, scratch)
    }

    fn verify(
        &mut self,
        pair: &Pair<'_>,
        test: &Test<'_, C>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        // There is a second round only where rounding hid that a path lies just outside the radius.
        while !self.is_decided(test) {
            let goal = match (
                self.best.filter(|best| best.ticks <= test.threshold),
                test.need,
            ) {
                (Some(best), _) => Goal::distance_within(best.ticks.saturating_sub(Ticks::new(1))),
                (None, Need::Distance) => Goal::distance_within(test.threshold),
                (None, Need::Membership(_)) => Goal::any_path_within(test.threshold),
            };
            let goal = goal.with_lower_bound(self.lower);
            let bracket = test
                .pipeline
                .verifier
                .verify(pair, goal, test.budget, scratch)?;
            self.lower = self.lower.max(bracket.lower_bound());
            if let Some((mapping, ticks)) = bracket.mapping().zip(bracket.upper_bound()) {
                self.offer(pair, mapping, ticks);
            }
            if !goal.is_settled_by(&bracket) {
                break;
            }
        }
        Ok(())
    }
}
