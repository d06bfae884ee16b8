//! Where a query's candidates come from, with the bounds that need no look at a graph by itself.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;

use embassi_core::{Cost, Ticks};

use super::candidate::Candidate;
use super::context::{Context, Engine, Scope};
use crate::GraphId;
use crate::catalog::{Found, Lookup};
use crate::relaxation::{Forest, Sieve, Survey};
use crate::scratch::with_scratch;

/// How many groups are taken from the index between two looks at the clock.
const GROUPS_PER_CHECK: usize = 256;
/// A query that works outwards will want about this many times the candidates that it has had.
const GROWTH: usize = 6;
/// The groups that stand for all that the index left, when prices are tuned for a survey.
const SAMPLED_GROUPS: usize = 256;

/// Which graphs to take.
#[derive(Clone, Copy)]
pub(super) enum Intake {
    /// Those within a level. The rest may be asked for later.
    Within(Ticks),
    /// Those within the ceiling, in one pass, which is cheaper than ranking them.
    All,
    /// At least this many if there are, however far.
    Nearest(usize),
}

/// Hands out each graph in scope once. They come from the index, until it leaves so many that a
/// survey of all is cheaper.
pub(super) struct Supply<'a, C> {
    context: Arc<Context<C>>,
    scope: Scope,
    lookup: Lookup<'a>,
    forest: Option<&'a Arc<Forest>>,
    /// It is made once it pays.
    sieve: Option<Sieve>,
    /// With what the index had proven of all that it still held.
    survey: Option<(Survey, Ticks)>,
    /// The graphs that the index has handed out level by level.
    given: Vec<GraphId>,
    taken: u64,
}

impl<'a, C: Cost> Supply<'a, C> {
    pub(super) fn new(engine: &'a Engine, context: &Arc<Context<C>>, scope: Scope) -> Self {
        Self {
            lookup: with_scratch(|scratch| Lookup::new(&engine.catalog, &context.query, scratch)),
            context: Arc::clone(context),
            scope,
            forest: engine.forest.as_ref(),
            sieve: None,
            survey: None,
            given: Vec::new(),
            taken: 0,
        }
    }

    /// How many graphs the index, or the survey in its place, has left.
    pub(super) fn taken(&self) -> u64 {
        self.taken
    }

    /// Whether candidates get a rank.
    pub(super) fn ranks(&self) -> bool {
        self.sieve.is_some()
    }

    /// No graph still to come has a lower bound than this.
    pub(super) fn floor(&mut self) -> Option<Ticks> {
        match &self.survey {
            Some((survey, proven)) => Some(survey.floor()?.max(*proven)),
            None => self.lookup.floor(),
        }
    }

    /// Adds graphs to `open`, and forgets those beyond `ceiling`. Returns whether the budget let it.
    pub(super) fn take(
        &mut self,
        intake: Intake,
        ceiling: Ticks,
        open: &mut Vec<Candidate<C>>,
    ) -> bool {
        match intake {
            Intake::All => self.take_all(ceiling, open),
            Intake::Within(level) => return self.take_within(level, ceiling, open),
            Intake::Nearest(count) => {
                let enough = open.len().saturating_add(count);
                while open.len() < enough
                    && let Some(floor) = self.floor().filter(|&floor| floor <= ceiling)
                {
                    // One of the two has nothing to give.
                    self.take_group(ceiling, open);
                    self.take_surveyed(floor, open);
                }
            }
        }
        true
    }

    /// Raises the bounds of the graphs that may be within `threshold`, if there are enough that
    /// the verifier has not seen.
    pub(super) fn sift(&mut self, open: &mut [Candidate<C>], threshold: Ticks) {
        let Some(forest) = self.forest else {
            return;
        };
        let is_due =
            |candidate: &Candidate<C>| candidate.lower <= threshold && !candidate.is_examined();
        let ids: Vec<_> = open
            .iter()
            .filter(|own| is_due(own))
            .map(|own| own.id)
            .collect();
        if Sieve::pays(forest, &self.context.query, ids.len()) {
            let sieve = self.sieve(forest);
            let ranks = sieve.sift(&ids, threshold);
            for (candidate, rank) in open.iter_mut().filter(|own| is_due(own)).zip(ranks) {
                candidate.raise(rank, sieve.lower_bound(rank));
            }
        }
    }

    fn take_all(&mut self, ceiling: Ticks, open: &mut Vec<Candidate<C>>) {
        let mut groups = self.lookup.only_within(ceiling);
        let members = |&group| self.lookup.members(group);
        let count = groups.iter().map(|group| members(group).len()).sum();
        if self.survey_pays(count) {
            let spread = groups.iter().step_by(groups.len().div_ceil(SAMPLED_GROUPS));
            let sample: Vec<_> = spread.flat_map(members).collect();
            if self.start_survey(&sample, ceiling, Ticks::ZERO) {
                return self.take_surveyed(ceiling, open);
            }
        }
        groups.sort_unstable_by_key(|group| group.id);
        for group in groups {
            let admit = |found| self.taken += admit(found, self.scope, ceiling, open);
            self.lookup.visit(group, admit);
        }
    }

    fn take_within(&mut self, level: Ticks, ceiling: Ticks, open: &mut Vec<Candidate<C>>) -> bool {
        let mut groups = 0;
        while let Some(floor) = self.lookup.floor().filter(|&floor| floor <= level) {
            groups += 1;
            if groups % GROUPS_PER_CHECK != 0 {
                self.take_group(ceiling, open);
            } else if self.context.budget.is_exhausted() {
                return false;
            } else if self.survey_pays(GROWTH.saturating_mul(self.given.len())) {
                // The later ones are more like those still to come.
                let sample = self.given[self.given.len() / 2..].to_vec();
                self.start_survey(&sample, level, floor);
            }
        }
        self.take_surveyed(level, open);
        true
    }

    fn take_group(&mut self, ceiling: Ticks, open: &mut Vec<Candidate<C>>) {
        self.lookup.take_next(|found| {
            self.given.push(found.id);
            self.taken += admit(found, self.scope, ceiling, open);
        });
    }

    fn take_surveyed(&mut self, level: Ticks, open: &mut Vec<Candidate<C>>) {
        let (Some((survey, proven)), Some(sieve)) = (&mut self.survey, &self.sieve) else {
            return;
        };
        let graphs = &self.context.graphs;
        let has_gaps = graphs.len() < graphs.id_bound();
        survey.take_within(level, |id, rank| {
            if self.scope.contains(id) && (!has_gaps || graphs.contains(id)) {
                let mut candidate = Candidate::new(id, None, *proven);
                candidate.raise(rank, sieve.lower_bound(rank));
                open.push(candidate);
                self.taken += 1;
            }
        });
    }

    fn survey_pays(&self, candidates: usize) -> bool {
        let Context { graphs, query, .. } = &*self.context;
        let pays = |forest: &Arc<_>| Sieve::survey_pays(forest, graphs, query, candidates);
        self.forest.is_some_and(pays)
    }

    /// Puts a survey in the place of the index, unless the budget runs out.
    fn start_survey(&mut self, sample: &[GraphId], threshold: Ticks, proven: Ticks) -> bool {
        let survey = self
            .forest
            .and_then(|forest| self.sieve(forest).survey(sample, threshold));
        let Some(mut survey) = survey else {
            return false;
        };
        for id in mem::take(&mut self.given) {
            survey.skip(id);
        }
        self.survey = Some((survey, proven));
        self.lookup.finish();
        true
    }

    fn sieve(&mut self, forest: &Arc<Forest>) -> &mut Sieve {
        let Context { query, budget, .. } = &*self.context;
        self.sieve
            .get_or_insert_with(|| Sieve::new(forest, query, budget))
    }
}

/// Opens a graph unless it is out of scope or beyond the ceiling. Counts it if it is in scope.
#[inline]
fn admit<C: Cost>(found: Found, scope: Scope, ceiling: Ticks, open: &mut Vec<Candidate<C>>) -> u64 {
    let is_in_scope = scope.contains(found.id);
    if is_in_scope && found.lower <= ceiling {
        open.push(Candidate::new(found.id, Some(found.group), found.lower));
    }
    is_in_scope.into()
}
