//! Large copies and near copies, which the alignment settles with little or no search.

use embassi_core::{Costs, Limits, Problem, Ticks, VertexId};
use fastrand::Rng;

use crate::graphs::{self, Labelled};
use crate::{bracket_within, seeds};

/// A cycle with a random perfect matching.
fn cubic(rng: &mut Rng, size: usize) -> Labelled {
    let mut order: Vec<_> = (0..size).collect();
    while order
        .chunks(2)
        .any(|ends| [1, size - 1].contains(&ends[0].abs_diff(ends[1])))
    {
        rng.shuffle(&mut order);
    }
    let cycle = (0..size).map(|from| (from, (from + 1) % size, 0));
    let chords = order.chunks(2).map(|ends| (ends[0], ends[1], 0));
    graphs::build(false, vec![0; size], cycle.chain(chords).collect())
}

fn tree(rng: &mut Rng, size: usize, directed: bool) -> Labelled {
    let edges = (1..size).map(|child| (rng.usize(..child), child, 0));
    graphs::build(directed, vec![0; size], edges.collect())
}

#[test]
fn a_renumbered_copy_takes_one_step() {
    for seed in seeds(8) {
        let rng = &mut Rng::with_seed(seed);
        let size = 2 * rng.usize(70..400);
        for graph in [cubic(rng, size), tree(rng, size, seed % 2 == 0)] {
            let problem =
                Problem::new(&graph, &graphs::shuffled(rng, &graph, 0), &Costs::unit()).unwrap();
            let bracket = bracket_within(&Limits::none().with_steps(1), &problem.pair()).unwrap();
            assert_eq!(bracket.exact(), Some(Ticks::ZERO), "seed {seed}");
        }
    }
}

#[test]
fn a_near_copy_has_a_near_path_after_one_step() {
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let graph = tree(rng, 600, seed % 2 == 0);
        let problem =
            Problem::new(&graph, &graphs::shuffled(rng, &graph, 2), &Costs::unit()).unwrap();
        let bracket = bracket_within(&Limits::none().with_steps(1), &problem.pair()).unwrap();
        assert!(
            bracket.upper_bound().unwrap() <= Ticks::new(20),
            "seed {seed}: {:?}",
            bracket.upper_bound()
        );
    }
}

#[test]
fn an_alignment_keeps_the_pins() {
    let rng = &mut Rng::with_seed(0);
    let graph = tree(rng, 200, false);
    let mut problem = Problem::new(&graph, &graph, &Costs::unit()).unwrap();
    problem.pin(VertexId::new(0), VertexId::new(199)).unwrap();
    let bracket = bracket_within(&Limits::none().with_steps(1), &problem.pair()).unwrap();
    assert!(problem.pair().admits(bracket.mapping().unwrap()));
}
