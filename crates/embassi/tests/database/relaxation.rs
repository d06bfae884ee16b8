//! The tree relaxation, as a bound for a pair and as a stage of databases large enough to use it.

use embassi::{
    Branch, Costs, Database, EditCosts, Graph, GraphId, Limits, LowerBound, Outcome, Problem,
    Scratch, TreeRelaxation, Uniform,
};
use embassi_testkit::{Cases, SearchCase, TestGraph, check_lower_bound};

use crate::support::{Rows, chain, molecules, nearest, rows, sorted, within};

#[test]
fn it_never_exceeds_the_distance() {
    check_lower_bound(&TreeRelaxation::default(), &Cases::new()).unwrap();
}

#[test]
fn it_sees_further_than_one_edge() {
    let (mut graphs, scratch) = (molecules(1, 40, 7..=9).into_iter(), &mut Scratch::new());
    let mut sums = [0; 3];
    while let Some((one, other)) = graphs.next().zip(graphs.next()) {
        let problem = Problem::new(&one, &other, &Costs::unit()).unwrap();
        sums[0] += Branch.lower_bound(&problem.pair(), scratch).get();
        sums[1] += TreeRelaxation::default()
            .lower_bound(&problem.pair(), scratch)
            .get();
        sums[2] += u64::from(embassi::distance(&one, &other, &Costs::unit()).unwrap());
    }
    assert!(2 * (sums[2] - sums[1]) < sums[2] - sums[0], "{sums:?}");
}

#[test]
fn a_hub_of_any_degree_is_bounded() {
    let star = |leaves: usize| {
        Graph::undirected_from(
            vec!['C'; leaves + 1],
            (1..=leaves).map(|leaf| (0, leaf, '-')),
        )
        .unwrap()
    };
    for (one, other) in [(300, 290), (3, 300), (300, 3)] {
        let problem = Problem::new(&star(one), &star(other), &Costs::unit()).unwrap();
        let bound = TreeRelaxation::default().lower_bound(&problem.pair(), &mut Scratch::new());
        let distance = 2 * one.abs_diff(other) as u64;
        assert!(
            (distance * 3 / 4..=distance).contains(&bound.get()),
            "{bound}"
        );
    }
}

/// Many copies of each of a few small graphs, so that brute force knows every distance.
#[test]
fn sifted_and_surveyed_queries_equal_brute_force() {
    let mut round = 0;
    let property = |case: &SearchCase| {
        round += 1;
        let count = if round % 16 == 0 { 2500 } else { 150 };
        let graphs = case.graphs.iter().cycle().take(count);
        let db = Database::builder()
            .costs(case.costs.clone())
            .build(graphs)
            .unwrap();
        let few = Database::builder()
            .costs(case.costs.clone())
            .build(&case.graphs)
            .unwrap();
        let mut known = crate::support::reported(&few, &case.query);
        known.sort_by_key(|row| row.0);
        let all = sorted(
            known
                .iter()
                .map(|row| row.1)
                .cycle()
                .take(count)
                .enumerate(),
        );
        let radius = all.get(count / 3).map_or(1.0, |row| row.1);
        assert_eq!(
            rows(&db.range(&case.query, radius).unwrap()),
            within(&all, radius)
        );
        assert_eq!(
            rows(&db.nearest(&case.query, count / 4).unwrap()),
            nearest(&all, count / 4)
        );
    };
    Cases::new().with_count(64).check(property).unwrap();
}

/// Every graph within `radius`, as a database that has no relaxation finds them.
fn unrelaxed<C: EditCosts<char, char, Cost = u32>>(
    graphs: &[TestGraph],
    costs: C,
    query: &TestGraph,
    radius: u32,
) -> (Rows<u32>, u64) {
    let db = Database::builder()
        .costs(costs)
        .without_relaxation()
        .build(graphs)
        .unwrap();
    let answer = db.range(query, radius).unwrap();
    (rows(&answer), answer.stats().verified())
}

#[test]
fn it_spares_the_verifier_most_graphs_and_loses_none() {
    let (graphs, query) = (molecules(2, 6000, 8..=10), &molecules(3, 1, 10..=10)[0]);
    let db = Database::new(&graphs).unwrap();
    let (all, verified) = unrelaxed(&graphs, Costs::unit(), query, 8);
    let found = db.range(query, 8).unwrap();
    assert_eq!(rows(&found), all);
    assert!(
        found.stats().verified() < verified / 4,
        "{:?} of {verified}",
        found.stats()
    );

    assert!(all.len() > 12);
    assert_eq!(rows(&db.nearest(query, 12).unwrap()), nearest(&all, 12));
    let ranking = db.ranking(query).unwrap().take(all.len());
    assert_eq!(rows(&ranking.collect::<Result<Vec<_>, _>>().unwrap()), all);

    let mut stops = 0;
    for steps in (0..).map(|shift| 1 << shift) {
        match db
            .search()
            .limits(Limits::none().with_steps(steps))
            .nearest(query, 12)
            .unwrap()
        {
            Outcome::Complete(hits) => {
                assert_eq!(rows(&hits), nearest(&all, 12));
                break;
            }
            Outcome::Stopped(stopped) => {
                stops += 1;
                let exact = stopped
                    .best()
                    .iter()
                    .map(|row| (row.id.index(), row.upper_bound));
                let certain = stopped
                    .complete_radius()
                    .map_or_else(Vec::new, |radius| within(&all, radius));
                assert!(exact.take(certain.len()).eq(certain.iter().copied()));
                let is_near = stopped.best()[11].upper_bound <= all[11].1 + 1;
                assert!(is_near || steps < 1024, "{steps}: {stopped:?}");
            }
        }
    }
    assert!(stops > 4);
}

#[test]
fn it_filters_where_insertions_are_free() {
    let free = Uniform::asymmetric(0, 1, 1);
    let (graphs, costs) = (molecules(4, 2500, 9..=10), Costs::new(free, free));
    let db = Database::builder().costs(costs).build(&graphs).unwrap();
    let query = chain("NONONO");
    let (all, verified) = unrelaxed(&graphs, costs, &query, 1);
    let found = db.range(&query, 1).unwrap();
    assert_eq!(rows(&found), all);
    assert!(
        !all.is_empty() && found.stats().verified() < verified / 2,
        "{:?}",
        found.stats()
    );
}

#[test]
fn it_follows_insertions_and_removals() {
    let (graphs, query) = (molecules(5, 900, 7..=8), &molecules(6, 1, 8..=8)[0]);
    let (all, _) = unrelaxed(&graphs, Costs::unit(), query, 5);
    let mut db = Database::new(&graphs[..300]).unwrap();
    #[cfg(feature = "serde")]
    {
        db = Database::from_bytes(&db.to_bytes().unwrap()).unwrap();
    }
    for graph in &graphs[300..] {
        db.insert(graph).unwrap();
    }
    for kept in [1, 2, 4] {
        for id in (0..graphs.len()).filter(|id| id % kept != 0) {
            db.remove(GraphId::new(id));
        }
        let found = db.range(query, 5).unwrap();
        let expected: Vec<_> = all
            .iter()
            .copied()
            .filter(|row| row.0 % kept == 0)
            .collect();
        assert_eq!(rows(&found), expected);
        assert!(2 * found.stats().verified() < found.stats().stages()[1].candidates());
    }
}

#[test]
fn a_survey_does_not_stumble_over_a_graph_that_is_too_large_to_cut() {
    let mut graphs = vec![chain("CNOC"); 2500];
    graphs.push(chain(&"C".repeat(70_000)));
    let db = Database::new(&graphs).unwrap();
    assert_eq!(db.range(&chain("CONN"), 9).unwrap().len(), 2500);
    assert_eq!(db.nearest(&chain("CONN"), 1).unwrap().len(), 2500);
}
