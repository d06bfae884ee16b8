//! Every kind of query against brute force.

use embassi::{Costs, Database, FnCosts, Graph, GraphId, Limits, OrderedFloat, Uniform};
use embassi_testkit::{Cases, SearchCase, oracle};

use crate::support::{
    brute_force, builders, chain, databases, molecules, nearest, reported, rows, sorted, within,
};

#[test]
fn range_and_members_equal_brute_force_on_and_just_inside_each_distance() {
    let property = |case: &SearchCase| {
        for db in databases(case) {
            let all = reported(&db, &case.query);
            for (&(id, distance), expected) in sorted_by_id(&all).iter().zip(case.distances()) {
                assert!(case.costs.agree(distance, expected), "graph {id}");
            }
            let radii = all
                .iter()
                .flat_map(|row| [row.1, row.1.next_down().max(0.0)]);
            for radius in radii.chain([0.0]) {
                let expected = within(&all, radius);
                assert_eq!(
                    rows(&db.range(&case.query, radius).unwrap()),
                    expected,
                    "radius {radius}"
                );
                let staged = db.search().limits(Limits::none().with_steps(usize::MAX));
                assert_eq!(
                    rows(
                        &staged
                            .range(&case.query, radius)
                            .unwrap()
                            .complete()
                            .unwrap()
                    ),
                    expected
                );
                let ids: Vec<_> = sorted_by_id(&expected)
                    .iter()
                    .map(|row| GraphId::new(row.0))
                    .collect();
                assert_eq!(
                    *db.members(&case.query, radius).unwrap(),
                    ids,
                    "radius {radius}"
                );
            }
        }
    };
    Cases::new().with_count(150).check(property).unwrap();
}

fn sorted_by_id(rows: &[(usize, f64)]) -> Vec<(usize, f64)> {
    let mut rows = rows.to_vec();
    rows.sort_by_key(|row| row.0);
    rows
}

#[test]
fn nearest_and_ranking_equal_brute_force() {
    let property = |case: &SearchCase| {
        for db in databases(case) {
            let all = reported(&db, &case.query);
            for k in [0, 1, 2, 3, 5, usize::MAX] {
                assert_eq!(
                    rows(&db.nearest(&case.query, k).unwrap()),
                    nearest(&all, k),
                    "k = {k}"
                );
                let multi_step = db.search().multi_step_nearest(&case.query, k).unwrap();
                assert_eq!(
                    rows(&multi_step.complete().unwrap()),
                    nearest(&all, k),
                    "k = {k}"
                );
            }
            let ranking: Result<Vec<_>, _> = db.ranking(&case.query).unwrap().collect();
            assert_eq!(rows(&ranking.unwrap()), all);
        }
    };
    Cases::new()
        .with_count(150)
        .with_seed(1)
        .check(property)
        .unwrap();
}

#[test]
fn nearest_within_equals_brute_force_on_and_just_inside_each_distance() {
    let property = |case: &SearchCase| {
        for db in databases(case) {
            let all = reported(&db, &case.query);
            let radii = (all.iter()).flat_map(|row| [row.1, row.1.next_down().max(0.0)]);
            for radius in radii.chain([0.0, f64::INFINITY]) {
                for k in [0, 1, 3, usize::MAX] {
                    let outcome = db.search().nearest_within(&case.query, k, radius).unwrap();
                    let expected = within(&nearest(&all, k), radius);
                    assert_eq!(rows(&outcome.complete().unwrap()), expected, "k = {k}");
                }
            }
        }
    };
    let cases = Cases::new().with_count(50).with_seed(7);
    cases.check(property).unwrap();
}

#[test]
fn a_radius_spares_nearest_the_graphs_beyond_it() {
    let db = Database::new(molecules(3, 1000, 10..=14)).unwrap();
    for query in molecules(4, 5, 12..=12) {
        let all = db.nearest(&query, 20).unwrap();
        for radius in [all[0].distance - 1, all[0].distance, all[19].distance + 2] {
            let outcome = db.search().nearest_within(&query, 20, radius).unwrap();
            let near = outcome.complete().unwrap();
            assert_eq!(rows(&near), within(&rows(&all), radius));
            let is_spared = near.stats().verified() < all.stats().verified();
            assert!(is_spared || radius >= all[0].distance);
        }
    }
}

#[test]
fn a_join_lists_each_close_pair_once_or_in_each_direction() {
    let property = |case: &SearchCase| {
        let db = databases(case).next().unwrap();
        let table: Vec<_> = case
            .graphs
            .iter()
            .map(|graph| reported(&db, graph))
            .collect();
        let radius = table.first().map_or(1.0, |row| row[row.len() / 2].1);
        let symmetric = db.has_symmetric_costs();
        let mut expected = Vec::new();
        for (source, row) in table.iter().enumerate() {
            for &(target, distance) in row {
                let back = table[target].iter().find(|row| row.0 == source).unwrap().1;
                assert!(!symmetric || case.costs.agree(distance, back));
                if distance <= radius && (source < target || source > target && !symmetric) {
                    expected.push((source, target, distance));
                }
            }
        }
        let links = db.join(radius).unwrap().map(Result::unwrap);
        let found: Vec<_> = links
            .map(|link| (link.source.index(), link.target.index(), link.distance))
            .collect();
        assert_eq!(found, expected);
    };
    Cases::new()
        .with_count(100)
        .with_seed(2)
        .check(property)
        .unwrap();
}

#[test]
fn a_symmetric_join_verifies_no_pair_twice() {
    let db = Database::new(vec![chain("CNO"); 100]).unwrap();
    let verified = db
        .search()
        .join(0)
        .unwrap()
        .map(|row| row.unwrap().1.stats().verified());
    assert_eq!(verified.sum::<u64>(), 100 * 99 / 2);
    assert_eq!(db.distinct_vectors(), 1);
}

#[test]
fn hundreds_of_graphs_equal_brute_force() {
    let (graphs, costs) = (
        molecules(3, 400, 5..=6),
        Costs::new(Uniform::new(2.75, 5.5), Uniform::new(0.825, 0.825)),
    );
    let queries = molecules(4, 3, 5..=6);
    let expected: Vec<_> = queries
        .iter()
        .map(|query| brute_force(query, &graphs, &costs))
        .collect();
    for builder in builders() {
        let db = builder.costs(costs).build(&graphs).unwrap();
        let (ranges, nearests) = (
            db.range_batch(&queries, 6.325).unwrap(),
            db.nearest_batch(&queries, 20).unwrap(),
        );
        for (position, all) in expected.iter().enumerate() {
            let close = |found: Vec<(usize, f64)>, expected: Vec<(usize, f64)>| {
                let thousandths = |rows: Vec<(usize, f64)>| {
                    sorted(rows.iter().map(|row| (row.0, (row.1 * 1e3).round())))
                };
                assert_eq!(thousandths(found), thousandths(expected));
            };
            close(rows(&ranges[position]), within(all, 6.325 + 1e-9));
            close(rows(&nearests[position]), within(all, all[19].1 + 1e-9));
        }
    }
}

#[test]
fn skip_and_after_leave_graphs_out() {
    let graphs = molecules(5, 30, 5..=6);
    let db = Database::new(&graphs).unwrap();
    let all = brute_force(&graphs[20], &graphs, &Costs::unit());
    let kept: Vec<_> = all
        .into_iter()
        .filter(|row| row.0 > 9 && row.0 != 20)
        .collect();
    let search = db.search().after(GraphId::new(9)).skip(GraphId::new(20));
    assert_eq!(
        rows(&search.nearest(&graphs[20], 3).unwrap().complete().unwrap()),
        nearest(&kept, 3)
    );
    assert_eq!(
        rows(&search.range(&graphs[20], 6).unwrap().complete().unwrap()),
        within(&kept, 6)
    );
    for (source, outcome) in search.join(99).unwrap().map(Result::unwrap) {
        let later = (source.index() + 1..30)
            .filter(|&target| target != 20)
            .count();
        assert!(source.index() > 9 && source.index() != 20);
        assert_eq!(outcome.complete().unwrap().len(), later);
    }
}

#[test]
fn continuous_labels_and_narrow_floats_are_exact() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut cloud = || {
        let points: Vec<_> = (0..4)
            .map(|_| [rng.f32(), rng.f32()].map(OrderedFloat))
            .collect();
        Graph::undirected_from(points, [(0, 1, ()), (1, 2, ()), (rng.usize(..3), 3, ())]).unwrap()
    };
    let (query, graphs): (_, Vec<_>) = (cloud(), (0..200).map(|_| cloud()).collect());
    let euclid = |a: &[OrderedFloat<f32>; 2], b: &[OrderedFloat<f32>; 2]| {
        (a[0].0 - b[0].0).hypot(a[1].0 - b[1].0)
    };
    let costs = Costs::new(
        FnCosts::new(|_| 1.0, |_| 1.0, euclid),
        Uniform::new(0.5, 0.0),
    );
    let db = Database::builder().costs(&costs).build(&graphs).unwrap();

    let all = sorted(
        graphs
            .iter()
            .map(|graph| oracle::distance(&query, graph, &costs))
            .enumerate(),
    );
    let hits = db.nearest(&query, 10).unwrap();
    assert_eq!(hits.len(), 10);
    for (hit, row) in hits.iter().zip(all) {
        assert!(hit.id.index() == row.0 && (hit.distance - row.1).abs() < 1e-5);
    }
    assert_eq!(db.range(&query, hits[9].distance).unwrap(), hits);
    assert_eq!(
        *db.range(&query, hits[9].distance.next_down()).unwrap(),
        hits[..9]
    );
}

#[test]
fn graphs_and_names_come_back_as_they_were_given() {
    let wide = Graph::directed_from(
        0..70_000_u32,
        (0..69_999).map(|i| (i, 69_999 - i / 2, i % 300)),
    )
    .unwrap();
    let graphs = [
        Graph::directed(),
        wide,
        Graph::directed_from([7], [(0, 0, 299)]).unwrap(),
    ];
    let names = ["", "café\tcrème", &"n".repeat(300)];
    let db = Database::builder()
        .build_named(names.into_iter().zip(&graphs))
        .unwrap();
    assert!(db.is_directed());
    assert!(db.ids().map(|id| db.graph(id).unwrap()).eq(graphs.clone()));
    assert!(
        db.ids()
            .map(|id| db.name(id))
            .eq([None, Some(names[1]), Some(names[2])])
    );
    // The large graph is filtered out, so its size does no harm.
    assert_eq!(rows(&db.range(&graphs[2], 2).unwrap()), [(2, 0), (0, 2)]);
}

#[cfg(feature = "petgraph")]
#[test]
fn any_graph_type_can_be_stored_and_asked_for() {
    let mut graph = petgraph::graph::UnGraph::new_undirected();
    let (carbon, oxygen) = (graph.add_node('C'), graph.add_node('O'));
    graph.add_edge(oxygen, carbon, '-');
    let mut db = Database::new([&graph]).unwrap();
    db.insert(&chain("CN")).unwrap();
    assert_eq!(rows(&db.nearest(&graph, 2).unwrap()), [(0, 0), (1, 1)]);
}
