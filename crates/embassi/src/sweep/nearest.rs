//! Finding the k-th distance, without waiting for a graph that lies beyond it.
//!
//! Every graph must be tested against the true k-th distance in the end, so a test against no more
//! than that is never wasted. A higher threshold is a bet, and gets a ration of steps.

use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::{Cost, Error, Ticks};

use super::Sweep;
use super::candidate::{Candidate, Standing, bring_forward};
use super::level::Effort;
use super::queries::Hits;
use super::report::{Wanted, by_cost};
use super::stride::Stride;
use crate::stats::timed;

/// The first ration of a level's bet. Few pairs need more.
const FIRST_RATION: usize = 512;
/// Each ration is this many times the last, which bounds the work that is done again.
const RATION_GROWTH: usize = 4;
/// The ration of a scouted graph. It finds a good path in nearly all, and decides most.
const SCOUT_RATION: usize = 64;
/// The fewest graphs that are scouted against one k-th distance, so that threads can share them.
const FEWEST_SCOUTED: usize = 4;
/// Within this many strides of the floor, the k-th distance so far is unlikely to fall much more.
const NEAR_STRIDES: u64 = 2;
/// A query that has no ranks and is still going after so many levels may well be stopped.
const LEVELS_BEFORE_PROSPECTING: usize = 4;
/// For each graph that is prospected, so many are ranked anew.
const PROSPECTS_RANKED: usize = 32;

impl<C: Cost> Sweep<'_, C> {
    pub(crate) fn nearest(mut self, k: usize, radius: Option<C>) -> Hits<C> {
        if let Some(radius) = radius {
            self.ceiling = self.scale().ticks_within(radius)?;
        }
        let stride = Stride::of(&self.context.query);
        // The first level that has not been opened.
        let (mut unopened, mut levels) = (Ticks::ZERO, 0);
        while k > 0
            && let Some(floor) = self.next_floor()
        {
            let level = stride
                .level_from(floor.max(unopened))
                .min(self.kth_level(k, floor));
            unopened = level + Ticks::new(1);
            self.reach_and_sift(level);
            if self.supply.ranks() {
                let due = self.open.extract_if(.., |own| {
                    own.lower <= level && own.standing < Standing::Scouted
                });
                let due = due.collect();
                self.scout(due, k, floor)?;
            }
            levels += 1;
            if self.context.budget.can_run_out()
                && (self.supply.ranks() || levels > LEVELS_BEFORE_PROSPECTING)
            {
                self.prospect(k, floor, level)?;
            }
            // The graphs that scouting left are hard, so this close to the end they wait for it.
            let kth = self.kth_level(k, floor);
            let horizon = floor + Ticks::new(NEAR_STRIDES * stride.at(floor));
            if !(self.supply.ranks() && level < kth && kth <= horizon) {
                self.decide(k, floor, level.min(kth))?;
            }
            self.lower_ceiling(k)?;
        }
        self.finish(radius.map_or(Wanted::Nearest(k), |radius| {
            Wanted::NearestWithin(k, radius)
        }))
    }

    /// Tests graphs against the k-th distance so far, best rank first. The first few bring that
    /// distance close to its end, and the rest are then gone for good, where a test against the
    /// level would bring them back at the next.
    fn scout(&mut self, mut due: Vec<Candidate<C>>, k: usize, floor: Ticks) -> Result<(), Error> {
        due.sort_unstable_by_key(|own| Reverse(own.promise()));
        let mut done = 0;
        while !due.is_empty() && !self.stopped {
            let kth = self.kth_level(k, floor);
            if kth <= floor {
                break;
            }
            let count = (done / 2).max(FEWEST_SCOUTED);
            let mut batch = due.split_off(due.len().saturating_sub(count));
            for candidate in &mut batch {
                candidate.standing = Standing::Scouted;
            }
            self.test(batch, kth, Effort::Optional(SCOUT_RATION))?;
            done += count;
        }
        self.open.append(&mut due);
        Ok(())
    }

    /// Scouts the k likeliest graphs beyond `level`, so that a stop finds good paths at hand.
    fn prospect(&mut self, k: usize, floor: Ticks, level: Ticks) -> Result<(), Error> {
        let kth = self.kth_level(k, floor);
        if self.stopped || kth <= level + Ticks::new(1) {
            return Ok(());
        }
        // Most of their bounds were raised only just past a level.
        let likeliest = bring_forward(&mut self.open, k.saturating_mul(PROSPECTS_RANKED), |own| {
            own.lower < kth && own.standing < Standing::Scouted
        });
        let rank = || self.supply.sift(&mut self.open[..likeliest], kth);
        timed(&mut self.stats.filter_time, rank);
        let count = bring_forward(&mut self.open[..likeliest], k, |own| own.lower < kth);
        let prospects = self.open.drain(..count).collect();
        self.scout(prospects, k, floor)
    }

    /// Raises the floor past `level`, or past the k-th distance if that turns out to be lower.
    pub(super) fn decide(&mut self, k: usize, floor: Ticks, mut level: Ticks) -> Result<(), Error> {
        let mut ration = FIRST_RATION;
        while !self.stopped {
            let nearer = self.settled.iter().filter(|hit| hit.lower < level).count();
            let due = self.due(level);
            let may_be_nearer = due.iter().filter(|own| own.lower < level).count();
            let is_bet = due.len() > 1 && may_be_nearer > 0 && nearer + may_be_nearer >= k;
            self.test(
                due,
                level,
                if is_bet {
                    Effort::Rationed(ration)
                } else {
                    Effort::Full
                },
            )?;
            if !is_bet {
                break;
            }
            level = level.min(self.kth_level(k, floor));
            ration = ration.saturating_mul(RATION_GROWTH);
        }
        Ok(())
    }

    /// The highest level that can matter, given the edit paths that are known.
    fn kth_level(&self, k: usize, floor: Ticks) -> Ticks {
        // Past the k-th graph only ties are sought: all ticks that round to the same float, which
        // may be millions.
        let kth = self.kth_upper_bound(k);
        if kth < floor {
            self.ceiling
        } else {
            kth.min(self.ceiling)
        }
    }

    /// A level within which at least `k` graphs are known to lie.
    fn kth_upper_bound(&self, k: usize) -> Ticks {
        let open = self
            .open
            .iter()
            .chain(&self.oversize)
            .filter_map(|candidate| candidate.best);
        let paths = self.settled.iter().map(|hit| hit.path).chain(open);
        let mut bounds: Vec<_> = paths.map(|path| path.ticks).collect();
        if bounds.len() < k {
            return Ticks::MAX;
        }
        *bounds.select_nth_unstable(k - 1).1
    }

    /// Forgets all that is farther than the k-th graph. Ties are judged on reported costs.
    pub(super) fn lower_ceiling(&mut self, k: usize) -> Result<(), Error> {
        // Their paths are as good as they will get.
        let unsettled = self.oversize.iter().filter_map(|own| own.best);
        let mut paths: Vec<_> = self
            .settled
            .iter()
            .map(|hit| hit.path)
            .chain(unsettled)
            .collect();
        if paths.len() >= k {
            let kth = paths
                .select_nth_unstable_by(k - 1, |a, b| by_cost(a.cost, b.cost))
                .1
                .cost;
            self.ceiling = self.ceiling.min(self.scale().ticks_within(kth)?);
            self.settled.retain(|hit| hit.path.cost <= kth);
            self.open
                .retain(|candidate| candidate.lower <= self.ceiling);
        }
        Ok(())
    }
}
