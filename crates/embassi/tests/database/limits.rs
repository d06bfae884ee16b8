//! Stopped queries tell the truth.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use embassi::{Database, Limits, Outcome, Stopped};
use embassi_testkit::{Cases, SearchCase};

use crate::support::{Rows, chain, databases, molecules, nearest, reported, rows, within};

/// `all` has the distance of each graph that the query could still return.
fn check_stop(stopped: &Stopped<f64>, all: &Rows, exact_inside: bool) {
    for estimate in stopped.best() {
        let distance = all
            .iter()
            .find(|row| row.0 == estimate.id.index())
            .unwrap()
            .1;
        let slack = distance * 1e-12;
        assert!(
            estimate.lower_bound <= distance + slack && distance - slack <= estimate.upper_bound,
            "{estimate:?}"
        );
    }
    assert!(
        stopped
            .best()
            .is_sorted_by_key(|estimate| (estimate.upper_bound, estimate.id))
    );
    for (id, distance) in stopped
        .complete_radius()
        .map_or_else(Vec::new, |radius| within(all, radius))
    {
        let estimate = stopped
            .best()
            .iter()
            .find(|estimate| estimate.id.index() == id);
        let estimate = estimate.unwrap_or_else(|| panic!("graph {id} is missing from {stopped:?}"));
        assert!(
            !exact_inside || (estimate.lower_bound, estimate.upper_bound) == (distance, distance)
        );
    }
}

/// Stops `query` after every number of steps, until it completes.
fn stop_everywhere<T>(
    query: impl Fn(Limits) -> Outcome<T, f64>,
    mut check: impl FnMut(&Stopped<f64>),
) -> T {
    let attempt = |steps| match query(Limits::none().with_steps(steps)) {
        Outcome::Complete(answer) => Some(answer),
        Outcome::Stopped(stopped) => {
            check(&stopped);
            None
        }
    };
    (0..64)
        .chain((6..).map(|shift| 1 << shift))
        .find_map(attempt)
        .unwrap()
}

#[test]
fn a_stop_at_any_step_is_sound() {
    let mut useful_stops = 0;
    let property = |case: &SearchCase| {
        for db in databases(case).step_by(2) {
            let (all, query) = (reported(&db, &case.query), &case.query);
            let radius = all.get(all.len() * 2 / 3).map_or(1.0, |row| row.1);
            let inside = within(&all, radius);
            let search = |limits| db.search().limits(limits);
            let mut check = |stopped: &Stopped<f64>, all: &Rows, exact_inside| {
                useful_stops +=
                    usize::from(stopped.complete_radius().is_some() && !stopped.best().is_empty());
                check_stop(stopped, all, exact_inside);
            };

            let found = stop_everywhere(
                |limits| search(limits).range(query, radius).unwrap(),
                |stop| check(stop, &inside, true),
            );
            assert_eq!(rows(&found), inside);
            let found = stop_everywhere(
                |limits| search(limits).members(query, radius).unwrap(),
                |stop| check(stop, &inside, false),
            );
            assert_eq!(found.len(), inside.len());
            let found = stop_everywhere(
                |limits| search(limits).nearest(query, 3).unwrap(),
                |stop| check(stop, &all, true),
            );
            assert_eq!(rows(&found), nearest(&all, 3));
            let found = stop_everywhere(
                |limits| search(limits).multi_step_nearest(query, 3).unwrap(),
                |stop| check(stop, &all, true),
            );
            assert_eq!(rows(&found), nearest(&all, 3));

            for steps in 0..20 {
                let mut left = all.clone();
                let mut stopped = false;
                for rank in search(Limits::none().with_steps(steps))
                    .ranking(query)
                    .unwrap()
                {
                    assert!(!stopped);
                    match rank.unwrap() {
                        Outcome::Complete(hit) => assert_eq!(rows(&[hit])[0], left.remove(0)),
                        Outcome::Stopped(stop) => {
                            check(&stop, &left, true);
                            stopped = true;
                        }
                    }
                }
                assert!(stopped || left.is_empty());
            }
        }
    };
    Cases::new().with_count(60).check(property).unwrap();
    assert!(useful_stops > 0);
}

#[test]
fn a_cancelled_query_stops_with_something_to_show() {
    let graphs = molecules(1, 50, 10..=12);
    let db = Database::new(&graphs[1..]).unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let cancel = Arc::clone(&flag);
    let observer = move |progress: embassi::Progress| {
        cancel.store(progress.lower_bound >= 5.0, Ordering::Relaxed);
    };
    let limits = Limits::none()
        .with_cancel_flag(flag)
        .with_observer(observer);
    let Outcome::Stopped(stopped) = db.search().limits(limits).nearest(&graphs[0], 3).unwrap()
    else {
        panic!("the query ignored the flag");
    };
    assert_eq!(stopped.complete_radius(), Some(4));
    assert!(stopped.best().len() >= 3);
}

#[cfg(feature = "std")]
#[test]
fn a_deadline_that_has_passed_stops_every_source_of_a_join() {
    let db = Database::new(molecules(2, 5, 10..=12)).unwrap();
    let search = db
        .search()
        .limits(Limits::none().with_deadline(std::time::Instant::now()));
    let stopped = search
        .join(30)
        .unwrap()
        .take(4)
        .map(|row| matches!(row.unwrap().1, Outcome::Stopped(_)));
    assert!(stopped.eq([true; 4]));
}

#[test]
fn the_observer_hears_the_bounds_of_the_query_and_not_of_its_pairs() {
    let graphs = molecules(3, 100, 8..=12);
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let limits = Limits::none()
        .with_observer(move |progress| log.lock().unwrap().push(progress.lower_bound));
    let db = Database::new(&graphs[1..]).unwrap();
    let hits = db
        .search()
        .limits(limits)
        .nearest(&graphs[0], 5)
        .unwrap()
        .complete()
        .unwrap();
    let heard = heard.lock().unwrap();
    assert!(heard.len() > 1 && heard.is_sorted());
    assert_eq!(heard.last(), Some(&f64::from(hits[4].distance)));
}

#[cfg(feature = "std")]
#[test]
fn a_running_budget_repeats_its_last_report() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let budget = Limits::none()
        .with_observer(move |progress| log.lock().unwrap().push(progress.upper_bound))
        .start();
    budget.report(1.0, Some(7.0));
    std::thread::sleep(std::time::Duration::from_millis(110));
    assert!(budget.step());
    assert_eq!(*heard.lock().unwrap(), [Some(7.0); 2]);
}

#[test]
fn large_graphs_get_an_edit_path_even_with_no_step() {
    let graphs = molecules(4, 2, 1000..=1000);
    let limits = Limits::none().with_steps(0);
    let db = Database::new(&graphs[1..]).unwrap();
    let Outcome::Stopped(stopped) = db.search().limits(limits).nearest(&graphs[0], 1).unwrap()
    else {
        panic!("the query needs steps");
    };
    // Deleting one graph and inserting the other costs over 4000.
    assert!(stopped.best()[0].upper_bound < 3000);
}

#[test]
fn a_stopped_query_fills_its_list_from_graphs_that_it_had_not_reached() {
    let graphs = [molecules(5, 2, 30..=30), vec![chain("C"), chain("N")]].concat();
    let db = Database::new(&graphs[1..]).unwrap();
    let outcome = db
        .search()
        .limits(Limits::none().with_steps(3))
        .nearest(&graphs[0], 3)
        .unwrap();
    assert!(matches!(outcome, Outcome::Stopped(stopped) if stopped.best().len() == 3));
}
