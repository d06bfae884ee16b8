use embassi_core::{Costs, EditPath, Graph, Mapping, Problem, Uniform, VertexId};
use embassi_testkit::check_edit_path;

use crate::assert_caught;

fn bond(first: char, second: char) -> Graph<char> {
    Graph::undirected_from([first, second], [(0, 1, ())]).unwrap()
}

/// The path from A–B to A–C that keeps only the A.
fn path() -> EditPath<u32> {
    let mut mapping = Mapping::new(2, 2);
    mapping.map(VertexId::new(0), VertexId::new(0));
    Problem::new(&bond('A', 'B'), &bond('A', 'C'), &Costs::unit())
        .unwrap()
        .edit_path(&mapping)
        .unwrap()
}

#[test]
fn a_right_path_passes() {
    check_edit_path(&bond('A', 'B'), &bond('A', 'C'), &Costs::unit(), &path()).unwrap();
}

#[test]
fn a_path_to_another_graph_is_caught() {
    assert_caught(
        check_edit_path(&bond('A', 'B'), &bond('B', 'C'), &Costs::unit(), &path()),
        &["do not yield the target"],
    );
}

#[test]
fn a_path_priced_by_other_costs_is_caught() {
    let costs = Costs::new(Uniform::asymmetric(2, 1, 1), Uniform::new(1, 1));
    assert_caught(
        check_edit_path(&bond('A', 'B'), &bond('A', 'C'), &costs, &path()),
        &["InsertVertex { vertex: 1 } costs 2, not 1"],
    );
}

#[test]
fn deleting_a_vertex_before_its_edges_is_caught() {
    let looped = Graph::undirected_from(['A', 'B'], [(0, 1, ()), (1, 1, ())]).unwrap();
    assert_caught(
        check_edit_path(&looped, &bond('A', 'C'), &Costs::unit(), &path()),
        &["DeleteVertex { vertex: 1 } is not possible"],
    );
}
