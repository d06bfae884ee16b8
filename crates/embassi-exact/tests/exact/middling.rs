//! Graphs of seven to nine vertices, against a plain search that shares no code with the solver.

use embassi_core::{Mapping, Pair, Problem, Scratch, Ticks, VertexId};
use embassi_exact::AStar;
use fastrand::Rng;

use crate::{graphs, seeds, solve};

/// What the source's edges between `vertex` and the earlier vertices cost, with the target's edges
/// between their images.
fn edges_so_far(pair: &Pair<'_>, mapping: &Mapping, vertex: usize) -> Ticks {
    let (costs, last) = (pair.costs().edge(), VertexId::new(vertex));
    let both_ways = pair.source().is_directed();
    let earlier = (0..=vertex).map(VertexId::new);
    let ends = earlier.flat_map(|other| {
        [
            Some((other, last)),
            (both_ways && other != last).then_some((last, other)),
        ]
    });
    let cost = |(from, to)| {
        let images = mapping.image(from).zip(mapping.image(to));
        match (
            pair.source().edge_label(from, to),
            images.and_then(|(from, to)| pair.target().edge_label(from, to)),
        ) {
            (Some(own), Some(other)) => costs
                .relabel(own, other)
                .min(costs.delete(own) + costs.insert(other)),
            (Some(own), None) => costs.delete(own),
            (None, Some(other)) => costs.insert(other),
            (None, None) => Ticks::ZERO,
        }
    };
    ends.flatten().map(cost).sum()
}

/// Whether some completion of `mapping` from `vertex` on costs less than `limit`.
fn beats(
    pair: &Pair<'_>,
    mapping: &mut Mapping,
    vertex: usize,
    spent: Ticks,
    limit: Ticks,
) -> bool {
    let Some(&label) = pair.source().vertex_labels().get(vertex) else {
        return pair.cost(mapping) < limit;
    };
    let (costs, source) = (pair.costs().vertex(), VertexId::new(vertex));
    for image in (0..pair.target().vertex_count())
        .map(|image| Some(VertexId::new(image)))
        .chain([None])
    {
        let own = match image {
            Some(image) if mapping.preimage(image).is_some() => continue,
            Some(image) => {
                mapping.map(source, image);
                costs.relabel(label, pair.target().vertex_labels()[image.index()])
            }
            None => costs.delete(label),
        };
        let spent = spent + own + edges_so_far(pair, mapping, vertex);
        let is_beaten = spent < limit && beats(pair, mapping, vertex + 1, spent, limit);
        mapping.unmap(source);
        if is_beaten {
            return true;
        }
    }
    false
}

#[test]
fn no_mapping_beats_the_distance() {
    let mut scratch = Scratch::new();
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let (directed, sizes) = (rng.u8(..4) == 0, [rng.usize(7..=9), rng.usize(7..=8)]);
        let [source, target] = sizes.map(|size| graphs::graph(&mut rng, size, directed));
        let problem = Problem::new(&source, &target, &graphs::costs(&mut rng)).unwrap();
        let pair = problem.pair();
        let distance = solve(AStar::default(), &pair, &mut scratch);
        let is_beaten = |limit| beats(&pair, &mut pair.pinned_mapping(), 0, Ticks::ZERO, limit);
        assert!(!is_beaten(distance), "seed {seed}");
        assert!(is_beaten(distance + Ticks::new(1)), "seed {seed}");
    }
}
