//! The threads that search one pair: how they start, sleep and leave.

use alloc::boxed::Box;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::frontier::Frontier;

/// The owner wakes this often to let its budget's observer hear from it.
const NAP: Duration = Duration::from_millis(50);

/// The threads that all searches outside a rayon pool have started.
static BORROWED: AtomicUsize = AtomicUsize::new(0);

/// One of the [`BORROWED`] threads.
struct Borrowed;

impl Borrowed {
    fn below(limit: usize) -> Option<Self> {
        let borrowed = Self;
        (BORROWED.fetch_add(1, SeqCst) < limit).then_some(borrowed)
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        BORROWED.fetch_sub(1, SeqCst);
    }
}

pub(super) struct Table<'a> {
    pub frontier: &'a mut Frontier,
    /// Set when the first thread leaves, for whatever reason. One that panicked would otherwise
    /// keep the others waiting for its nodes.
    pub is_over: bool,
    members: usize,
}

pub(super) struct Team<'a> {
    table: Mutex<Table<'a>>,
    /// Signalled when there are open nodes, and when a thread leaves.
    change: Condvar,
}

/// A thread's place in a team, which it leaves when this is dropped.
pub(super) struct Member<'t, 'a>(&'t Team<'a>);

impl Drop for Member<'_, '_> {
    fn drop(&mut self) {
        let mut table = self.0.table();
        (table.is_over, table.members) = (true, table.members - 1);
        self.0.change.notify_all();
    }
}

/// The work of another thread.
pub(super) type Helper<'t> = Box<dyn FnOnce() + Send + 't>;

/// The thread that a search began on.
pub(super) trait Owner<'t> {
    fn helper(&mut self) -> Helper<'t>;
    fn work(&mut self);
}

impl<'a> Team<'a> {
    pub fn new(frontier: &'a mut Frontier) -> Self {
        Self {
            table: Mutex::new(Table {
                frontier,
                is_over: false,
                members: 0,
            }),
            change: Condvar::new(),
        }
    }

    pub fn table(&self) -> MutexGuard<'_, Table<'a>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self) -> Member<'_, 'a> {
        self.table().members += 1;
        Member(self)
    }

    /// Wakes an idle thread if there is a node for it. That one wakes the next.
    pub fn offer_work(&self, table: &Table<'_>) {
        if table.frontier.has_work() {
            self.change.notify_one();
        }
    }

    /// Sleeps until there is a node to take or the search is over, or for a nap.
    pub fn wait_for_work(&self) {
        let is_idle = |table: &mut Table<'_>| !table.is_over && !table.frontier.has_work();
        drop(self.change.wait_timeout_while(self.table(), NAP, is_idle));
    }

    /// Lets the owner work with up to so many helpers, and returns when all have left.
    pub fn run(&self, owner: &mut dyn Owner<'_>, helpers: usize) {
        if rayon::current_thread_index().is_some() {
            rayon::in_place_scope(|scope| {
                for _ in 0..helpers {
                    let helper = owner.helper();
                    scope.spawn(move |_| helper());
                }
                owner.work();
                // Waiting in the scope instead would steal other work, which could take any time.
                drop(
                    self.change
                        .wait_while(self.table(), |table| table.members > 0),
                );
            });
        } else {
            // From outside, a task on a busy pool could neither be taken back nor be left behind.
            thread::scope(|scope| {
                for borrowed in core::iter::from_fn(|| Borrowed::below(helpers)).take(helpers) {
                    let helper = owner.helper();
                    // A thread that cannot be started is only a helper less.
                    drop(thread::Builder::new().spawn_scoped(scope, move || {
                        helper();
                        drop(borrowed);
                    }));
                }
                owner.work();
            });
        }
    }
}
