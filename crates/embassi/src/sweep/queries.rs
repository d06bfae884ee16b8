//! Each kind of query, as a choice of levels and of a ceiling.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::{Cost, Error, Ticks};

use super::report::{Wanted, by_cost, hits};
use super::stride::Stride;
use super::{Intake, Need, Sweep};
use crate::{Answer, Hit, Outcome};

/// Up to this radius, listing all candidates at once cannot outlast a time limit by much.
const NEAR_STRIDES: u64 = 5;

type Hits<C> = Result<Outcome<Answer<Hit<C>>, C>, Error>;

impl<C: Cost> Sweep<'_, C> {
    /// Where only membership is needed, a hit's distance is just an upper bound.
    pub(crate) fn range(mut self, radius: C) -> Hits<C> {
        self.ceiling = self.scale().ticks_within(radius)?;
        if self.context.budget.can_run_out() {
            // Near graphs first, so that a stop leaves a useful complete radius. Double strides
            // that end on the radius keep the repeated work small.
            let stride = Stride::of(&self.context.query);
            if self.ceiling.get() <= NEAR_STRIDES * stride.at(Ticks::ZERO) {
                self.take(Intake::All);
            }
            while let Some(floor) = self.next_floor() {
                let ahead = (self.ceiling.get() - floor.get()) % (2 * stride.at(floor));
                let level = floor + Ticks::new(ahead);
                // A member is accepted by any path within the radius, so it is asked for at once.
                let threshold = match self.context.need {
                    Need::Distance => level,
                    Need::Membership(_) => self.ceiling,
                };
                self.advance(level, threshold)?;
            }
        } else {
            self.take(Intake::All);
            if self.next_floor().is_some() {
                let due = self.due(self.ceiling);
                self.test(due, self.ceiling)?;
            }
        }
        self.finish(Wanted::Within(radius))
    }

    pub(crate) fn nearest(mut self, k: usize) -> Hits<C> {
        let stride = Stride::of(&self.context.query);
        while k > 0
            && let Some(floor) = self.next_floor()
        {
            // Past the k-th graph only ties are sought: all ticks that round to the same float,
            // which may be millions.
            let kth = self.kth_upper_bound(k);
            let last = if kth < floor { self.ceiling } else { kth };
            let level = stride.level_from(floor).min(last);
            self.advance(level, level)?;
            self.lower_ceiling(k)?;
        }
        self.finish(Wanted::Nearest(k))
    }

    /// Seidl and Kriegel's search: one graph at a time, by ascending lower bound, each against the
    /// k-th distance so far.
    pub(crate) fn multi_step_nearest(mut self, k: usize) -> Hits<C> {
        while k > 0
            && let Some(floor) = self.next_floor()
        {
            self.take(Intake::Within(floor));
            let mut due = self.due(floor).into_iter();
            while !self.stopped
                && let Some(candidate) = due.next()
            {
                let known = self.settled.len();
                self.test(vec![candidate], self.ceiling)?;
                if self
                    .settled
                    .get(known)
                    .is_some_and(|new| new.lower < self.ceiling)
                {
                    self.lower_ceiling(k)?;
                }
            }
            self.open.extend(due);
        }
        self.finish(Wanted::Nearest(k))
    }

    /// The next hits of a ranking, nearest first. There are none once all have been given.
    pub(crate) fn next_ranks(&mut self) -> Result<Outcome<Vec<Hit<C>>, C>, Error> {
        let stride = Stride::of(&self.context.query);
        loop {
            // A graph at the floor could tie with a settled one and have a lower id.
            let limit: Option<C> = self.floor().map(|floor| self.scale().cost(floor));
            let certain = self
                .settled
                .extract_if(.., |hit| limit.is_none_or(|limit| hit.path.cost < limit));
            let hits = hits(certain);
            if !hits.is_empty() || limit.is_none() {
                return Ok(Outcome::Complete(hits));
            }
            let Some(floor) = self.next_floor() else {
                return self.stop(Wanted::Nearest(usize::MAX)).map(Outcome::Stopped);
            };
            let level = stride.level_from(floor);
            self.advance(level, level)?;
        }
    }

    /// A level within which at least `k` graphs are known to lie.
    fn kth_upper_bound(&self, k: usize) -> Ticks {
        let open = self.open.iter().filter_map(|candidate| candidate.best);
        let paths = self.settled.iter().map(|hit| hit.path).chain(open);
        let mut bounds: Vec<_> = paths.map(|path| path.ticks).collect();
        if bounds.len() < k {
            return Ticks::MAX;
        }
        *bounds.select_nth_unstable(k - 1).1
    }

    /// Forgets all that is farther than the k-th settled graph. Ties are judged on reported costs.
    fn lower_ceiling(&mut self, k: usize) -> Result<(), Error> {
        if self.settled.len() >= k {
            let kth = self
                .settled
                .select_nth_unstable_by(k - 1, |a, b| by_cost(a.path.cost, b.path.cost))
                .1
                .path
                .cost;
            self.ceiling = self.scale().ticks_within(kth)?;
            self.settled.retain(|hit| hit.path.cost <= kth);
            self.open
                .retain(|candidate| candidate.lower <= self.ceiling);
        }
        Ok(())
    }
}
