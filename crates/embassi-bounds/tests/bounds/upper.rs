use embassi_bounds::{Beam, Branch, LinD, LocalSearch, Star};
use embassi_core::{Costs, Problem, Scratch, Ticks, UpperBound, VertexId};
use embassi_testkit::{Cases, PairCase};

use crate::path;

#[test]
fn an_unlimited_beam_is_exact() {
    let mut scratch = Scratch::new();
    let is_exact = |case: &PairCase| {
        let mapping = Beam::new(usize::MAX).mapping(&case.problem().pair(), &mut scratch);
        assert!(case.costs.agree(case.cost(&mapping), case.distance()));
    };
    Cases::new().with_max_vertices(5).check(is_exact).unwrap();
}

#[test]
fn local_search_ends_where_no_move_helps() {
    let mut scratch = Scratch::new();
    let is_local_optimum = |case: &PairCase| {
        let problem = case.problem();
        let pair = problem.pair();
        let mut best = LinD::default().mapping(&pair, &mut scratch);
        let start = pair.cost(&best);
        LocalSearch::improve(&pair, &mut best, &mut scratch);
        assert!(pair.cost(&best) <= start);

        for source in (0..pair.source().vertex_count()).map(VertexId::new) {
            let mut deleted = best.clone();
            deleted.unmap(source);
            let swaps = (0..pair.target().vertex_count())
                .map(VertexId::new)
                .map(|target| {
                    let mut swapped = best.clone();
                    if let (Some(holder), Some(old)) = (best.preimage(target), best.image(source)) {
                        swapped.map(holder, old);
                    }
                    swapped.map(source, target);
                    swapped
                });
            for moved in swaps.chain([deleted]).filter(|moved| pair.admits(moved)) {
                assert!(
                    pair.cost(&moved) >= pair.cost(&best),
                    "{moved:?} beats {best:?}"
                );
            }
        }
    };
    Cases::new()
        .with_max_vertices(8)
        .check(is_local_optimum)
        .unwrap();
}

fn cost<V: embassi_core::LabelType>(bound: &dyn UpperBound, labels: &[V]) -> Ticks {
    let (forward, backward) = (
        path(labels.iter().cloned()),
        path(labels.iter().rev().cloned()),
    );
    let problem = Problem::new(&forward, &backward, &Costs::unit()).unwrap();
    problem
        .pair()
        .cost(&bound.mapping(&problem.pair(), &mut Scratch::new()))
}

#[test]
fn distinct_labels_are_mapped_to_themselves_at_any_size() {
    let labels: Vec<_> = (0..2100).collect();
    for bound in [
        &Branch as &dyn UpperBound,
        &Star,
        &LinD::default(),
        &Beam::new(1),
    ] {
        assert_eq!(cost(bound, &labels[..30]), Ticks::ZERO);
    }
    for bound in [&Branch as &dyn UpperBound, &Star] {
        assert_eq!(cost(bound, &labels), Ticks::ZERO);
    }
}

#[test]
fn more_iterations_let_lind_see_further() {
    let labels = *b"NCCCCCCCCCO";
    assert!(cost(&LinD::default(), &labels) > Ticks::ZERO);
    assert_eq!(cost(&LinD::new(usize::MAX), &labels), Ticks::ZERO);
}
