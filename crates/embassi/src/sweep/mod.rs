//! The engine behind every query: a radius that sweeps outwards, level by level.
//!
//! At any moment each graph is in one of four places: still in the index, *open* with the bounds
//! proven so far, *settled*, or forgotten because it lies beyond the *ceiling*. The *floor* is the
//! least lower bound in the first two, so every graph nearer than that is settled. A query is
//! complete when the floor passes the ceiling.

mod candidate;
mod level;
mod queries;
mod report;
mod stride;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;

use embassi_core::internal::Query;
use embassi_core::{Budget, Cost, Error, Scale, Ticks};

use self::candidate::{Candidate, Path};
pub(crate) use self::candidate::{Filter, Need, Pipeline};
use self::level::{Context, Level};
use crate::catalog::{Catalog, Found, Lookup};
use crate::scratch::with_scratch;
use crate::stats::timed;
use crate::store::Store;
use crate::{GraphId, Stage, Stats};

/// How many groups are taken from the index between two looks at the clock.
const GROUPS_PER_CHECK: usize = 256;

/// All of a database that knows no label type.
pub(crate) struct Engine {
    /// Shared only while a query runs, with the threads that work on it.
    pub(crate) graphs: Arc<Store>,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) catalog: Catalog,
}

/// The graphs that a query may return.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    pub(crate) after: Option<GraphId>,
    pub(crate) skip: Option<GraphId>,
    /// The stored graph that is itself the query of a join.
    pub(crate) source: Option<GraphId>,
}

impl Scope {
    #[inline]
    pub(crate) fn contains(self, id: GraphId) -> bool {
        Some(id) > self.after && Some(id) != self.skip && Some(id) != self.source
    }
}

/// A graph about which the query needs to know no more.
#[derive(Clone, Copy)]
struct Settled<C> {
    id: GraphId,
    lower: Ticks,
    path: Path<C>,
}

pub(crate) struct Sweep<'a, C> {
    context: Arc<Context<C>>,
    lookup: Lookup<'a>,
    scope: Scope,
    open: Vec<Candidate<C>>,
    settled: Vec<Settled<C>>,
    ceiling: Ticks,
    stopped: bool,
    stats: Stats,
}

/// Which groups to take from the index.
#[derive(Clone, Copy)]
enum Intake {
    /// Those within a level. The rest may be asked for later.
    Within(Ticks),
    /// Those within the ceiling, in one pass, which is cheaper than ranking them.
    All,
    /// This many, however far they are.
    Groups(usize),
}

impl<'a, C: Cost> Sweep<'a, C> {
    pub(crate) fn new(
        engine: &'a Engine,
        query: Query,
        need: Need<C>,
        scope: Scope,
        budget: Budget,
    ) -> Result<Self, Error> {
        let Engine {
            graphs,
            pipeline,
            catalog,
        } = engine;
        graphs.check_direction(query.graph().is_directed(), query.graph().edge_count() > 0)?;
        let sketch = catalog.has_sketches().then_some("sketch");
        let names = ["index"]
            .into_iter()
            .chain(sketch)
            .chain(pipeline.filters.iter().map(|filter| filter.name));
        let mut stats = Stats {
            stages: names.map(Stage::new).collect(),
            ..Stats::default()
        };
        let lookup = timed(&mut stats.filter_time, || {
            with_scratch(|scratch| Lookup::new(catalog, &query, scratch))
        });
        // A graph that is near the query has about as many edges.
        let budget = budget.with_time_to_finish(2 * query.graph().edge_count());
        let context = Context {
            graphs: Arc::clone(graphs),
            pipeline: Arc::clone(pipeline),
            query,
            need,
            budget,
        };
        Ok(Self {
            context: Arc::new(context),
            lookup,
            scope,
            open: Vec::new(),
            settled: Vec::new(),
            ceiling: Ticks::MAX,
            stopped: false,
            stats,
        })
    }

    fn scale(&self) -> &Scale {
        self.context.query.costs().scale()
    }

    /// The floor, unless it has passed the ceiling.
    fn floor(&mut self) -> Option<Ticks> {
        let indexed = timed(&mut self.stats.filter_time, || self.lookup.floor());
        let bounds = self
            .open
            .iter()
            .map(|candidate| candidate.lower)
            .chain(indexed);
        bounds.min().filter(|&floor| floor <= self.ceiling)
    }

    /// The floor, if there is more to do and the budget allows it. The observer hears of it.
    fn next_floor(&mut self) -> Option<Ticks> {
        let floor = self.floor().filter(|_| !self.stopped)?;
        let ceiling = (self.ceiling < Ticks::MAX).then(|| self.scale().cost(self.ceiling));
        self.context
            .budget
            .report_query(self.scale().cost(floor), ceiling);
        Some(floor)
    }

    /// Opens graphs that the index still holds.
    fn take(&mut self, intake: Intake) {
        let Self {
            context,
            lookup,
            scope,
            open,
            ceiling,
            stopped,
            stats,
            ..
        } = self;
        let taken = &mut stats.stages[0].candidates;
        let mut admit = |found: Found| {
            if scope.contains(found.id) {
                *taken += 1;
                if found.lower <= *ceiling {
                    open.push(Candidate::new(found));
                }
            }
        };
        timed(&mut stats.filter_time, || match intake {
            Intake::All => lookup.take_only(*ceiling, admit),
            Intake::Groups(count) => (0..count).for_each(|_| lookup.take_next(&mut admit)),
            Intake::Within(level) => {
                let mut groups = 0;
                while !*stopped && lookup.floor().is_some_and(|floor| floor <= level) {
                    lookup.take_next(&mut admit);
                    groups += 1;
                    *stopped = groups % GROUPS_PER_CHECK == 0 && context.budget.is_exhausted();
                }
            }
        });
    }

    /// Removes the open graphs that may be within `level`. Graphs that are alike follow each other,
    /// since the duals that refuted one tend to refute the next.
    fn due(&mut self, level: Ticks) -> Vec<Candidate<C>> {
        let mut due = if level >= self.ceiling {
            mem::take(&mut self.open)
        } else {
            self.open
                .extract_if(.., |candidate| candidate.lower <= level)
                .collect()
        };
        due.sort_unstable_by_key(|candidate| (candidate.group, candidate.id));
        due
    }

    /// Settles these graphs or proves them beyond `threshold`, unless the budget runs out.
    fn test(&mut self, candidates: Vec<Candidate<C>>, threshold: Ticks) -> Result<(), Error> {
        let run = || Level::run(&self.context, candidates, threshold, self.ceiling);
        let mut tally = timed(&mut self.stats.verify_time, run)?;
        self.stopped |= tally.stopped;
        self.stats.verified += tally.passed.pop().unwrap_or(0);
        // From the back, since a database need not have a sketch.
        for (stage, passed) in self.stats.stages[1..]
            .iter_mut()
            .rev()
            .zip(tally.passed.iter().rev())
        {
            stage.candidates += passed;
        }
        for candidate in tally.kept {
            match candidate.settled(self.context.need) {
                Some(path) => self.settled.push(Settled {
                    id: candidate.id,
                    lower: candidate.lower,
                    path,
                }),
                None => self.open.push(candidate),
            }
        }
        Ok(())
    }

    /// Raises the floor past `level`, unless the budget runs out. `threshold` is no lower than that.
    fn advance(&mut self, level: Ticks, threshold: Ticks) -> Result<(), Error> {
        self.take(Intake::Within(level));
        if self.stopped {
            return Ok(());
        }
        let due = self.due(level);
        self.test(due, threshold)
    }
}
