//! The values of one row.

use alloc::vec::Vec;

use embassi_bounds::internal::{BranchCensus, CensusBounds};
use embassi_core::internal::Query;
use embassi_core::{Budget, CodedGraph, Cost, Error, Goal, Limits, Scratch, Ticks};

use crate::GraphId;
use crate::guess::in_order;
use crate::myopic;
use crate::scratch::{Target, with_scratch};
use crate::sweep::{Engine, Need, Oversize, Scope, Sweep};

/// How far distances are wanted, and what stands for the rest.
#[derive(Clone, Copy, Debug)]
pub(super) enum Horizon<C> {
    None,
    Threshold(C),
    Myopic(C),
}

impl<C: Cost> Horizon<C> {
    /// How far distances must be computed.
    pub(super) fn radius(self) -> Option<C> {
        match self {
            Self::None => None,
            Self::Threshold(threshold) => Some(threshold),
            Self::Myopic(threshold) => Some(C::from_f64(myopic::radius(threshold.to_f64()))),
        }
    }

    /// The value of a cell beyond the radius, unless its myopic bound is greater.
    fn beyond(self) -> f64 {
        match self {
            Self::Myopic(threshold) => threshold.to_f64(),
            Self::None | Self::Threshold(_) => f64::INFINITY,
        }
    }
}

/// A source, ready to meet the graphs of an engine.
pub(super) struct Row<'a, C> {
    engine: &'a Engine,
    query: Query,
    limits: &'a Limits,
    beyond: f64,
    near: Option<Near<C>>,
    myopic: Option<CensusBounds<'a>>,
}

/// What lies within the radius.
struct Near<C> {
    radius: C,
    ticks: Ticks,
    /// Sorted.
    shortlist: Vec<GraphId>,
}

impl<'a, C: Cost> Row<'a, C> {
    pub(super) fn new(
        engine: &'a Engine,
        query: Query,
        scope: Scope,
        horizon: Horizon<C>,
        census: Option<&'a BranchCensus>,
        limits: &'a Limits,
    ) -> Result<Self, Error> {
        let near = |radius| {
            let budget = Limits::none().with_parallel(false).start();
            let sweep = Sweep::new(
                engine,
                query.clone(),
                Need::Distance,
                scope,
                Oversize::Fails,
                budget,
            )?;
            Ok::<_, Error>(Near {
                radius,
                ticks: query.costs().scale().ticks_within(radius)?,
                shortlist: sweep.shortlist(radius)?,
            })
        };
        Ok(Self {
            beyond: horizon.beyond(),
            near: horizon.radius().map(near).transpose()?,
            myopic: census.map(|census| census.bounds(query.graph(), query.costs())),
            engine,
            query,
            limits,
        })
    }

    /// The value of a cell, if bounds alone put it beyond the threshold.
    pub(super) fn bound(&self, target: GraphId, scratch: &mut Scratch) -> Option<f64> {
        let near = self.near.as_ref()?;
        let myopic = self.myopic.as_ref().map(|bounds| {
            let doubled = bounds.doubled(target.index(), scratch);
            myopic::halve(doubled, self.query.costs().scale())
        });
        myopic.filter(|&bound| bound >= self.beyond).or_else(|| {
            near.shortlist
                .binary_search(&target)
                .is_err()
                .then_some(self.beyond)
        })
    }

    /// The value of a cell that [`bound`](Self::bound) left open, unless the run is cancelled first.
    pub(super) fn verify(&self, target: GraphId) -> Result<Option<f64>, Error> {
        if self.limits.is_cancelled() {
            return Ok(None);
        }
        let budget = self.limits.start();
        let found = with_scratch(|scratch| {
            scratch.with(|Target(graph), scratch| {
                self.engine.graphs.decode(target, graph)?;
                self.distance(graph, &budget, scratch)
            })
        });
        match found {
            Ok(None) if !self.limits.is_cancelled() => Ok(Some(f64::NAN)),
            Err(Error::TooLarge { .. }) => Ok(Some(f64::NAN)),
            found => found,
        }
    }

    fn distance(
        &self,
        target: &CodedGraph,
        budget: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Option<f64>, Error> {
        let (pair, near) = (self.query.pair(target)?, self.near.as_ref());
        // No limit should leave the diagonal unproven.
        if pair.source() == target && pair.distance::<C>(&in_order(&pair)) == C::default() {
            return Ok(Some(0.0));
        }
        let goal = Goal::distance_within(near.map_or(Ticks::MAX, |near| near.ticks));
        let bracket = (self.engine.pipeline.verifier).verify(&pair, goal, budget, scratch)?;
        bracket.check()?;
        if bracket.lower_bound() > goal.threshold() {
            return Ok(Some(self.beyond));
        }
        Ok(bracket.exact().and(bracket.mapping()).map(|mapping| {
            let distance: C = pair.distance(mapping);
            // Rounding the costs to ticks may have hidden an excess.
            if near.is_some_and(|near| distance > near.radius) {
                self.beyond
            } else {
                distance.to_f64()
            }
        }))
    }
}
