//! Every kind of query against brute force, on cases that mix all kinds of graph and cost.
//!
//! `EMBASSI_CASES=100000` makes this the long run.

use embassi::{
    AStar, Branch, Builder, Clb, Comparison, CoverTree, Database, GraphId, Hit, Lagrangian, LinD,
    LinearScan, Llb, LocalSearch, Slf, Star, Verdict, VpTree,
};
use embassi_testkit::{
    Cases, CostKind, NearPair, PairCase, SearchCase, TestCosts, check_edit_path,
};

#[test]
fn distances_and_edit_paths_are_exact() {
    let property = |case: &PairCase| {
        let comparison = || {
            let comparison = Comparison::new(&case.source, &case.target, &case.costs).unwrap();
            case.pins.iter().fold(comparison, |comparison, pin| {
                comparison.pin(pin.source, pin.target).unwrap()
            })
        };
        let expected = case.distance();
        for verifier in [AStar::default(), AStar::default().with_memory_cap(0)] {
            let path = comparison()
                .verifier(verifier)
                .run()
                .unwrap()
                .exact()
                .unwrap();
            assert!(
                case.costs.agree(path.cost(), expected),
                "{} is not {expected}",
                path.cost()
            );
            assert!(case.pins.iter().all(|pin| path.mapping().contains(pin)));
            check_edit_path(&case.source, &case.target, &case.costs, &path).unwrap();
        }
        let (within, short) = around(&case.costs, expected);
        assert!(matches!(
            comparison().threshold(within).run().unwrap(),
            Verdict::Exact(_)
        ));
        if short >= 0.0 {
            assert!(matches!(
                comparison().threshold(short).run().unwrap(),
                Verdict::Beyond { .. }
            ));
        }
    };
    Cases::new()
        .with_count(3000)
        .with_seed(1)
        .check(property)
        .unwrap();
}

#[test]
fn searches_are_exact() {
    let property = |case: &SearchCase| {
        let mut expected: Vec<_> = (0..).map(GraphId::new).zip(case.distances()).collect();
        expected.sort_by(|a, b| a.1.total_cmp(&b.1));
        check_queries(
            case,
            &Database::builder()
                .costs(&case.costs)
                .build(&case.graphs)
                .unwrap(),
            &expected,
        );

        // The other stages take turns, and meet half of the graphs and their labels late.
        let (early, late) = case.graphs.split_at(case.graphs.len() / 2);
        let mut database = other_stages(case.query.edge_count() + late.len())
            .costs(&case.costs)
            .build(early)
            .unwrap();
        for graph in late {
            database.insert(graph).unwrap();
        }
        check_queries(case, &database, &expected);
    };
    Cases::new()
        .with_count(1000)
        .with_seed(2)
        .check(property)
        .unwrap();
}

#[test]
fn near_pairs_beyond_brute_force_are_found() {
    let property = |pair: &NearPair| {
        let (source, target, costs) = (pair.source(), pair.target(), embassi::Costs::unit());
        let path = embassi::edit_path(source, target, &costs).unwrap();
        check_edit_path(source, target, &costs, &path).unwrap();
        assert!(path.cost() <= pair.edits());
        let hits = Database::new([source])
            .unwrap()
            .range(target, pair.edits())
            .unwrap();
        assert_eq!(
            hits.iter().map(|hit| hit.distance).collect::<Vec<_>>(),
            [path.cost()]
        );
    };
    Cases::new()
        .with_count(300)
        .with_seed(3)
        .with_max_vertices(14)
        .check(property)
        .unwrap();
}

fn other_stages(turn: usize) -> Builder {
    let builder = Database::builder();
    match turn % 4 {
        0 => builder
            .embedding(Clb)
            .without_sketch()
            .index(CoverTree::default()),
        1 => builder
            .index(VpTree::default())
            .filter(Branch)
            .upper_bound(Branch),
        2 => builder
            .index(LinearScan::default())
            .filter(Slf)
            .filter(Star)
            .upper_bound(LocalSearch::new(Star)),
        _ => builder
            .embedding(Llb)
            .filter(Lagrangian)
            .upper_bound(LinD::default()),
    }
}

/// The closest radii that certainly hold a distance, and certainly do not.
fn around(costs: &TestCosts, distance: f64) -> (f64, f64) {
    if costs.kind() == CostKind::Irrational {
        (distance + 1e-11, distance - 1e-11)
    } else {
        (distance, distance.next_down())
    }
}

/// `expected` has every graph, by distance and then by id.
fn check_queries(
    case: &SearchCase,
    database: &Database<char, char, &TestCosts>,
    expected: &[(GraphId, f64)],
) {
    let (query, costs) = (&case.query, &case.costs);
    let within = |radius| &expected[..expected.partition_point(|hit| hit.1 <= radius)];
    let ranking: Vec<_> = database
        .ranking(query)
        .unwrap()
        .map(Result::unwrap)
        .collect();
    assert_hits(costs, &ranking, expected, "ranking");
    assert_hits(
        costs,
        &database.nearest(query, expected.len() + 1).unwrap(),
        expected,
        "all nearest",
    );
    assert!(database.nearest(query, 0).unwrap().is_empty());

    for (k, &(_, distance)) in (1..).zip(expected) {
        let (on, short) = around(costs, distance);
        for radius in [on, short].into_iter().filter(|&radius| radius >= 0.0) {
            assert_hits(
                costs,
                &database.range(query, radius).unwrap(),
                within(radius),
                &format!("radius {radius}"),
            );
            let mut members: Vec<_> = within(radius).iter().map(|hit| hit.0).collect();
            members.sort_unstable();
            assert_eq!(
                *database.members(query, radius).unwrap(),
                members,
                "members within {radius}"
            );
        }
        let multi_step = database
            .search()
            .multi_step_nearest(query, k)
            .unwrap()
            .complete()
            .unwrap();
        for hits in [database.nearest(query, k).unwrap(), multi_step] {
            // Rounding decides whether irrational sums tie, so the checked ranking says which do.
            let ties = ranking.partition_point(|hit| hit.distance <= ranking[k - 1].distance);
            assert_eq!(*hits, ranking[..ties], "{k} nearest");
        }
    }
}

#[track_caller]
fn assert_hits(costs: &TestCosts, hits: &[Hit<f64>], expected: &[(GraphId, f64)], query: &str) {
    let is_expected = |hit: &Hit<f64>| {
        expected
            .iter()
            .any(|&(id, distance)| id == hit.id && costs.agree(hit.distance, distance))
    };
    let is_ordered = hits.is_sorted_by(|a, b| (a.distance, a.id) < (b.distance, b.id));
    let is_listed = |id| hits.iter().any(|hit| hit.id == id);
    assert!(
        hits.len() == expected.len()
            && is_ordered
            && hits.iter().all(is_expected)
            && expected.iter().all(|hit| is_listed(hit.0)),
        "{query}: got {hits:?}, expected {expected:?}"
    );
}
