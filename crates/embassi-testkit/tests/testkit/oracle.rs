//! The oracle against distances that can be worked out on paper.

use embassi_core::{Costs, Graph, Table, Uniform, VertexId, VertexPair};
use embassi_testkit::oracle;

#[test]
fn direction_and_loops_count() {
    let cycle = Graph::directed_from([(); 3], [(0, 1, ()), (1, 2, ()), (2, 0, ())]).unwrap();
    let transitive = Graph::directed_from([(); 3], [(0, 1, ()), (1, 2, ()), (0, 2, ())]).unwrap();
    let looped = Graph::directed_from([()], [(0, 0, ())]).unwrap();
    assert_eq!(oracle::distance(&cycle, &transitive, &Costs::unit()), 2);
    assert_eq!(oracle::distance(&cycle, &looped, &Costs::unit()), 6);
    assert_eq!(
        oracle::distance(&Graph::undirected(), &cycle, &Costs::unit()),
        6
    );
}

#[test]
fn dear_relabelling_is_avoided() {
    let one = Graph::undirected_from(['A', 'B'], [(0, 1, 'x')]).unwrap();
    let other_edge = Graph::undirected_from(['B', 'A'], [(0, 1, 'y')]).unwrap();
    let other_vertex = Graph::undirected_from(['A', 'C'], [(0, 1, 'x')]).unwrap();
    let costs = Costs::new(
        Uniform::asymmetric(1, 2, 100),
        Uniform::asymmetric(4, 8, 100),
    );
    assert_eq!(oracle::distance(&one, &other_edge, &costs), 12);
    assert_eq!(oracle::distance(&one, &other_vertex, &costs), 15);
}

#[test]
fn decimals_add_exactly() {
    let graph = Graph::<_>::undirected_from(['A', 'B'], []).unwrap();
    let costs = Costs::new(
        Table::new(Uniform::new(0.1, 1.0)).with_delete('B', 0.2),
        Uniform::new(1.0, 1.0),
    );
    assert_eq!(
        oracle::distance(&graph, &Graph::undirected(), &costs).to_string(),
        "0.3"
    );
}

#[test]
fn pins_are_held() {
    let graph = Graph::<_>::undirected_from(['A', 'B', 'C'], []).unwrap();
    let pin = VertexPair {
        source: VertexId::new(2),
        target: VertexId::new(0),
    };
    let mapping = oracle::best_mapping(&graph, &graph, &Costs::unit(), &[pin]);
    assert!(mapping.contains(&pin));
    assert_eq!(
        oracle::mapping_cost(&graph, &graph, &Costs::unit(), &mapping),
        2
    );
}

#[test]
#[should_panic(expected = "the oracle takes costs from 0 to 10^18, not -1")]
fn a_negative_cost_is_refused() {
    let graph = Graph::<_>::undirected_from(['A'], []).unwrap();
    oracle::distance(
        &graph,
        &graph,
        &Costs::new(Uniform::new(-1, 1), Uniform::new(1, 1)),
    );
}
