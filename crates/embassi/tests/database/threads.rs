//! Threads change no result, and hold no query up.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Barrier, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use embassi::{Database, Limits, LowerBound, Outcome, Pair, Scratch, Ticks};
use rayon::ThreadPoolBuilder;

use crate::support::{chain, molecules, rows};

fn on_threads<R: Send>(count: usize, work: impl FnOnce() -> R + Send) -> R {
    ThreadPoolBuilder::new()
        .num_threads(count)
        .build()
        .unwrap()
        .install(work)
}

/// A filter that removes nothing, and calls a closure for each candidate.
struct Hook<F>(F);

impl<F: Fn() + Send + Sync> LowerBound for Hook<F> {
    fn lower_bound(&self, _: &Pair<'_>, _: &mut Scratch) -> Ticks {
        self.0();
        Ticks::ZERO
    }
}

#[test]
fn results_and_counts_are_the_same_on_any_number_of_threads() {
    let (graphs, queries) = (molecules(1, 1500, 7..=10), molecules(2, 6, 7..=10));
    let run = || {
        let db = Database::new(&graphs).unwrap();
        let mut answers = db.range_batch(&queries, 5).unwrap();
        let counts: Vec<_> = answers
            .iter()
            .map(|answer| answer.stats().stages().to_vec())
            .collect();
        answers.extend(queries.iter().map(|query| db.nearest(query, 7).unwrap()));
        let links: Vec<_> = db.join(2).unwrap().map(Result::unwrap).collect();
        let limited = db
            .search()
            .limits(Limits::none().with_steps(300))
            .nearest(&queries[0], 50)
            .unwrap();
        let Outcome::Stopped(stopped) = limited else {
            panic!("the query needs more steps")
        };
        (
            answers,
            counts,
            links,
            stopped.best().to_vec(),
            stopped.complete_radius(),
        )
    };
    let alone = on_threads(1, run);
    assert!(!alone.2.is_empty());
    for count in [2, 5] {
        assert_eq!(on_threads(count, run), alone);
    }
}

#[test]
fn a_query_neither_waits_for_a_busy_pool_nor_runs_its_tasks() {
    let db = Database::new(vec![chain("CO"); 50]).unwrap();
    let (started, released) = (Barrier::new(2), Barrier::new(2));
    on_threads(2, || {
        rayon::scope(|scope| {
            scope.spawn(|_| {
                started.wait();
                released.wait();
            });
            started.wait();
            let finished = Arc::new(Mutex::new(false));
            let seen = Arc::clone(&finished);
            scope.spawn(move |_| assert!(*seen.lock().unwrap(), "the query ran another task"));
            for _ in 0..3 {
                assert_eq!(db.range(&chain("CO"), 0).unwrap().len(), 50);
            }
            *finished.lock().unwrap() = true;
            released.wait();
        });
    });
}

/// Runs a query on two threads, and has the one that did not start it do `work` in a candidate.
fn with_slow_volunteer(limits: &Limits, work: impl Fn(ThreadId) + Send + Sync + 'static) {
    on_threads(2, || {
        let (owner, barrier, calls) = (thread::current().id(), Barrier::new(2), Mutex::new(0..));
        let hook = Hook(move || {
            if calls.lock().unwrap().next() < Some(2) {
                barrier.wait();
                if thread::current().id() != owner {
                    work(owner);
                }
            }
        });
        let db = Database::builder()
            .filter(hook)
            .build(vec![chain("CO"); 20])
            .unwrap();
        let outcome = db
            .search()
            .limits(limits.clone())
            .range(&chain("CO"), 0)
            .unwrap();
        assert_eq!(outcome.complete().unwrap().len(), 20);
    });
}

#[test]
fn a_query_with_no_time_limit_helps_with_its_last_hard_candidate() {
    with_slow_volunteer(&Limits::none(), |_| {
        let barrier = Barrier::new(2);
        rayon::join(|| barrier.wait(), || barrier.wait());
    });
}

#[test]
fn a_query_with_a_time_limit_steals_nothing_while_it_waits() {
    with_slow_volunteer(
        &Limits::none().with_timeout(Duration::from_secs(3600)),
        |owner| {
            let ((), runner) = rayon::join(
                || thread::sleep(Duration::from_millis(50)),
                || thread::current().id(),
            );
            assert_ne!(runner, owner);
        },
    );
}

#[test]
fn threads_can_be_switched_off() {
    let seen = Arc::new(Mutex::new(Vec::<ThreadId>::new()));
    let log = Arc::clone(&seen);
    let hook = Hook(move || log.lock().unwrap().push(thread::current().id()));
    let db = Database::builder()
        .filter(hook)
        .build(vec![chain("CO"); 60])
        .unwrap();
    let search = db.search().limits(Limits::none().with_parallel(false));
    assert_eq!(search.join(0).unwrap().count(), 60);
    assert_eq!(*seen.lock().unwrap(), [thread::current().id(); 60 * 59 / 2]);
}

#[test]
fn a_stage_may_run_a_query_of_its_own() {
    let inner = Database::new(vec![chain("CN"); 10]).unwrap();
    let hook = Hook(move || assert_eq!(inner.range(&chain("CN"), 0).unwrap().len(), 10));
    let db = Database::builder()
        .filter(hook)
        .build(vec![chain("CO"); 30])
        .unwrap();
    assert_eq!(
        on_threads(3, || db.range(&chain("CO"), 0).unwrap().len()),
        30
    );
}

#[test]
fn a_panic_in_a_stage_reaches_the_caller_and_leaves_the_database_usable() {
    let calls = Mutex::new(0..);
    let hook = Hook(move || {
        let call = calls.lock().unwrap().next();
        assert_ne!(call, Some(100), "as planned");
    });
    let mut db = Database::builder()
        .filter(hook)
        .build(vec![chain("CO"); 200])
        .unwrap();
    on_threads(3, || {
        assert!(catch_unwind(AssertUnwindSafe(|| db.range(&chain("CO"), 0))).is_err());
        db.insert(&chain("S")).unwrap();
        assert_eq!(rows(&db.range(&chain("S"), 0).unwrap()), [(200, 0)]);
    });
}
