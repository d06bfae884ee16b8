use embassi::{Costs, Error, Graph, GraphView, Operation, Problem, VertexPair};
use embassi_testkit::check_edit_path;
use petgraph::stable_graph::StableUnGraph;

use super::{mapping, word};

/// A user's graph type, with names for ids and no checks of its own.
struct Named(
    &'static [(&'static str, char)],
    &'static [(&'static str, &'static str)],
);

impl GraphView for Named {
    type VertexId = &'static str;
    type VertexLabel = char;
    type EdgeLabel = char;

    fn is_directed(&self) -> bool {
        false
    }
    fn vertices(&self) -> impl Iterator<Item = (&'static str, &char)> {
        self.0.iter().map(|(name, label)| (*name, label))
    }
    fn edges(&self) -> impl Iterator<Item = (&'static str, &'static str, &char)> {
        self.1.iter().map(|&(from, to)| (from, to, &'-'))
    }
}

#[test]
fn results_name_vertices_by_the_users_ids() {
    let source = Named(&[("left", 'A'), ("right", 'B')], &[("right", "left")]);
    let target = Named(&[("only", 'B')], &[]);
    let mut problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
    problem.pin("right", "only").unwrap();
    let path = problem.edit_path(&problem.pair().pinned_mapping()).unwrap();
    assert_eq!(
        path.mapping(),
        [VertexPair {
            source: "right",
            target: "only"
        }]
    );
    assert_eq!(
        path.edits()[1].operation,
        Operation::DeleteVertex { vertex: "left" }
    );
    check_edit_path(&source, &target, &Costs::unit(), &path).unwrap();
}

#[test]
fn a_malformed_view_is_refused_on_either_side() {
    for (graph, message) in [
        (
            Named(&[("x", 'A'), ("x", 'B')], &[]),
            "lists vertex \"x\" twice",
        ),
        (Named(&[("x", 'A')], &[("x", "y")]), "no vertex \"y\""),
        (
            Named(&[("x", 'A'), ("y", 'B')], &[("x", "y"), ("y", "x")]),
            "two edges join",
        ),
        (
            Named(&[("x", 'A')], &[("x", "x"), ("x", "x")]),
            "two edges join",
        ),
    ] {
        let as_source = Problem::new(&graph, &word("A"), &Costs::unit()).unwrap_err();
        assert!(as_source.to_string().contains(message), "{as_source}");
        assert_eq!(
            Problem::new(&word("A"), &graph, &Costs::unit()).unwrap_err(),
            as_source
        );
    }
}

#[test]
fn an_edge_needs_both_its_ends() {
    for far in [1, usize::MAX] {
        assert!(matches!(
            Graph::undirected_from(['A'], [(0, far, ())]),
            Err(Error::UnknownVertex { .. })
        ));
    }
}

#[test]
fn directions_mix_only_where_one_graph_has_no_edge() {
    let arcs = Graph::directed_from(['A', 'B'], [(0, 1, '-'), (1, 0, '-')]).unwrap();
    assert_eq!(
        Problem::new(&arcs, &word("AB"), &Costs::unit()).unwrap_err(),
        Error::MixedDirection
    );
    let path = Problem::new(&word("A"), &arcs, &Costs::unit())
        .unwrap()
        .edit_path(&mapping(1, 2, &[(0, 0)]))
        .unwrap();
    assert_eq!(path.cost(), 3);
}

#[test]
fn a_stable_petgraph_with_holes_keeps_its_indices() {
    let mut graph = StableUnGraph::<char, char>::default();
    let [gone, a, b] = ['X', 'A', 'B'].map(|label| graph.add_node(label));
    graph.extend_with_edges([(gone, a, '-'), (b, a, '-')]);
    graph.remove_node(gone);
    let path = Problem::new(&graph, &word("BA"), &Costs::unit())
        .unwrap()
        .edit_path(&mapping(2, 2, &[(0, 1), (1, 0)]))
        .unwrap();
    assert_eq!(path.cost(), 0);
    assert_eq!(
        path.mapping()
            .iter()
            .map(|pair| pair.source)
            .collect::<Vec<_>>(),
        [a, b]
    );
}

#[test]
fn a_directed_petgraph_keeps_its_direction() {
    let mut graph = petgraph::Graph::<char, char>::new();
    let [a, b] = ['A', 'B'].map(|label| graph.add_node(label));
    graph.add_edge(a, b, '-');
    let reversed = Graph::directed_from(['A', 'B'], [(1, 0, '-')]).unwrap();
    let path = Problem::new(&graph, &reversed, &Costs::unit())
        .unwrap()
        .edit_path(&mapping(2, 2, &[(0, 0), (1, 1)]))
        .unwrap();
    assert_eq!(path.cost(), 2);
}

#[test]
fn the_nodes_of_a_graph_map_are_its_ids_and_labels() {
    use petgraph::graphmap::GraphMap;

    type Map<Ty> = GraphMap<char, u8, Ty, std::hash::RandomState>;

    let mut source =
        Map::<petgraph::Directed>::from_edges([('x', 'a', 1), ('b', 'a', 1), ('b', 'b', 2)]);
    source.remove_node('x');
    let target = Map::<petgraph::Directed>::from_edges([('b', 'c', 1), ('b', 'b', 2)]);
    let path = embassi::edit_path(&source, &target, &embassi::Costs::unit()).unwrap();
    let relabel = embassi::Operation::RelabelVertex {
        source: 'a',
        target: 'c',
    };
    assert_eq!((path.cost(), path.edits()[0].operation), (1, relabel));

    let bond = Map::<petgraph::Undirected>::from_edges([('O', 'C', 2)]);
    let same = embassi::Graph::undirected_from(['O', 'C'], [(1, 0, 2)]).unwrap();
    assert_eq!(
        embassi::distance(&bond, &same, &embassi::Costs::unit()),
        Ok(0)
    );
}
