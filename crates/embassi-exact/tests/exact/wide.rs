//! Rows of several vectors in which no vertex is pinned, against brute force: a few vertices have
//! few enough images to try them all, even in a large graph.

use embassi_core::{Mapping, Pair, Problem, Scratch, Ticks, VertexId};
use embassi_exact::AStar;
use fastrand::Rng;

use crate::{graphs, seeds, solve};

#[test]
fn a_small_graph_against_a_wide_one() {
    let mut scratch = Scratch::new();
    for seed in seeds(16) {
        let mut rng = Rng::with_seed(seed);
        let (directed, sizes) = (
            rng.u8(..4) == 0,
            [[4, 18], [3, 36], [3, 68], [2, 130]][rng.usize(..4)],
        );
        let [small, wide] = sizes.map(|size| graphs::graph(&mut rng, size, directed));
        let costs = graphs::costs(&mut rng);
        for [source, target] in [[&small, &wide], [&wide, &small]] {
            let problem = Problem::new(source, target, &costs).unwrap();
            let pair = problem.pair();
            assert_eq!(
                solve(AStar::default(), &pair, &mut scratch),
                least_cost(&pair, &mut pair.pinned_mapping(), 0),
                "seed {seed}"
            );
        }
    }
}

/// The cheapest way to map the smaller graph's vertices from `next` on.
fn least_cost(pair: &Pair<'_>, mapping: &mut Mapping, next: usize) -> Ticks {
    let (sources, targets) = (pair.source().vertex_count(), pair.target().vertex_count());
    if next == sources.min(targets) {
        return pair.cost(mapping);
    }
    let mut least = least_cost(pair, mapping, next + 1);
    for other in 0..sources.max(targets) {
        let [source, target] = if sources < targets {
            [next, other]
        } else {
            [other, next]
        }
        .map(VertexId::new);
        if mapping.image(source).is_none() && mapping.preimage(target).is_none() {
            mapping.map(source, target);
            least = least.min(least_cost(pair, mapping, next + 1));
            mapping.unmap(source);
        }
    }
    least
}
