//! The engine behind every query: a radius that sweeps outwards, level by level.
//!
//! At any moment each graph is in one of four places: still in the *supply*, *open* with the bounds
//! proven so far, *settled*, or forgotten because it lies beyond the *ceiling*. The *floor* is the
//! least lower bound in the first two, so every graph nearer than that is settled. A query is
//! complete when the floor passes the ceiling.

mod candidate;
mod context;
mod level;
mod nearest;
mod queries;
mod report;
mod stride;
mod supply;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;

use embassi_core::internal::Query;
use embassi_core::{Budget, Cost, Error, Scale, Ticks};

use self::candidate::{Candidate, Path, Standing};
pub(crate) use self::candidate::{Filter, Need, Pipeline};
use self::context::Context;
pub(crate) use self::context::{Engine, Oversize, Scope};
use self::level::{Effort, Level, MOST_OVERSIZE, Question};
use self::supply::{Intake, Supply};
use crate::stats::timed;
use crate::{GraphId, Stage, Stats};

/// A graph about which the query needs to know no more.
#[derive(Clone, Copy)]
struct Settled<C> {
    id: GraphId,
    lower: Ticks,
    path: Path<C>,
}

pub(crate) struct Sweep<'a, C> {
    context: Arc<Context<C>>,
    supply: Supply<'a, C>,
    open: Vec<Candidate<C>>,
    settled: Vec<Settled<C>>,
    /// The graphs that can be neither settled nor refuted. They do not hold down the floor.
    oversize: Vec<Candidate<C>>,
    ceiling: Ticks,
    stopped: bool,
    stats: Stats,
}

impl<'a, C: Cost> Sweep<'a, C> {
    pub(crate) fn new(
        engine: &'a Engine,
        query: Query,
        need: Need<C>,
        scope: Scope,
        oversize: Oversize,
        budget: Budget,
    ) -> Result<Self, Error> {
        let Engine {
            graphs,
            pipeline,
            catalog,
            ..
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
        // A graph that is near the query has about as many edges.
        let budget = budget.with_time_to_finish(2 * query.graph().edge_count());
        let context = Arc::new(Context {
            graphs: Arc::clone(graphs),
            pipeline: Arc::clone(pipeline),
            query,
            need,
            oversize,
            budget: Arc::new(budget),
        });
        Ok(Self {
            supply: timed(&mut stats.filter_time, || {
                Supply::new(engine, &context, scope)
            }),
            context,
            open: Vec::new(),
            settled: Vec::new(),
            oversize: Vec::new(),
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
        let supplied = timed(&mut self.stats.filter_time, || self.supply.floor());
        let bounds = self
            .open
            .iter()
            .map(|candidate| candidate.lower)
            .chain(supplied);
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

    /// Opens graphs that the supply still holds.
    fn take(&mut self, intake: Intake) {
        let take = || self.supply.take(intake, self.ceiling, &mut self.open);
        self.stopped |= !timed(&mut self.stats.filter_time, take);
        self.stats.stages[0].candidates = self.supply.taken();
    }

    /// Opens all graphs that may be within `level`, and counts those that their sketches let pass.
    fn reach(&mut self, level: Ticks) {
        self.take(Intake::Within(level));
        let mut passed = 0;
        for candidate in &mut self.open {
            if candidate.lower <= level && candidate.standing == Standing::Waiting {
                candidate.standing = Standing::Due;
                passed += 1;
            }
        }
        if self.stats.stages.len() > self.context.pipeline.filters.len() + 1 {
            self.stats.stages[1].candidates += passed;
        }
    }

    /// Like [`reach`](Self::reach), and then lets the relaxation rule out what it can.
    fn reach_and_sift(&mut self, level: Ticks) {
        self.reach(level);
        if !self.stopped {
            timed(&mut self.stats.filter_time, || {
                self.supply.sift(&mut self.open, level);
            });
            self.open
                .retain(|candidate| candidate.lower <= self.ceiling);
        }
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

    /// Settles these graphs or proves them beyond `threshold`, unless the budget runs out or, for
    /// one of them, its ration of steps.
    fn test(
        &mut self,
        candidates: Vec<Candidate<C>>,
        threshold: Ticks,
        effort: Effort,
    ) -> Result<(), Error> {
        if self.stopped {
            self.open.extend(candidates);
            return Ok(());
        }
        let question = Question { threshold, effort };
        let run = || Level::run(&self.context, candidates, question, self.ceiling);
        let mut tally = timed(&mut self.stats.verify_time, run)?;
        self.stopped |= tally.stopped;
        self.stats.verified += tally.passed.pop().unwrap_or(0);
        // From the back, since a database need not have a sketch.
        for (stage, passed) in self
            .stats
            .stages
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
                None if candidate.standing == Standing::Oversize => self.oversize.push(candidate),
                None => self.open.push(candidate),
            }
        }
        self.stopped |= self.oversize.len() > MOST_OVERSIZE;
        Ok(())
    }

    /// Raises the floor past `level`, unless the budget runs out. `threshold` is no lower than that.
    fn advance(&mut self, level: Ticks, threshold: Ticks) -> Result<(), Error> {
        self.reach_and_sift(level);
        let due = self.due(level);
        self.test(due, threshold, Effort::Full)
    }
}
