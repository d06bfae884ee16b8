//! `Uniform` costs are compiled to four cells, whatever the number of labels.

use embassi::{Costs, Database, Graph, Uniform};
use embassi_testkit::{Cases, SearchCase};

use crate::support::{brute_force, rows, within};

#[test]
fn uniform_costs_agree_with_brute_force() {
    let mut rng = fastrand::Rng::with_seed(0);
    for case in Cases::new().with_count(400).generate::<SearchCase>() {
        let mut side = || Uniform::asymmetric(rng.u32(..4), rng.u32(..4), rng.u32(..8));
        let costs = Costs::new(side(), side());
        let expected = brute_force(&case.query, &case.graphs, &costs);
        let db = Database::builder()
            .costs(costs)
            .build(&case.graphs)
            .unwrap();
        for &(position, radius) in &expected {
            assert_eq!(
                embassi::distance(&case.query, &case.graphs[position], &costs),
                Ok(radius),
                "{costs:?} {case:?}"
            );
            let hits = db.range(&case.query, radius).unwrap();
            assert_eq!(rows(&hits), within(&expected, radius), "{costs:?} {case:?}");
        }
    }
}

#[test]
fn symmetry_shows_in_the_first_labels() {
    let dots = Graph::<u32>::undirected_from(0..5, []).unwrap();
    for (insert, expected) in [(1, true), (2, false)] {
        let costs = Costs::new(Uniform::asymmetric(insert, 1, 1), Uniform::new(1, 1));
        let db = Database::builder().costs(costs).build([&dots]).unwrap();
        assert_eq!(db.has_symmetric_costs(), expected);
    }
}
