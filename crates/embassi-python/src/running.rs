//! The way of every long call: on other threads, while the caller's watches for Ctrl-C.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use embassi::Limits;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;

use crate::pools::Pool;

/// How often the caller's thread looks for signals and reports progress.
pub const POLL: Duration = Duration::from_millis(50);

/// How much is done, and how much there is in all.
type Progress = (f64, Option<f64>);

/// The options that all long calls take.
#[derive(FromPyObject)]
pub struct Running<'py> {
    pub threads: usize,
    time_limit: Option<f64>,
    report: Option<Bound<'py, PyAny>>,
}

/// What the work knows of its caller.
#[derive(Clone)]
pub struct Job {
    cancel: Arc<AtomicBool>,
    time_limit: Option<Duration>,
    /// `None` if nobody watches.
    progress: Option<Arc<Mutex<Option<Progress>>>>,
}

impl Running<'_> {
    pub fn job(&self) -> Job {
        Job {
            cancel: Arc::default(),
            time_limit: (self.time_limit).and_then(|time| Duration::try_from_secs_f64(time).ok()),
            progress: self.report.as_ref().map(|_| Arc::default()),
        }
    }

    /// An exception from a signal handler or from the report cancels the work, and is raised at
    /// once. The work owns all that it uses, so it can wind down by itself.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Job) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        self.resume(py, &self.job(), work)
    }

    /// Runs one more part of a job.
    pub fn resume<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: &Job,
        work: impl FnOnce(&Job) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let pool = Pool::take(py, self.threads)?;
        let ((sender, receiver), shared) = (mpsc::channel(), job.clone());
        (pool.threads).spawn(move || _ = sender.send(without_panic(|| work(&shared))));
        let result = self.wait(py, job, receiver);
        let result = result.inspect_err(|_| job.cancel.store(true, Relaxed))?;
        pool.give_back(py);
        result
    }

    fn wait<T: Send>(&self, py: Python<'_>, job: &Job, mut receiver: Receiver<T>) -> PyResult<T> {
        loop {
            let receiver = &mut receiver;
            let result = py.detach(move || receiver.recv_timeout(POLL));
            if let Some((report, progress)) = self.report.as_ref().zip(job.progress()) {
                report.call1(progress)?;
            }
            match result {
                Ok(result) => return Ok(result),
                Err(_) => py.check_signals()?,
            }
        }
    }
}

impl Job {
    /// The limits of one pair or query.
    pub fn limits(&self) -> Limits {
        let limits = Limits::none().with_cancel_flag(Arc::clone(&self.cancel));
        match self.time_limit {
            Some(time) => limits.with_timeout(time),
            None => limits,
        }
    }

    /// The limits of the only pair or query, whose progress is its lower bound nearing its upper.
    pub fn watched_limits(&self) -> Limits {
        if self.progress.is_none() {
            return self.limits();
        }
        let job = self.clone();
        (self.limits()).with_observer(move |now| job.report(now.lower_bound, now.upper_bound))
    }

    /// Whether the caller wants neither a time limit nor reports.
    pub fn is_plain(&self) -> bool {
        self.time_limit.is_none() && self.progress.is_none()
    }

    /// Ends work that nobody waits for.
    pub fn check(&self) -> PyResult<()> {
        if self.cancel.load(Relaxed) {
            return Err(PyKeyboardInterrupt::new_err(()));
        }
        Ok(())
    }

    /// Threads may report out of order, so `done` only grows.
    pub fn report(&self, done: f64, total: Option<f64>) {
        if let Some(progress) = &self.progress {
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            *progress = Some((progress.map_or(done, |last| last.0.max(done)), total));
        }
    }

    fn progress(&self) -> Option<Progress> {
        let progress = self.progress.as_ref()?;
        *progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A panic is a bug, and in a pool it would end the interpreter.
pub fn without_panic<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic: Box<dyn Any + Send>| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied());
        let message = format!("a bug in embassi: {}", cause.unwrap_or("it panicked"));
        Err(PyRuntimeError::new_err(message))
    })
}
