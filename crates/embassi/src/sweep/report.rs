//! Turning the state of a sweep into an answer, complete or not.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use embassi_core::{Cost, Error, Goal, Limits, Mapping, Pair, Ticks, Verifier};
use embassi_exact::AStar;

use super::candidate::bring_forward;
use super::{Intake, Settled, Sweep};
use crate::guess::Guesser;
use crate::scratch::with_scratch;
use crate::{Answer, Estimate, Hit, Outcome, Stopped};

/// The least lower bounds need not have the cheapest paths, so a stopped query tries this many more.
const SPARE_GUESSES: usize = 8;
/// The solver's steps for each guess. Its paths are then far better than an assignment's.
const SEARCH_STEPS: usize = 4;
/// The pairs of vertices and edges that those searches may cover in all: a few milliseconds.
const SEARCH_ALLOWED: usize = 1 << 17;

/// The graphs that a query returns.
#[derive(Clone, Copy)]
pub(super) enum Wanted<C> {
    Within(C),
    /// This many, and all that tie with the last.
    Nearest(usize),
    /// Those of the nearest that are within the radius.
    NearestWithin(usize, C),
}

impl<C: Cost> Wanted<C> {
    /// Cuts a list that is sorted by `cost`.
    fn cut<T>(self, items: &mut Vec<T>, cost: impl Fn(&T) -> C) {
        let farthest = match self {
            Self::Within(radius) => Some(radius),
            Self::Nearest(0) | Self::NearestWithin(0, _) => return items.clear(),
            Self::Nearest(k) => items.get(k - 1).map(&cost),
            Self::NearestWithin(k, radius) => {
                let kth = items.get(k - 1).map(&cost);
                kth.filter(|&kth| kth < radius).or(Some(radius))
            }
        };
        if let Some(farthest) = farthest {
            items.truncate(items.partition_point(|item| cost(item) <= farthest));
        }
    }
}

/// Costs are never NaN.
pub(super) fn by_cost<C: Cost>(one: C, other: C) -> Ordering {
    one.partial_cmp(&other).unwrap_or(Ordering::Equal)
}

/// Sorted by distance and then by id.
pub(super) fn hits<C: Cost>(settled: impl Iterator<Item = Settled<C>>) -> Vec<Hit<C>> {
    let mut hits: Vec<_> = settled
        .map(|hit| Hit {
            id: hit.id,
            distance: hit.path.cost,
        })
        .collect();
    hits.sort_unstable_by(|a, b| by_cost(a.distance, b.distance).then(a.id.cmp(&b.id)));
    hits
}

impl<C: Cost> Sweep<'_, C> {
    pub(super) fn finish(mut self, wanted: Wanted<C>) -> Result<Outcome<Answer<Hit<C>>, C>, Error> {
        self.oversize.retain(|own| own.lower <= self.ceiling);
        if !self.oversize.is_empty() || self.stopped && self.floor().is_some() {
            return self.stop(wanted).map(Outcome::Stopped);
        }
        let mut items = hits(self.settled.into_iter());
        wanted.cut(&mut items, |hit| hit.distance);
        Ok(Outcome::Complete(Answer {
            items,
            stats: self.stats,
        }))
    }

    pub(super) fn stop(&mut self, wanted: Wanted<C>) -> Result<Stopped<C>, Error> {
        let oversize = self.oversize.len();
        self.open.append(&mut self.oversize);
        let complete_radius = self.floor().and_then(|floor| self.cost_below(floor));
        if let Wanted::Nearest(k) | Wanted::NearestWithin(k, _) = wanted {
            self.guess_paths(k.saturating_add(SPARE_GUESSES))?;
        }
        let settled = self.settled.iter().map(|hit| (hit.id, hit.lower, hit.path));
        let open = self
            .open
            .iter()
            .filter_map(|open| Some((open.id, open.lower, open.best?)));
        let estimates = settled.chain(open).map(|(id, lower, path)| Estimate {
            id,
            lower_bound: if lower < path.ticks {
                self.scale().cost(lower)
            } else {
                path.cost
            },
            upper_bound: path.cost,
        });
        let mut best: Vec<_> = estimates.collect();
        best.sort_unstable_by(|a, b| by_cost(a.upper_bound, b.upper_bound).then(a.id.cmp(&b.id)));
        wanted.cut(&mut best, |estimate| estimate.upper_bound);
        Ok(Stopped {
            best,
            complete_radius,
            oversize,
            stats: mem::take(&mut self.stats),
        })
    }

    /// A cost just below that of `ticks`. One tick less may round to the same float.
    fn cost_below(&self, ticks: Ticks) -> Option<C> {
        let cost = |ticks| self.scale().cost::<C>(ticks);
        let mut lower =
            (0..u64::BITS).map(|shift| cost(ticks.saturating_sub(Ticks::new(1 << shift))));
        lower.find(|&lower| lower < cost(ticks))
    }

    /// Finds some edit path to the `count` likeliest unsettled graphs. Refuting a threshold yields
    /// none, so without this a stopped query might have nothing to show.
    fn guess_paths(&mut self, count: usize) -> Result<(), Error> {
        let count = count.min(Guesser::MOST_GUESSES);
        self.take(Intake::Nearest(count));
        let count = bring_forward(&mut self.open, count, |own| own.best.is_none());
        let (mut guesser, mut allowed) = (Guesser::new(), SEARCH_ALLOWED);
        for candidate in &mut self.open[..count] {
            let target = self.context.graphs.graph(candidate.id)?;
            let pair = self.context.query.pair(&target)?;
            let Some(mapping) = guesser.guess(&pair) else {
                break;
            };
            candidate.offer(&pair, &mapping, pair.cost(&mapping));
            if let Some(better) = searched_briefly(&pair, &mut allowed) {
                candidate.offer(&pair, &better, pair.cost(&better));
            }
        }
        Ok(())
    }
}

/// The best mapping after a few steps of the stock solver, if the pair fits what is `allowed`.
fn searched_briefly(pair: &Pair<'_>, allowed: &mut usize) -> Option<Mapping> {
    let [source, target] =
        [pair.source(), pair.target()].map(|graph| graph.vertex_count() + graph.edge_count());
    *allowed = allowed.checked_sub(source.saturating_mul(target).max(SEARCH_ALLOWED / 128))?;
    let budget = Limits::none().with_steps(SEARCH_STEPS).start();
    let search =
        |scratch: &mut _| AStar::default().verify(pair, Goal::distance(), &budget, scratch);
    with_scratch(search).ok()?.mapping().cloned()
}
