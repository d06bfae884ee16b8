//! A tree bound of one pair, with nothing rounded or folded.

use embassi_core::{Pair, Scratch, Ticks};
use hashbrown::HashMap;

use super::features::{Extractor, Forest, Key, QUARTERS, branch_weight};
use super::{PairTree, Recipe};
use crate::labels::{Element, PairLabels};
use crate::rigid;

#[derive(Default)]
struct Memory {
    vertex: PairTree,
    edge: PairTree,
    labels: [PairLabels; 2],
    extractor: Extractor,
    differences: HashMap<Key, i64>,
}

pub(super) fn lower_bound(recipe: Recipe, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
    scratch.with(|memory: &mut Memory, _| {
        let is_rigid = recipe.can_be_rigid() && rigid::holds_for_pair(pair, &mut memory.labels);
        let vertex = memory
            .vertex
            .fill(pair, Element::Vertex, recipe.vertex_detail());
        let edge = memory.edge.fill(pair, Element::Edge, recipe.edge_detail());
        let leaves = edge
            .iter()
            .flat_map(|side| side.listed)
            .map(|entry| entry.1);
        let branch_weight = branch_weight(recipe, edge[0].tree, leaves);

        for (side, graph, sign) in [(0, pair.source(), 1), (1, pair.target(), -1)] {
            let forest = Forest {
                recipe,
                is_rigid,
                vertex: vertex[side],
                edge: edge[side],
                branch_weight,
            };
            memory.extractor.extract(&forest, graph, |feature| {
                let mass = feature.weight as i64 * i64::from(feature.count);
                *memory.differences.entry(feature.key).or_default() += sign * mass;
            });
        }
        let touched = memory.differences.len();
        let distance: u64 = memory
            .differences
            .drain()
            .map(|(_, mass)| mass.unsigned_abs())
            .sum();
        // Draining takes as long as the table is large, so one huge pair must not slow all later ones.
        memory.differences.shrink_to(4 * touched.max(256));
        Ticks::new(distance.div_ceil(QUARTERS))
    })
}
