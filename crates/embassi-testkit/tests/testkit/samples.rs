//! The generators cover what they promise, and keep to their limits.

use embassi_core::{Costs, Edge};
use embassi_testkit::{Cases, CostKind, NearPair, PairCase, SearchCase, TestGraph, oracle};

use crate::assert_caught;

fn has_loop(graph: &TestGraph) -> bool {
    graph.edges().iter().any(|Edge { from, to, .. }| from == to)
}

#[test]
fn the_default_series_has_every_kind_of_case() {
    let cases: Vec<PairCase> = Cases::new().generate().collect();
    let is_common = |test: &dyn Fn(&PairCase) -> bool| {
        cases.iter().filter(|case| test(case)).count() >= cases.len() / 100
    };
    assert!(is_common(&|case| case.source.vertex_count() == 0));
    assert!(is_common(&|case| case.target.vertex_count() == 6));
    assert!(is_common(
        &|case| case.source.edge_count() + 1 < case.source.vertex_count()
    ));
    assert!(is_common(
        &|case| case.source.is_directed() && has_loop(&case.source)
    ));
    assert!(is_common(&|case| case.pins.len() > 1));
    assert!(is_common(&|case| !case
        .problem()
        .pair()
        .costs()
        .scale()
        .is_exact()));
    for &kind in CostKind::ALL {
        assert!(
            is_common(&|case| case.costs.kind() == kind),
            "{kind:?} is rare"
        );
    }
}

#[test]
fn a_seed_decides_the_series() {
    let series = || {
        Cases::new()
            .with_count(20)
            .generate()
            .collect::<Vec<SearchCase>>()
    };
    assert_eq!(series(), series());
}

#[test]
fn limits_hold_while_shrinking_too() {
    let cases = Cases::new()
        .with_max_vertices(4)
        .with_costs([CostKind::Unit])
        .without_direction()
        .without_loops()
        .without_pins()
        .without_edge_labels();
    let mut strays = 0;
    let outcome = cases.check(|case: &PairCase| {
        let is_plain = |graph: &TestGraph| {
            graph.vertex_count() <= 4
                && !graph.is_directed()
                && !has_loop(graph)
                && graph.edges().iter().all(|edge| edge.label == 'a')
        };
        strays += usize::from(
            !(is_plain(&case.source) && is_plain(&case.target) && case.pins.is_empty()),
        );
        strays += usize::from(case.costs.kind() != CostKind::Unit);
        assert!(case.distance() < 9.0);
    });
    assert!(outcome.is_err());
    assert_eq!(strays, 0);
}

#[test]
fn near_pairs_are_within_their_edits() {
    Cases::new()
        .check(|pair: &NearPair| {
            assert!(oracle::distance(pair.source(), pair.target(), &Costs::unit()) <= pair.edits());
        })
        .unwrap();
}

#[test]
fn a_search_shrinks_to_the_graphs_that_matter() {
    let outcome = Cases::new()
        .check(|case: &SearchCase| assert!(case.graphs.iter().all(|graph| !has_loop(graph))));
    let minimal = "query:   Graph::undirected_from([], [])\ngraph 0: Graph::undirected_from(['A'], [(0, 0, 'a')])\ncosts:   unit";
    assert_caught(outcome, &[minimal]);
}

#[cfg(feature = "tree")]
#[test]
fn a_tree_shrinks_to_one_edge() {
    let outcome = Cases::new().check(|case: &embassi_testkit::TestTree| {
        assert!(case.left.iter().all(|&node| case.tree.weight(node) < 5));
    });
    assert_caught(outcome, &["[(0, 5)]\nleft:  [1]\nright: []"]);
}
