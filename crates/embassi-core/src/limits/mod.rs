//! When a search should stop, and who watches it.

mod budget;
#[cfg(feature = "std")]
mod clock;

use alloc::sync::Arc;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
#[cfg(feature = "std")]
use std::time::{Duration, Instant};

pub use self::budget::Budget;
#[cfg(feature = "std")]
pub use self::clock::now;

/// When a search should give up. The default is never.
///
/// Steps and the timeout count afresh for each pair or query.
///
/// ```
/// use embassi_core::Limits;
///
/// let limits = Limits::none().with_steps(1);
/// let budget = limits.start();
/// assert!(budget.step() && !budget.step());
/// assert!(limits.start().step());
/// ```
#[derive(Clone, Default)]
pub struct Limits {
    steps: Option<usize>,
    #[cfg(feature = "std")]
    timeout: Option<Duration>,
    #[cfg(feature = "std")]
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    serial: bool,
}

impl Limits {
    /// No limit.
    pub fn none() -> Self {
        Self::default()
    }

    /// Stops after this many steps. A step is about one assignment problem, and needs no clock.
    /// How far a step gets may change from release to release.
    #[must_use]
    pub fn with_steps(self, steps: usize) -> Self {
        Self {
            steps: Some(steps),
            ..self
        }
    }

    /// Stops this long after the pair or query began. It needs the `std` feature, and does nothing
    /// on `wasm32-unknown-unknown`, which has no clock.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self {
            timeout: Some(timeout),
            ..self
        }
    }

    /// Stops at this moment, whenever the search began. It needs the `std` feature.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self {
            deadline: Some(deadline),
            ..self
        }
    }

    /// Stops once the flag is set.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    /// Whether there is a cancel flag, and it is set.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }

    /// Calls `observer`, from any thread, when the bounds of a search move. With `std` it also
    /// hears the latest bounds again about ten times a second.
    #[must_use]
    pub fn with_observer(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            observer: Some(Arc::new(observer)),
            ..self
        }
    }

    /// Whether the search may use other threads, given the `rayon` feature. By default it may.
    #[must_use]
    pub fn with_parallel(self, parallel: bool) -> Self {
        Self {
            serial: !parallel,
            ..self
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Limits");
        #[cfg(feature = "std")]
        fields
            .field("timeout", &self.timeout)
            .field("deadline", &self.deadline);
        fields
            .field("steps", &self.steps)
            .field("cancel", &self.cancel)
            .field("parallel", &!self.serial)
            .finish_non_exhaustive()
    }
}

/// The bounds of a running search, as costs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// No edit path of a pair, and no hit that a query has yet to find, costs less.
    pub lower_bound: f64,
    /// The best edit path of a pair so far, or the farthest that a query may have to look.
    pub upper_bound: Option<f64>,
}
