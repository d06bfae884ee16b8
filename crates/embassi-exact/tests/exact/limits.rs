//! Searches that are stopped or refused.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use embassi_core::{Costs, Error, Goal, Limits, Problem, Scratch, Ticks, Verifier};
use embassi_exact::AStar;
use fastrand::Rng;

use crate::hard::unrelated;
use crate::{bracket_within, graphs, seeds, solve};

#[test]
fn a_stop_at_any_step_brackets_the_distance() {
    let (mut scratch, mut stops) = (Scratch::new(), 0);
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let [source, target] = unrelated(&mut rng);
        let problem = Problem::new(&source, &target, &graphs::costs(&mut rng)).unwrap();
        let solver = AStar::default().with_memory_cap([0, usize::MAX][rng.usize(..2)]);
        let distance = solve(solver, &problem.pair(), &mut scratch);
        for steps in std::iter::successors(Some(0), |steps| Some(steps + 1 + steps / 4)) {
            let budget = Limits::none().with_steps(steps).start();
            let bracket = solver
                .verify(&problem.pair(), Goal::distance(), &budget, &mut scratch)
                .unwrap();
            assert!(
                bracket.lower_bound() <= distance,
                "seed {seed}, {steps} steps"
            );
            assert!(
                bracket
                    .upper_bound()
                    .map_or(steps == 0, |upper| upper >= distance),
                "seed {seed}, {steps} steps"
            );
            if bracket.exact().is_some() {
                break;
            }
            stops += 1;
        }
    }
    assert!(stops > 100);
}

#[test]
fn a_cancelled_search_proves_nothing() {
    let [source, target] = unrelated(&mut Rng::with_seed(0));
    let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
    let limits = Limits::none().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    let bracket = bracket_within(&limits, &problem.pair()).unwrap();
    assert!(!Goal::distance().is_settled_by(&bracket));
}

/// Stops in the midst of a step, wherever the other thread happens to raise the flag.
#[test]
fn a_cancelled_search_leaves_its_scratch_fit_for_the_next() {
    let mut scratch = Scratch::new();
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let (size, dropped) = (rng.usize(100..300), rng.usize(1..=3));
        let graph = graphs::graph(&mut rng, size, seed % 4 == 0);
        let problem = Problem::new(
            &graph,
            &graphs::shuffled(&mut rng, &graph, dropped),
            &Costs::unit(),
        )
        .unwrap();
        let (flag, distance) = (Arc::new(AtomicBool::new(false)), Ticks::new(dropped as u64));
        let budget = Limits::none().with_cancel_flag(Arc::clone(&flag)).start();
        let bracket = thread::scope(|scope| {
            scope.spawn(|| {
                thread::sleep(Duration::from_micros(rng.u64(..3000)));
                flag.store(true, SeqCst);
            });
            AStar::default()
                .verify(&problem.pair(), Goal::distance(), &budget, &mut scratch)
                .unwrap()
        });
        assert!(bracket.lower_bound() <= distance, "seed {seed}");
        assert_eq!(
            solve(AStar::default(), &problem.pair(), &mut scratch),
            distance,
            "seed {seed}"
        );
    }
}

#[test]
fn the_observer_sees_true_bounds() {
    let [source, target] = unrelated(&mut Rng::with_seed(1));
    let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let limits = Limits::none().with_observer(move |progress| log.lock().unwrap().push(progress));
    let bracket = bracket_within(&limits, &problem.pair()).unwrap();
    let (distance, seen) = (
        f64::from(problem.cost(bracket.exact().unwrap())),
        seen.lock().unwrap(),
    );
    assert!(!seen.is_empty());
    assert!(seen.iter().all(|progress| progress.lower_bound <= distance
        && progress.upper_bound.is_none_or(|upper| upper >= distance)));
}

#[test]
fn a_pair_past_the_size_limit_is_refused() {
    let [small, huge] =
        [1, AStar::MAX_VERTICES + 1].map(|size| graphs::build(false, vec![0; size], Vec::new()));
    let problem = Problem::new(&small, &huge, &Costs::unit()).unwrap();
    let outcome = bracket_within(&Limits::none(), &problem.pair());
    assert!(matches!(
        outcome,
        Err(Error::TooLarge {
            limit: AStar::MAX_VERTICES,
            ..
        })
    ));
}

#[cfg(feature = "rayon")]
#[test]
fn an_observer_that_panics_does_not_strand_the_other_threads() {
    use std::sync::atomic::AtomicUsize;

    let mut rng = Rng::with_seed(2);
    let mut dense = || {
        let pairs = (0..24).flat_map(|to| (0..to).map(move |from| (from, to, 0)));
        graphs::build(false, vec![0; 24], pairs.filter(|_| rng.bool()).collect())
    };
    let problem = Problem::new(&dense(), &dense(), &Costs::unit()).unwrap();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    let search = || {
        let calls = AtomicUsize::new(0);
        let limits =
            Limits::none().with_observer(move |_| assert!(calls.fetch_add(1, SeqCst) < 40));
        bracket_within(&limits, &problem.pair())
    };
    for run in [&search as &dyn Fn() -> _, &|| pool.install(search)] {
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
    }
}
