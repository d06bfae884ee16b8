//! Testing many candidates against one threshold, on any number of threads.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use embassi_core::{Budget, CodedGraph, Cost, Error, Scratch, Ticks};

use super::candidate::{Candidate, Test};
use super::context::{Context, Oversize};
use crate::scratch::{Target, with_scratch};
use crate::threads::{self, Job};

/// Fewer candidates than this for each thread are not worth waking it.
const FEWEST_PER_THREAD: usize = 2;
/// Threads take up to this many candidates at once, so that they seldom contend for the counter.
const LONGEST_RUN: usize = 8;
/// How many candidates are fetched from memory together.
const PRELOADED: usize = 32;
/// After so many pairs that are too large, the query itself is, and it stops.
pub(super) const MOST_OVERSIZE: usize = 256;

/// What is asked of each candidate.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) threshold: Ticks,
    pub(super) effort: Effort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    Full,
    /// A candidate is put off, undecided, after so many steps.
    Rationed(usize),
    /// Likewise, and also if the verifier refuses it: the query may never need to know.
    Optional(usize),
}

pub(super) struct Level<C> {
    context: Arc<Context<C>>,
    candidates: Vec<Candidate<C>>,
    question: Question,
    /// Candidates that are proven farther than this are forgotten.
    ceiling: Ticks,
    next: AtomicUsize,
    failed: AtomicBool,
    oversize: AtomicUsize,
}

/// What came of a level, or of one thread's part in it.
pub(super) struct Tally<C> {
    /// The candidates that still matter, in any order.
    pub(super) kept: Vec<Candidate<C>>,
    /// How many candidates got past each stage for the first time.
    pub(super) passed: Vec<u64>,
    /// Whether the budget left a candidate undecided.
    pub(super) stopped: bool,
}

/// The error of the candidate at a position.
pub(super) struct Failure(usize, Error);

impl<C: Cost> Level<C> {
    pub(super) fn run(
        context: &Arc<Context<C>>,
        candidates: Vec<Candidate<C>>,
        question: Question,
        ceiling: Ticks,
    ) -> Result<Tally<C>, Error> {
        // How far a count of steps reaches must not depend on a race.
        let most_threads = if context.budget.counts_steps() || !context.budget.is_parallel() {
            1
        } else {
            candidates.len() / FEWEST_PER_THREAD
        };
        let level = Self {
            context: Arc::clone(context),
            candidates,
            question,
            ceiling,
            next: AtomicUsize::new(0),
            failed: AtomicBool::new(false),
            oversize: AtomicUsize::new(0),
        };
        let (level, shares) = threads::share(level, most_threads);

        // Every candidate before one that failed was examined, so the first failure is always the same.
        let merged = shares.into_iter().reduce(|one, other| match (one, other) {
            (Ok(one), Ok(other)) => Ok(one.merge(other)),
            (Err(one), Err(other)) => Err(if one.0 < other.0 { one } else { other }),
            (Err(failure), _) | (_, Err(failure)) => Err(failure),
        });
        let mut tally = merged
            .expect("the owner takes a share")
            .map_err(|failure| failure.1)?;
        let untouched = level
            .candidates
            .get(level.next.into_inner()..)
            .unwrap_or_default();
        tally.stopped |= !untouched.is_empty();
        tally.kept.extend_from_slice(untouched);
        Ok(tally)
    }

    /// Runs grow shorter towards the end, so that the threads finish together.
    fn claim(&self) -> Option<Range<usize>> {
        let (count, next) = (self.candidates.len(), self.next.load(Relaxed));
        if next >= count || self.failed.load(Relaxed) || self.context.budget.is_exhausted() {
            return None;
        }
        let len = ((count - next) / 64).clamp(1, LONGEST_RUN);
        let start = self.next.fetch_add(len, Relaxed);
        Some(start..count.min(start + len))
    }

    fn work_with(
        &self,
        target: &mut CodedGraph,
        scratch: &mut Scratch,
    ) -> Result<Tally<C>, Failure> {
        let Context {
            graphs, pipeline, ..
        } = &*self.context;
        let mut tally = Tally {
            kept: Vec::new(),
            passed: vec![0; pipeline.verifying()],
            stopped: false,
        };
        for position in core::iter::from_fn(|| self.claim()).flatten() {
            if position % PRELOADED == 0 {
                let coming = self.candidates[position..].iter().take(PRELOADED);
                graphs.preload(coming.map(|candidate| candidate.id));
            }
            let mut candidate = self.candidates[position];
            let before = candidate.progress as usize;
            if !tally.stopped {
                let examined = self.examine(&mut candidate, target, scratch);
                tally.stopped = !examined.map_err(|cause| {
                    self.failed.store(true, Relaxed);
                    Failure(position, Error::in_graph(candidate.id.index(), cause))
                })?;
            }
            for passed in &mut tally.passed[before..candidate.progress as usize] {
                *passed += 1;
            }
            if candidate.lower <= self.ceiling {
                tally.kept.push(candidate);
            }
        }
        Ok(tally)
    }

    /// Returns whether the candidate was decided or put off, and the query may go on.
    fn examine(
        &self,
        candidate: &mut Candidate<C>,
        target: &mut CodedGraph,
        scratch: &mut Scratch,
    ) -> Result<bool, Error> {
        let context = &*self.context;
        context.graphs.decode(candidate.id, target)?;
        let pair = context.query.pair(target)?;
        let mut decide = |budget: &Budget| {
            let test = Test {
                pipeline: &context.pipeline,
                threshold: self.question.threshold,
                need: context.need,
                budget,
            };
            match candidate.examine(&pair, &test, scratch) {
                Err(Error::TooLarge { .. })
                    if matches!(self.question.effort, Effort::Optional(_)) =>
                {
                    Ok(true)
                }
                // A survey hands out graphs that the index would have ruled out.
                Err(Error::TooLarge { .. })
                    if candidate.refute_by_degrees(&pair, &test, scratch) =>
                {
                    Ok(true)
                }
                Err(Error::TooLarge { .. }) if context.oversize == Oversize::IsBounded => {
                    candidate.bound_oversize(&pair, scratch);
                    let is_decided = candidate.is_decided(&test);
                    Ok(is_decided || self.oversize.fetch_add(1, Relaxed) < MOST_OVERSIZE)
                }
                examined => examined.map(|()| candidate.is_decided(&test)),
            }
        };
        let (Effort::Rationed(steps) | Effort::Optional(steps)) = self.question.effort else {
            return decide(&context.budget);
        };
        let (decided, is_spent) = context
            .budget
            .with_ration(steps, |ration| (decide(ration), ration.is_exhausted()));
        Ok(decided? || is_spent && !context.budget.is_exhausted())
    }
}

impl<C: Cost> Job for Level<C> {
    type Share = Result<Tally<C>, Failure>;

    #[cfg(feature = "rayon")]
    fn is_urgent(&self) -> bool {
        self.context.budget.can_run_out()
    }

    fn work(&self) -> Self::Share {
        with_scratch(|scratch| {
            scratch.with(|Target(target), scratch| self.work_with(target, scratch))
        })
    }
}

impl<C> Tally<C> {
    fn merge(mut self, mut other: Self) -> Self {
        self.kept.append(&mut other.kept);
        for (sum, passed) in self.passed.iter_mut().zip(other.passed) {
            *sum += passed;
        }
        self.stopped |= other.stopped;
        self
    }
}
