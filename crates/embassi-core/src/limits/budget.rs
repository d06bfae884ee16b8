//! Limits while they run.

use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
#[cfg(feature = "std")]
use std::sync::Mutex;
#[cfg(feature = "std")]
use std::time::{Duration, Instant};

#[cfg(feature = "std")]
use super::now;
use super::{Limits, Progress};

/// How long an observer waits at most to hear from a running search.
#[cfg(feature = "std")]
const HEARTBEAT: Duration = Duration::from_millis(100);

/// What follows a stop: the rest of a pass over the edges, and two more for the path.
#[cfg(feature = "std")]
const FINISHING_PER_EDGE: Duration = Duration::from_nanos(100);

impl Limits {
    /// Starts the clock and the count of steps for one pair or query.
    pub fn start(&self) -> Budget {
        #[allow(unused_mut, reason = "only a clock changes it")]
        let mut limits = self.clone();
        #[cfg(feature = "std")]
        if let Some(end) = self.timeout.and_then(|timeout| now()?.checked_add(timeout)) {
            limits.deadline = Some(self.deadline.map_or(end, |deadline| deadline.min(end)));
        }
        Budget {
            limits,
            steps: AtomicUsize::new(0),
            exhausted: AtomicBool::new(false),
            is_query: false,
            #[cfg(feature = "std")]
            last_report: Mutex::new(None),
        }
    }

    /// Starts a query. Its observer hears [`Budget::report_query`], and nothing of single pairs.
    #[doc(hidden)]
    pub fn start_query(&self) -> Budget {
        Budget {
            is_query: true,
            ..self.start()
        }
    }
}

/// [`Limits`] that are running. All threads of one search share it.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    steps: AtomicUsize,
    exhausted: AtomicBool,
    is_query: bool,
    #[cfg(feature = "std")]
    last_report: Mutex<Option<(Instant, Progress)>>,
}

impl Budget {
    /// A budget that never runs out.
    pub fn unlimited() -> Self {
        Limits::none().start()
    }

    /// Ends a search on graphs with so many edges in all early enough to cost its path by the
    /// deadline. The search keeps at least half of its time.
    #[doc(hidden)]
    #[must_use]
    #[cfg_attr(
        not(feature = "std"),
        expect(unused_mut, unused_variables, reason = "there is no clock")
    )]
    pub fn with_time_to_finish(mut self, edges: usize) -> Self {
        #[cfg(feature = "std")]
        if let Some(deadline) = &mut self.limits.deadline {
            let needed = FINISHING_PER_EDGE.saturating_mul(edges.try_into().unwrap_or(u32::MAX));
            *deadline -= needed.min(deadline.saturating_duration_since(Instant::now()) / 2);
        }
        self
    }

    /// Lends `work` a part of this budget, which also runs out after `steps`. The steps that it
    /// takes count here too.
    ///
    /// ```
    /// let budget = embassi_core::Limits::none().with_steps(3).start();
    /// budget.with_ration(2, |part| assert!(part.step() && part.step() && !part.step()));
    /// assert!(budget.step() && !budget.step());
    /// ```
    #[doc(hidden)]
    pub fn with_ration<R>(&self, steps: usize, work: impl FnOnce(&Self) -> R) -> R {
        let left = self.limits.steps.map_or(usize::MAX, |most| {
            most.saturating_sub(self.steps.load(Relaxed))
        });
        let part = Self {
            limits: self.limits.clone().with_steps(steps.min(left)),
            steps: AtomicUsize::new(0),
            exhausted: AtomicBool::new(self.is_exhausted()),
            is_query: self.is_query,
            #[cfg(feature = "std")]
            last_report: Mutex::new(self.last_report.lock().ok().and_then(|last| *last)),
        };
        let result = work(&part);
        if self.limits.steps.is_some() {
            let asked = part.steps.into_inner();
            self.steps.fetch_add(asked.min(steps), Relaxed);
            self.exhausted
                .fetch_or(left <= steps && asked > left, Relaxed);
        }
        result
    }

    /// Takes one step. Returns `false`, now and ever after, once a limit is reached.
    #[inline]
    #[must_use]
    pub fn step(&self) -> bool {
        if self
            .limits
            .steps
            .is_some_and(|most| self.steps.fetch_add(1, Relaxed) >= most)
        {
            self.exhausted.store(true, Relaxed);
        }
        !self.is_exhausted()
    }

    /// Whether a limit is reached. It reads the clock and the cancel flag, and takes no step.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        #[cfg(feature = "std")]
        if self.limits.observer.is_some() {
            self.repeat_report();
        }
        let stop = self.limits.is_cancelled();
        #[cfg(feature = "std")]
        let stop = stop
            || self
                .limits
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline);
        if stop {
            self.exhausted.store(true, Relaxed);
        }
        stop || self.exhausted.load(Relaxed)
    }

    /// Whether the search may use other threads.
    pub fn is_parallel(&self) -> bool {
        !self.limits.serial
    }

    /// Whether steps are limited. A search then stays on one thread, so that its result repeats.
    #[doc(hidden)]
    pub fn counts_steps(&self) -> bool {
        self.limits.steps.is_some()
    }

    /// Whether steps or time are limited.
    #[doc(hidden)]
    pub fn can_run_out(&self) -> bool {
        #[cfg(feature = "std")]
        if self.limits.deadline.is_some() {
            return true;
        }
        self.counts_steps()
    }

    /// Tells the observer, if there is one, of a pair's new bounds.
    #[inline]
    pub fn report(&self, lower_bound: f64, upper_bound: Option<f64>) {
        if !self.is_query {
            self.tell(Progress {
                lower_bound,
                upper_bound,
            });
        }
    }

    /// Tells the observer, if there is one, of a query's new bounds.
    #[doc(hidden)]
    pub fn report_query(&self, lower_bound: f64, upper_bound: Option<f64>) {
        self.tell(Progress {
            lower_bound,
            upper_bound,
        });
    }

    fn tell(&self, progress: Progress) {
        if let Some(observer) = &self.limits.observer {
            #[cfg(feature = "std")]
            if let Ok(mut last) = self.last_report.lock() {
                *last = now().map(|time| (time, progress));
            }
            observer(progress);
        }
    }

    /// Lets a program with no thread to spare keep its display moving.
    #[cfg(feature = "std")]
    fn repeat_report(&self) {
        let last = self.last_report.try_lock().ok().and_then(|last| *last);
        if let Some((_, progress)) = last.filter(|(when, _)| when.elapsed() >= HEARTBEAT) {
            self.tell(progress);
        }
    }
}
