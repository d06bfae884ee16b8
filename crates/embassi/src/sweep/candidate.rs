//! What is proven about one graph, and the stages that prove more.

use alloc::boxed::Box;
use alloc::vec::Vec;

use embassi_bounds::{LabelledDegrees, LinD};
use embassi_core::{
    Budget, Cost, Error, Goal, LowerBound, Mapping, Pair, Scratch, Ticks, UpperBound, Verifier,
};
use embassi_index::PointId;

use crate::GraphId;
use crate::guess::in_order;
use crate::relaxation::Rank;

/// The stages that look at the graph itself, in order.
pub(crate) struct Pipeline {
    pub(crate) filters: Vec<Filter>,
    pub(crate) upper_bounds: Vec<Box<dyn UpperBound>>,
    pub(crate) verifier: Box<dyn Verifier>,
    /// Whether no stage that proves a lower bound is the user's.
    pub(crate) is_stock: bool,
}

pub(crate) struct Filter {
    pub(crate) name: &'static str,
    pub(crate) bound: Box<dyn LowerBound>,
}

impl Pipeline {
    /// The [`Candidate::progress`] of a graph that has reached the verifier.
    pub(super) fn verifying(&self) -> usize {
        self.filters.len() + 1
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

/// How far the sweep has gone with a candidate. It never goes back.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Waiting,
    /// Its sketch was within a level.
    Due,
    Examined,
    /// It has been tested against the k-th distance so far, which is not done twice.
    Scouted,
    /// The verifier refuses it, so its bounds will not improve.
    Oversize,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate<C> {
    pub(super) id: GraphId,
    /// Its group in the index, or the first if it came from a survey.
    pub(super) group: PointId,
    pub(super) rank: Rank,
    /// The stages that it has passed: each filter, and the upper bounds together.
    pub(super) progress: u16,
    pub(super) standing: Standing,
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
    #[inline]
    pub(super) fn new(id: GraphId, group: Option<PointId>, lower: Ticks) -> Self {
        Self {
            id,
            group: group.unwrap_or(PointId::new(0)),
            rank: Rank::default(),
            progress: 0,
            standing: Standing::Waiting,
            lower,
            best: None,
        }
    }

    /// The least is the likeliest to be near.
    pub(super) fn promise(&self) -> impl Ord + use<C> {
        (self.lower, self.rank, self.id)
    }

    pub(super) fn is_examined(&self) -> bool {
        self.standing >= Standing::Examined
    }

    /// Takes what the relaxation has proven.
    #[inline]
    pub(super) fn raise(&mut self, rank: Rank, lower: Ticks) {
        (self.rank, self.lower) = (self.rank.max(rank), self.lower.max(lower));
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
        self.standing = self.standing.max(Standing::Examined);
        self.run_stages(pair, test, scratch)?;
        let is_crossed = self.best.is_some_and(|best| best.ticks < self.lower);
        debug_assert!(
            !(is_crossed && test.pipeline.is_stock),
            "a lower bound exceeds a path"
        );
        if is_crossed {
            return Err(Error::CrossedBounds);
        }
        Ok(())
    }

    /// Whether the default embedding's bound, which takes linear time, puts it beyond the threshold.
    pub(super) fn refute_by_degrees(
        &mut self,
        pair: &Pair<'_>,
        test: &Test<'_, C>,
        scratch: &mut Scratch,
    ) -> bool {
        self.lower = self.lower.max(LabelledDegrees.lower_bound(pair, scratch));
        self.lower > test.threshold
    }

    /// Finds a path without the verifier, in linear time.
    pub(super) fn bound_oversize(&mut self, pair: &Pair<'_>, scratch: &mut Scratch) {
        self.standing = Standing::Oversize;
        for mapping in [in_order(pair), LinD::default().mapping(pair, scratch)] {
            self.offer(pair, &mapping, pair.cost(&mapping));
        }
    }

    fn run_stages(
        &mut self,
        pair: &Pair<'_>,
        test: &Test<'_, C>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let pipeline = test.pipeline;
        while let Some(filter) = pipeline.filters.get(usize::from(self.progress)) {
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
        if usize::from(self.progress) < pipeline.verifying() {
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

/// Moves the likeliest of the eligible candidates to the front, in order, and tells how many they
/// are: at most `count`.
pub(super) fn bring_forward<C: Cost>(
    candidates: &mut [Candidate<C>],
    count: usize,
    is_eligible: impl Fn(&Candidate<C>) -> bool,
) -> usize {
    let key = |candidate: &Candidate<C>| (!is_eligible(candidate), candidate.promise());
    let count = count.min(candidates.len());
    if count < candidates.len() {
        candidates.select_nth_unstable_by_key(count, key);
    }
    candidates[..count].sort_unstable_by_key(key);
    candidates[..count].partition_point(is_eligible)
}
