//! Runs searches on all threads, and hands over their results in order.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use embassi::Limits;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::context::Ending;
use crate::failure::Result;
use crate::progress::Progress;
use crate::stats::{self, Stats};

/// The most results that can pile up behind one slow search.
const BATCH: usize = 1 << 16;

/// A list of independent searches.
pub trait Searches: Sync {
    type Found: Send;

    /// What the searches are called, in the plural.
    fn noun(&self) -> &'static str;
    fn count(&self) -> usize;
    fn name(&self, index: usize) -> Cow<'_, str>;
    fn run(&self, index: usize, limits: Limits) -> Result<Self::Found>;
}

/// The result of one search.
pub struct Finished<T> {
    pub index: usize,
    pub found: T,
    /// What stopped the search, if it did not get to its end.
    pub limit: &'static str,
}

pub struct Runner {
    time_limit: Option<Duration>,
    cancel: Arc<AtomicBool>,
    progress: Progress,
}

/// The results that wait for an earlier one, and where they all go.
struct Outbox<'a, T, D> {
    waiting: BTreeMap<usize, (Result<Finished<T>>, Duration)>,
    delivered: usize,
    deliver: D,
    stats: &'a mut Stats,
    status: Result,
}

/// From here on, Ctrl-C sets this flag, and a second one ends the program.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    let cancel = Arc::new(AtomicBool::new(false));
    // Without the handlers Ctrl-C still ends the program, and finished work is kept.
    #[cfg(unix)]
    let _ = flag::register_conditional_default(SIGINT, Arc::clone(&cancel));
    #[cfg(not(unix))]
    let _ = flag::register_conditional_shutdown(SIGINT, 130, Arc::clone(&cancel));
    let _ = flag::register(SIGINT, Arc::clone(&cancel));
    cancel
}

pub fn seconds(time_limit: f64) -> Duration {
    Duration::try_from_secs_f64(time_limit).unwrap_or(Duration::MAX)
}

impl Runner {
    pub fn new(time_limit: Option<f64>, progress: &Progress) -> Self {
        Self {
            time_limit: time_limit.map(seconds),
            cancel: interrupt_flag(),
            progress: progress.clone(),
        }
    }

    /// Runs the searches. `deliver` gets each result once all before it are delivered.
    pub fn run<S: Searches>(
        &self,
        searches: &S,
        stats: &mut Stats,
        deliver: impl FnMut(Finished<S::Found>, &mut Stats) -> Result + Send,
    ) -> Result<Ending> {
        let (count, noun) = (searches.count(), searches.noun());
        self.progress.count(count, noun, self.time_limit.is_none());
        let outbox = Mutex::new(Outbox {
            waiting: BTreeMap::new(),
            delivered: 0,
            deliver,
            stats,
            status: Ok(()),
        });
        let mut search_time = Duration::ZERO;
        for first in (0..count)
            .step_by(BATCH)
            .take_while(|_| !self.cancel.load(Relaxed))
        {
            search_time += self.run_batch(searches, first..count.min(first + BATCH), &outbox);
        }
        self.progress.clear();
        let Outbox {
            delivered,
            stats,
            status,
            ..
        } = outbox.into_inner().unwrap_or_else(PoisonError::into_inner);
        status?;
        stats.query += search_time;
        Ok(if self.cancel.load(Relaxed) {
            self.progress.warn(match count - delivered {
                0 => "interrupted".into(),
                left => format!("interrupted, with {left} of {count} {noun} not begun"),
            });
            Ending::Interrupted
        } else if stats.unproven > 0 {
            Ending::Unproven
        } else {
            Ending::Done
        })
    }

    /// A deadline, since a timeout would not count the time that it takes to encode the graphs.
    fn limits_from(&self, start: Instant) -> Limits {
        let limits = Limits::none().with_cancel_flag(Arc::clone(&self.cancel));
        match self.time_limit.and_then(|limit| start.checked_add(limit)) {
            Some(deadline) => limits.with_deadline(deadline),
            None => limits,
        }
    }

    /// Returns how long the busiest thread searched. A thread that finds no search left to begin
    /// goes back to the pool, from where it helps with those still running.
    fn run_batch<S: Searches, D: FnMut(Finished<S::Found>, &mut Stats) -> Result + Send>(
        &self,
        searches: &S,
        batch: Range<usize>,
        outbox: &Mutex<Outbox<'_, S::Found, D>>,
    ) -> Duration {
        let next = AtomicUsize::new(batch.start);
        let times = rayon::broadcast(|_| {
            let mut busy = Duration::ZERO;
            while !self.cancel.load(Relaxed)
                && let index = next.fetch_add(1, Relaxed)
                && index < batch.end
            {
                let start = Instant::now();
                let name = || searches.name(index).into();
                let limits = self.progress.watch(index, name, self.limits_from(start));
                let found = searches.run(index, limits);
                let time = start.elapsed();
                busy += time;
                self.progress.finish(index);
                let limit = if self.cancel.load(Relaxed) {
                    "Ctrl-C"
                } else {
                    "the time limit"
                };
                let finished = found.map(|found| Finished {
                    index,
                    found,
                    limit,
                });
                let mut outbox = outbox.lock().unwrap_or_else(PoisonError::into_inner);
                outbox.waiting.insert(index, (finished, time));
                outbox.deliver_ready();
                if outbox.status.is_err() {
                    self.cancel.store(true, Relaxed);
                }
            }
            busy
        });
        times.into_iter().max().unwrap_or_default()
    }
}

impl<T, D: FnMut(Finished<T>, &mut Stats) -> Result> Outbox<'_, T, D> {
    fn deliver_ready(&mut self) {
        while self.status.is_ok()
            && let Some((finished, time)) = self.waiting.remove(&self.delivered)
        {
            self.delivered += 1;
            if let Some(times) = &mut self.stats.per_query_seconds {
                times.push(stats::in_seconds(time));
            }
            self.status = finished.and_then(|finished| (self.deliver)(finished, self.stats));
        }
    }
}
