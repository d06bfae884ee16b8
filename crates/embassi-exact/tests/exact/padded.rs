//! Small cases with known distances, beside a large pinned part that changes the solver's path.

use embassi_core::{Mapping, Problem, Scratch, VertexId};
use embassi_exact::AStar;
use embassi_testkit::{Cases, PairCase, TestGraph};

use crate::optimum;

/// Adds `size` vertices with these edges to both graphs, and pins each to its copy.
fn check_beside(size: usize, edges: &[(usize, usize)], cases: &Cases) {
    let mut scratch = Scratch::new();
    for case in cases.generate::<PairCase>() {
        let graphs = [&case.source, &case.target];
        let vertex_label = graphs
            .iter()
            .find_map(|graph| graph.vertex_labels().first());
        let edge = graphs.iter().find_map(|graph| graph.edges().first());
        let Some((&vertex_label, edge)) = vertex_label.zip(edge) else {
            continue;
        };
        if case.source.is_directed() != case.target.is_directed() {
            continue;
        }
        let [source, target] = graphs.map(|graph| {
            let mut padded: TestGraph = graph.clone();
            let added: Vec<_> = (0..size).map(|_| padded.add_vertex(vertex_label)).collect();
            for &(from, to) in edges {
                padded.add_edge(added[from], added[to], edge.label).unwrap();
            }
            padded
        });
        // Huge costs that suit six vertices can overflow on the larger graphs.
        let Ok(mut problem) = Problem::new(&source, &target, &case.costs) else {
            continue;
        };
        let mut best = Mapping::new(source.vertex_count(), target.vertex_count());
        case.best_mapping()
            .pairs()
            .for_each(|pair| best.map(pair.source, pair.target));
        case.pins
            .iter()
            .for_each(|pin| problem.pin(pin.source, pin.target).unwrap());
        for added in 0..size {
            let [source, target] = graphs.map(|graph| VertexId::new(graph.vertex_count() + added));
            problem.pin(source, target).unwrap();
            best.map(source, target);
        }
        let optimum = optimum(AStar::default(), &problem.pair(), &mut scratch);
        let [found, expected] =
            [&optimum, &best].map(|mapping| problem.edit_path(mapping).unwrap().cost());
        assert!(
            case.costs.agree(found, expected),
            "{found} is not {expected} for {case:?}"
        );
    }
}

#[test]
fn rows_of_several_vectors() {
    for (size, seed) in [(29, 1), (62, 2), (140, 3)] {
        let path: Vec<_> = (1..size).map(|next| (next - 1, next)).collect();
        check_beside(size, &path, &Cases::new().with_count(200).with_seed(seed));
    }
}

#[test]
fn a_hub_in_the_first_vector() {
    let star: Vec<_> = (1..9).map(|leaf| (0, leaf)).collect();
    check_beside(9, &star, &Cases::new().with_count(400));
}

#[test]
fn dense_graphs_are_weighed_by_degrees() {
    for (size, count) in [(20, 400), (72, 150)] {
        let clique: Vec<_> = (0..size)
            .flat_map(|to| (0..to).map(move |from| (from, to)))
            .collect();
        check_beside(size, &clique, &Cases::new().with_count(count));
    }
}
