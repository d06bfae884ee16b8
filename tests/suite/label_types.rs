//! Labels, graphs and number types other than the test kit's, against brute force.

use embassi::{
    Costs, Database, EditCosts, FnCosts, Graph, GraphView, Hierarchy, OrderedFloat, Table, Uniform,
};
use embassi_testkit::{Cases, SearchCase, TestGraph, oracle};
use petgraph::stable_graph::StableGraph;

/// Checks the ranking and the two nearest of each case, with its graphs converted and other costs.
fn check<G, C>(
    cases: &Cases,
    convert: impl Fn(&TestGraph) -> G,
    costs: &C,
    agree: impl Fn(C::Cost, C::Cost) -> bool,
) where
    G: GraphView,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    let property = |case: &SearchCase| {
        let (query, graphs) = (
            convert(&case.query),
            case.graphs.iter().map(&convert).collect::<Vec<_>>(),
        );
        let database = Database::builder().costs(costs).build(&graphs).unwrap();
        let all: Vec<_> = database
            .ranking(&query)
            .unwrap()
            .map(Result::unwrap)
            .collect();
        assert!(all.len() == graphs.len() && all.is_sorted_by_key(|hit| hit.distance));
        for hit in &all {
            let expected = oracle::distance(&query, &graphs[hit.id.index()], costs);
            assert!(agree(hit.distance, expected), "{hit:?} is at {expected}");
            let within = &all[..all.partition_point(|other| other.distance <= hit.distance)];
            assert_eq!(*database.range(&query, hit.distance).unwrap(), *within);
            assert_eq!(*database.nearest(&query, within.len()).unwrap(), *within);
        }
    };
    cases.clone().with_count(150).check(property).unwrap();
}

#[test]
fn points_in_the_plane() {
    type Point = [OrderedFloat<f64>; 2];
    let place = |graph: &TestGraph| -> Graph<Point> {
        let mut angle = graph.edge_count() as f64;
        let point = |label| {
            angle += f64::from(u32::from(label));
            [angle.cos().into(), angle.sin().into()]
        };
        graph.clone().map_labels(point, drop)
    };
    let euclidean = FnCosts::new(
        |_: &Point| 0.9,
        |_| 0.9,
        |a, b| (*a[0] - *b[0]).hypot(*a[1] - *b[1]),
    );
    check(
        &Cases::new(),
        place,
        &Costs::new(euclidean, Uniform::new(0.3, 0.0)),
        |a, b| (a - b).abs() < 1e-11,
    );
}

#[test]
fn a_hierarchy_of_strings_with_integer_costs() {
    let named = |graph: &TestGraph| graph.clone().map_labels(String::from, |label| label == 'a');
    let group = |labels: &str| labels.chars().map(String::from).collect::<Vec<_>>();
    let vertex = Hierarchy::new(Uniform::new(5_i64, 8))
        .with_group(group("ABC"), 3)
        .with_group(group("AB"), 1)
        .with_group(group("DE"), 2);
    check(
        &Cases::new(),
        named,
        &Costs::new(vertex, Uniform::asymmetric(1, 2, 1)),
        |a, b| a == b,
    );
}

#[test]
fn petgraphs_with_holes_and_single_precision_decimals() {
    let with_holes = |graph: &TestGraph| {
        let mut copy = StableGraph::<char, char, petgraph::Undirected>::default();
        let nodes: Vec<_> = graph
            .vertex_labels()
            .iter()
            .map(|&label| [copy.add_node('?'), copy.add_node(label)])
            .collect();
        copy.retain_nodes(|copy, node| copy[node] != '?');
        for edge in graph.edges() {
            copy.add_edge(
                nodes[edge.from.index()][1],
                nodes[edge.to.index()][1],
                edge.label,
            );
        }
        copy
    };
    let costs = Costs::new(
        Table::new(Uniform::new(0.7_f32, 1.1)).with_pair('A', 'B', 0.1),
        Uniform::new(0.3, 0.2),
    );
    check(
        &Cases::new().without_direction(),
        with_holes,
        &costs,
        |a, b| a == b,
    );
}
