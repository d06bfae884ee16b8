//! Thread pools, one for each call in progress.
//!
//! Calls from several Python threads thus never wait for each other. Rayon's global pool is never
//! used, since a forked child would wait for ever for threads that only its parent has.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{mem, process};

use pyo3::exceptions::PyOSError;
use pyo3::{PyResult, Python};
use rayon::{ThreadPool, ThreadPoolBuilder};

const MOST_IDLE: usize = 64;

static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

pub struct Pool {
    pub threads: ThreadPool,
    /// With 0 there is a thread for each core.
    size: usize,
    process: u32,
}

impl Pool {
    pub fn take(py: Python<'_>, size: usize) -> PyResult<Self> {
        let mut idle = idle(py);
        if let Some(place) = idle.iter().rposition(|pool| pool.size == size) {
            return Ok(idle.remove(place));
        }
        let threads = ThreadPoolBuilder::new()
            .num_threads(size)
            .thread_name(|_| "embassi".into())
            .build();
        Ok(Self {
            threads: threads.map_err(|error| PyOSError::new_err(error.to_string()))?,
            size,
            process: process::id(),
        })
    }

    /// Keeps the threads, and their working memory, for a later call.
    pub fn give_back(self, py: Python<'_>) {
        let mut idle = idle(py);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}

/// A fork needs the interpreter's lock too, so a child never finds this one taken.
fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let own = process::id();
    if idle.first().is_some_and(|pool| pool.process != own) {
        // Dropping a pool would signal threads that do not exist.
        mem::forget(mem::take(&mut *idle));
    }
    idle
}
