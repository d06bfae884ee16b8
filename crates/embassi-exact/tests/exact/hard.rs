//! Pairs that need smoothing and a long search. They are past any oracle, so different routes to
//! the distance must agree.

use embassi_core::{
    Budget, Costs, Goal, Limits, Problem, Scratch, Table, Ticks, Uniform, Verifier,
};
use embassi_exact::AStar;
use fastrand::Rng;

use crate::graphs::{self, Labelled};
use crate::{bracket_within, seeds, solve};

pub fn unrelated(rng: &mut Rng) -> [Labelled; 2] {
    let directed = rng.u8(..4) == 0;
    [rng.usize(11..=16), rng.usize(11..=16)].map(|size| graphs::graph(rng, size, directed))
}

#[test]
fn the_order_of_vertices_and_of_the_search_do_not_matter() {
    let mut scratch = Scratch::new();
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let (graphs, costs) = (unrelated(&mut rng), graphs::costs(&mut rng));
        let distances = [usize::MAX, 2000, 0].map(|memory| {
            let [source, target] = graphs
                .each_ref()
                .map(|graph| graphs::shuffled(&mut rng, graph, 0));
            let problem = Problem::new(&source, &target, &costs).unwrap();
            solve(
                AStar::default().with_memory_cap(memory),
                &problem.pair(),
                &mut scratch,
            )
        });
        assert_eq!(distances, [distances[0]; 3], "seed {seed}");
    }
}

#[test]
fn thresholds_and_the_reverse_direction_agree_with_the_distance() {
    let mut scratch = Scratch::new();
    for seed in seeds(60) {
        let [one, other] = unrelated(&mut Rng::with_seed(seed));
        let forward = Problem::new(&one, &other, &Costs::unit()).unwrap();
        let backward = Problem::new(&other, &one, &Costs::unit()).unwrap();
        let distance = solve(AStar::default(), &forward.pair(), &mut scratch);
        for threshold in [distance, distance.saturating_sub(Ticks::new(1))] {
            let goal = Goal::any_path_within(threshold);
            let bracket = AStar::default()
                .verify(&backward.pair(), goal, &Budget::unlimited(), &mut scratch)
                .unwrap();
            assert!(
                goal.is_settled_by(&bracket) && bracket.lower_bound() <= distance,
                "seed {seed}"
            );
            assert!(
                bracket.upper_bound().is_none_or(|upper| upper >= distance),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn large_graphs_less_a_few_edges() {
    let mut scratch = Scratch::new();
    for seed in seeds(24) {
        let mut rng = Rng::with_seed(seed);
        let (size, dropped) = (rng.usize(30..200), rng.usize(..=3));
        let graph = graphs::graph(&mut rng, size, seed % 4 == 0);
        let problem = Problem::new(
            &graph,
            &graphs::shuffled(&mut rng, &graph, dropped),
            &Costs::unit(),
        )
        .unwrap();
        assert_eq!(
            solve(AStar::default(), &problem.pair(), &mut scratch),
            Ticks::new(dropped as u64),
            "seed {seed}"
        );
    }
}

/// Many labels force most rows at once, and many kinds of arc outnumber the rows that are remembered.
#[test]
fn richly_labelled_graphs_less_a_few_edges() {
    let mut scratch = Scratch::new();
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let (size, directed) = (rng.usize(20..80), rng.bool());
        let (density, vertex_labels, edge_labels) = (
            [0.08, 0.3, 0.8][rng.usize(..3)],
            [4, 200][rng.usize(..2)],
            rng.u8(1..=7),
        );
        let vertices = (0..size).map(|_| rng.u8(..vertex_labels)).collect();
        let ends = (0..size).flat_map(|to| (0..size).map(move |from| (from, to)));
        let edges = ends
            .filter(|&(from, to)| directed || from <= to)
            .map(|(from, to)| (rng.f64(), (from, to, rng.u8(..edge_labels))))
            .filter_map(|(draw, edge)| (draw < density).then_some(edge));
        let graph = graphs::build(directed, vertices, edges.collect());
        let dropped = rng.usize(..=3);
        let fewer = graphs::shuffled(&mut rng, &graph, dropped);
        for [source, target] in [[&graph, &fewer], [&fewer, &graph]] {
            let problem = Problem::new(source, target, &Costs::unit()).unwrap();
            assert_eq!(
                solve(AStar::default(), &problem.pair(), &mut scratch),
                Ticks::new(dropped as u64),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn cliques_under_uneven_edge_costs_need_few_steps() {
    let edges = Table::new(Uniform::new(2, 3))
        .with_insert(1, 3)
        .with_delete(1, 3)
        .with_delete(2, 1)
        .with_pair(0, 2, 2);
    let costs = Costs::new(Uniform::new(2, 2), edges);
    for size in [12, 30, 80] {
        let mut rng = Rng::with_seed(size as u64);
        let pairs = (0..size).flat_map(|to| (0..to).map(move |from| (from, to)));
        let clique = graphs::build(
            false,
            vec![0; size],
            pairs.map(|(from, to)| (from, to, rng.u8(..3))).collect(),
        );
        let problem =
            Problem::new(&clique, &graphs::shuffled(&mut rng, &clique, 2), &costs).unwrap();
        let limits = Limits::none().with_steps(20_000);
        let bracket = bracket_within(&limits, &problem.pair()).unwrap();
        assert!(
            bracket.exact().is_some_and(|distance| distance.get() <= 6),
            "{size} vertices: {bracket:?}"
        );
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_do_not_change_the_distance() {
    let pools = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    });
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let [source, target] = [26, 28].map(|size| graphs::graph(&mut rng, size, false));
        let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
        let solver = AStar::default().with_memory_cap([0, usize::MAX][rng.usize(..2)]);
        let [alone, together] = pools
            .each_ref()
            .map(|pool| pool.install(|| solve(solver, &problem.pair(), &mut Scratch::new())));
        assert_eq!(alone, together, "seed {seed}");
    }
}
