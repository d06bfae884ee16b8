//! Sharing one query's work with idle threads, without ever waiting for a busy one.
//!
//! A thread that waits for a rayon scope runs other tasks meanwhile, and one of those may be a whole
//! query that outlasts this one's time limit. So the owner of a job posts it, spawns detached
//! volunteers and sets to work itself. At the end it blocks on a lock that only volunteers at work
//! hold. Only an owner with no time limit runs other tasks while it waits.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError, RwLock, TryLockError};
use std::thread;
use std::time::Duration;

use rayon::Yield;

use super::Job;

/// A volunteer that takes longer than this over its last piece may be worth helping.
const PATIENCE: Duration = Duration::from_micros(500);

/// Where one thread posts its jobs. A volunteer that starts too late for one takes up the next, so
/// they do not pile up while the pool is busy.
#[derive(Default)]
struct Post {
    job: RwLock<Option<Arc<dyn Posted>>>,
    /// The volunteers that were spawned and have not started.
    waiting: AtomicUsize,
}

std::thread_local!(static POST: Cell<Option<Arc<Post>>> = const { Cell::new(None) });

impl Post {
    /// Waits for the volunteers that are working on the former job.
    fn replace(&self, job: Option<Arc<dyn Posted>>) {
        *self.job.write().unwrap_or_else(PoisonError::into_inner) = job;
    }

    /// Runs the pool's tasks until the volunteers are done. The verifier spawns some for a hard pair.
    fn help_volunteers(&self) {
        let start = embassi_core::internal::now();
        while matches!(self.job.try_write(), Err(TryLockError::WouldBlock)) {
            if start.is_some_and(|start| start.elapsed() < PATIENCE) {
                thread::yield_now();
                continue;
            }
            match rayon::yield_now() {
                Some(Yield::Executed) => {}
                Some(Yield::Idle) => thread::sleep(PATIENCE / 4),
                // This thread is not in the pool, which therefore has one to spare.
                None => return,
            }
        }
    }

    fn volunteer(&self) {
        self.waiting.fetch_sub(1, SeqCst);
        if let Ok(Some(job)) = self.job.try_read().as_deref() {
            job.join_in();
        }
    }
}

trait Posted: Send + Sync {
    fn join_in(&self);
}

struct Shared<J: Job> {
    job: J,
    shares: Mutex<Vec<thread::Result<J::Share>>>,
}

impl<J: Job> Posted for Shared<J> {
    fn join_in(&self) {
        // A panic in a detached task would abort the process, so the owner resumes it.
        let share = catch_unwind(AssertUnwindSafe(|| self.job.work()));
        self.shares
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(share);
    }
}

pub(super) fn share<J: Job>(job: J, volunteers: usize) -> (J, Vec<J::Share>) {
    let posted = Arc::new(Shared {
        job,
        shares: Mutex::default(),
    });
    // The post is moved out while in use, in case the job starts a query of its own.
    let post = POST.try_with(Cell::take).ok().flatten().unwrap_or_default();
    post.replace(Some(posted.clone()));
    for _ in post.waiting.load(SeqCst)..volunteers {
        post.waiting.fetch_add(1, SeqCst);
        let post = Arc::clone(&post);
        rayon::spawn(move || post.volunteer());
    }
    posted.join_in();
    if !posted.job.is_urgent() {
        post.help_volunteers();
    }
    post.replace(None);
    let _ = POST.try_with(|kept| kept.set(Some(post)));

    let Shared { job, shares } = Arc::into_inner(posted).expect("volunteers only borrow the job");
    let shares = shares
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .into_iter();
    (
        job,
        shares
            .map(|share| share.unwrap_or_else(|panic| resume_unwind(panic)))
            .collect(),
    )
}
