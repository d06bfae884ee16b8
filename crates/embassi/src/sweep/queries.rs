//! Each kind of query, as a choice of levels and of a ceiling.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::{Cost, Error, Ticks};

use super::report::{Wanted, hits};
use super::stride::Stride;
use super::{Effort, Intake, Need, Sweep};
use crate::{Answer, GraphId, Hit, Outcome};

/// Up to this radius, listing all candidates at once cannot outlast a time limit by much.
const NEAR_STRIDES: u64 = 5;

pub(super) type Hits<C> = Result<Outcome<Answer<Hit<C>>, C>, Error>;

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
                self.advance(self.ceiling, self.ceiling)?;
            }
        }
        self.finish(Wanted::Within(radius))
    }

    /// The graphs that the index, the sketch and the relaxation leave within the radius, by id.
    pub(crate) fn shortlist(mut self, radius: C) -> Result<Vec<GraphId>, Error> {
        self.ceiling = self.scale().ticks_within(radius)?;
        self.take(Intake::All);
        self.reach_and_sift(self.ceiling);
        debug_assert!(!self.stopped, "a shortlist has no limit");
        let mut ids: Vec<_> = self.open.iter().map(|candidate| candidate.id).collect();
        ids.sort_unstable();
        Ok(ids)
    }

    /// Seidl and Kriegel's search: one graph at a time, by ascending lower bound, each against the
    /// k-th distance so far.
    pub(crate) fn multi_step_nearest(mut self, k: usize) -> Hits<C> {
        while k > 0
            && let Some(floor) = self.next_floor()
        {
            self.reach(floor);
            let mut due = self.due(floor).into_iter();
            while !self.stopped
                && let Some(candidate) = due.next()
            {
                let known = self.settled.len();
                self.test(vec![candidate], self.ceiling, Effort::Full)?;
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
            if !self.oversize.is_empty() {
                return self.stop(Wanted::Nearest(usize::MAX)).map(Outcome::Stopped);
            }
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
            self.reach_and_sift(level);
            self.decide(1, floor, level)?;
        }
    }
}
