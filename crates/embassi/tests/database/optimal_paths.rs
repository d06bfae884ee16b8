//! The listing of optimal paths against brute force.

use embassi::{Comparison, Costs, Graph, Limits, Mapping, Pair, Verdict, VertexId, VertexPair};
use embassi_testkit::{Cases, PairCase, check_edit_path};

use crate::pairs::comparison;

/// Visits every partial mapping that extends `mapping` from `vertex` on.
fn visit_all(
    pair: &Pair<'_>,
    mapping: &mut Mapping,
    vertex: usize,
    visit: &mut impl FnMut(&Mapping),
) {
    if vertex == pair.source().vertex_count() {
        return visit(mapping);
    }
    visit_all(pair, mapping, vertex + 1, visit);
    let source = VertexId::new(vertex);
    for target in (0..pair.target().vertex_count()).map(VertexId::new) {
        if mapping.image(source).is_none() && mapping.preimage(target).is_none() {
            mapping.map(source, target);
            visit_all(pair, mapping, vertex + 1, visit);
            mapping.unmap(source);
        }
    }
}

/// The cheapest mappings, sorted.
fn brute_force(case: &PairCase) -> Vec<Vec<VertexPair>> {
    let problem = case.problem();
    let (pair, mut all) = (problem.pair(), Vec::new());
    visit_all(&pair, &mut pair.pinned_mapping(), 0, &mut |mapping| {
        all.push((pair.cost(mapping), mapping.pairs().collect()));
    });
    all.sort_unstable();
    let least = all[0].0;
    let cheapest = all.into_iter().take_while(|(cost, _)| *cost == least);
    cheapest.map(|(_, mapping)| mapping).collect()
}

#[test]
fn every_cheapest_mapping_is_listed_once() {
    let mut ties = 0;
    let property = |case: &PairCase| {
        let paths = comparison(case).optimal_paths().unwrap();
        let paths: Vec<_> = paths.map(|verdict| verdict.exact().unwrap()).collect();
        let last = paths.last().unwrap();
        check_edit_path(&case.source, &case.target, &case.costs, last).unwrap();
        assert!(case.costs.agree(last.cost(), case.distance()));
        let mut listed: Vec<_> = paths.iter().map(|path| path.mapping().to_vec()).collect();
        listed.sort_unstable();
        assert_eq!(listed, brute_force(case));
        ties += usize::from(listed.len() > 1);
    };
    Cases::new().with_count(200).check(property).unwrap();
    assert!(ties > 0);
}

fn ring(size: usize) -> Graph<(), ()> {
    let edges = (0..size).map(|from| (from, (from + 1) % size, ()));
    Graph::undirected_from(vec![(); size], edges).unwrap()
}

#[test]
fn a_stop_is_the_last_item_and_never_looks_like_the_end() {
    let rings = Comparison::new(&ring(5), &ring(6), &Costs::unit()).unwrap();
    let all: Vec<_> = rings.optimal_paths().unwrap().collect();
    let mut partial = 0;
    for steps in (0..).step_by(7) {
        let limited = rings.clone().limits(Limits::none().with_steps(steps));
        let mut listed: Vec<_> = limited.optimal_paths().unwrap().collect();
        if listed == all {
            break;
        }
        assert!(matches!(listed.pop(), Some(Verdict::Stopped { .. })));
        assert!(all.starts_with(&listed));
        partial += usize::from(listed.len() > 1);
    }
    assert!(partial > 0);
}

#[test]
fn a_pair_beyond_the_threshold_has_no_paths() {
    let rings = Comparison::new(&ring(5), &ring(6), &Costs::unit()).unwrap();
    let listed: Vec<_> = rings.threshold(1).optimal_paths().unwrap().collect();
    assert!(matches!(listed[..], [Verdict::Beyond { .. }]));
}

#[test]
fn the_paths_from_a_graph_to_itself_are_its_automorphisms() {
    let same = Comparison::new(&ring(40), &ring(40), &Costs::unit()).unwrap();
    assert_eq!(same.optimal_paths().unwrap().count(), 80);
}

#[test]
fn the_first_of_very_many_come_at_once() {
    let edges = (0..30).flat_map(|to| (0..to).map(move |from| (from, to, ())));
    let clique = Graph::undirected_from([(); 30], edges).unwrap();
    let same = Comparison::new(&clique, &clique, &Costs::unit()).unwrap();
    let limited = same.limits(Limits::none().with_steps(5000));
    let paths = limited.optimal_paths().unwrap().map_while(Verdict::exact);
    assert_eq!(paths.take(100).filter(|path| path.cost() == 0).count(), 100);
}
