//! The pair calls against brute force.

use embassi::{Comparison, Costs, Graph, Limits, Verdict, VertexId};
use embassi_testkit::{Cases, PairCase, check_edit_path};

pub fn comparison(case: &PairCase) -> Comparison<f64> {
    let unpinned = Comparison::new(&case.source, &case.target, &case.costs).unwrap();
    case.pins.iter().fold(unpinned, |comparison, pin| {
        comparison.pin(pin.source, pin.target).unwrap()
    })
}

#[test]
fn the_distance_and_its_edit_path_equal_brute_force() {
    let property = |case: &PairCase| {
        let path = embassi::edit_path(&case.source, &case.target, &case.costs).unwrap();
        check_edit_path(&case.source, &case.target, &case.costs, &path).unwrap();
        let distance = embassi::distance(&case.source, &case.target, &case.costs).unwrap();
        assert!(
            case.costs.agree(path.cost(), case.distance())
                && case.costs.agree(distance, case.distance())
        );
    };
    Cases::new()
        .with_count(300)
        .without_pins()
        .check(property)
        .unwrap();
}

#[test]
fn a_threshold_is_met_exactly_at_the_distance() {
    let property = |case: &PairCase| {
        let path = comparison(case).run().unwrap().exact().unwrap();
        assert!(case.costs.agree(path.cost(), case.distance()));
        assert!(case.pins.iter().all(|pin| path.mapping().contains(pin)));
        assert!(
            comparison(case)
                .threshold(path.cost())
                .run()
                .unwrap()
                .exact()
                .is_some()
        );
        for threshold in [path.cost().next_down(), path.cost() / 2.0]
            .into_iter()
            .filter(|&t| t > 0.0)
        {
            let Verdict::Beyond { lower_bound, .. } =
                comparison(case).threshold(threshold).run().unwrap()
            else {
                panic!("within {threshold}");
            };
            assert!(threshold < lower_bound && lower_bound <= path.cost());
        }
    };
    Cases::new()
        .with_count(300)
        .with_seed(1)
        .check(property)
        .unwrap();
}

#[test]
fn a_stopped_pair_brackets_its_distance() {
    let mut stops = 0;
    let property = |case: &PairCase| {
        let distance = case.distance();
        for steps in 0.. {
            match comparison(case)
                .limits(Limits::none().with_steps(steps))
                .run()
                .unwrap()
            {
                Verdict::Exact(path) => return assert!(case.costs.agree(path.cost(), distance)),
                Verdict::Beyond { .. } => panic!("there is no threshold"),
                Verdict::Stopped {
                    lower_bound, best, ..
                } => {
                    check_edit_path(&case.source, &case.target, &case.costs, &best).unwrap();
                    assert!(
                        lower_bound <= distance * (1.0 + 1e-12)
                            && distance <= best.cost() * (1.0 + 1e-12)
                    );
                    stops += 1;
                }
            }
        }
    };
    Cases::new()
        .with_count(200)
        .with_seed(2)
        .check(property)
        .unwrap();
    assert!(stops > 0);
}

#[test]
fn a_stopped_pair_too_large_for_any_heuristic_still_maps_its_vertices() {
    let clique = |size: usize| {
        let edges = (0..size).flat_map(|to| (0..to).map(move |from| (from, to, ())));
        Graph::undirected_from(vec![(); size], edges).unwrap()
    };
    let pin = [7, 300].map(VertexId::new);
    let pinned = Comparison::new(&clique(400), &clique(401), &Costs::unit())
        .unwrap()
        .pin(pin[0], pin[1])
        .unwrap();
    let Verdict::Stopped { best, .. } = pinned.limits(Limits::none().with_steps(0)).run().unwrap()
    else {
        panic!("no step was allowed");
    };
    assert_eq!(best.cost(), 401);
    assert!(
        best.mapping()
            .iter()
            .any(|pair| [pair.source, pair.target] == pin)
    );
}
