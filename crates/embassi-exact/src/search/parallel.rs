//! Several threads on one hard pair. Each dives in a node of its own, and they share the frontier.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::frontier::{Frontier, Turn};
use super::{Search, Stack};
use crate::node::Stopped;

/// The turn at which a pair has proved hard enough to be worth copying its node.
pub(super) const SERIAL_TURNS: usize = 3;

/// The most memory for the states of helpers. It also bounds the time that copying them takes.
const COPIED_BYTES: usize = 64 << 20;

/// The threads that all searches outside a rayon pool have started.
static BORROWED: AtomicUsize = AtomicUsize::new(0);

/// Adds one to a count for as long as it lives.
struct Counted<'a>(&'a AtomicUsize);

impl<'a> Counted<'a> {
    fn below(count: &'a AtomicUsize, limit: usize) -> Option<Self> {
        let counted = Self(count);
        (count.fetch_add(1, SeqCst) < limit).then_some(counted)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}

struct Team<'a> {
    frontier: Mutex<&'a mut Frontier>,
    helpers: AtomicUsize,
    /// Set when the first thread leaves, for whatever reason. One that panicked would otherwise
    /// keep the others waiting for its nodes.
    is_over: AtomicBool,
}

impl<'a> Team<'a> {
    fn frontier(&self) -> MutexGuard<'_, &'a mut Frontier> {
        self.frontier.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Leaving<'a>(&'a AtomicBool);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

impl<'a> Search<'a> {
    pub(super) fn may_share(&self) -> bool {
        self.budget.is_parallel() && !self.budget.counts_steps() && rayon::current_num_threads() > 1
    }

    /// Goes on with `turn`, and lets other threads join in. The caller must then update its ceiling.
    pub(super) fn explore_in_parallel(
        &mut self,
        frontier: &mut Frontier,
        stack: &mut Stack,
        turn: Turn,
    ) {
        let team = &Team {
            frontier: Mutex::new(frontier),
            helpers: AtomicUsize::new(0),
            is_over: AtomicBool::new(false),
        };
        let wanted = (rayon::current_num_threads() - 1).min(COPIED_BYTES / self.node.state_bytes());
        if rayon::current_thread_index().is_some() {
            rayon::in_place_scope(|scope| {
                for _ in 0..wanted {
                    let helper = self.helper(team);
                    scope.spawn(move |_| helper());
                }
                self.take_turns(team, 0, stack, turn);
                // Waiting in the scope instead would steal other work, which could take any time.
                while team.helpers.load(SeqCst) > 0 {
                    thread::yield_now();
                }
            });
        } else {
            // From outside, a task on a busy pool could neither be taken back nor be left behind.
            thread::scope(|scope| {
                let borrowed = core::iter::from_fn(|| Counted::below(&BORROWED, wanted));
                for counted in borrowed.take(wanted) {
                    let helper = self.helper(team);
                    // A thread that cannot be started is only a helper less.
                    drop(thread::Builder::new().spawn_scoped(scope, move || {
                        helper();
                        drop(counted);
                    }));
                }
                self.take_turns(team, 0, stack, turn);
            });
        }
    }

    fn helper<'t, 'f>(&mut self, team: &'t Team<'f>) -> impl FnOnce() + Send + use<'a, 't, 'f> {
        let (mut node, known) = (self.node.fork(), self.known.clone());
        let Self {
            pair,
            goal,
            budget,
            baseline,
            ..
        } = *self;
        move || {
            let _at_work = Counted::below(&team.helpers, usize::MAX);
            let thread = team.frontier().join();
            let mut search = Search {
                pair,
                goal,
                budget,
                node: node.as_mut(),
                baseline,
                known,
            };
            search.take_turns(team, thread, &mut Stack::default(), Turn::Wait);
        }
    }

    /// A thread that is stopped leaves the bound of its nodes in the frontier.
    fn take_turns(&mut self, team: &Team<'_>, thread: usize, stack: &mut Stack, mut turn: Turn) {
        let _leaving = Leaving(&team.is_over);
        while !matches!(turn, Turn::Finish) && !team.is_over.load(SeqCst) {
            let is_idle = matches!(turn, Turn::Wait);
            let outcome = if is_idle {
                thread::yield_now();
                self.check_clock().map(|()| false)
            } else {
                self.take_turn(stack, turn)
            };
            turn = match outcome {
                Ok(is_busy) => {
                    self.next_turn(&mut team.frontier(), thread, is_busy.then_some(&mut *stack))
                }
                Err(Stopped) => return self.exchange(&mut team.frontier()),
            };
            if thread == 0 && !is_idle {
                self.report();
            }
        }
    }
}
