//! The simple label filter.

use alloc::vec::Vec;

use embassi_core::{LabelId, LowerBound, Pair, Scratch, Ticks};

use crate::incidence::common;
use crate::labels::{Element, PairLabels};

/// The simple label filter. At unit costs it is the larger vertex count, less the labels in common,
/// plus the difference in edge counts.
///
/// A vertex can keep its label only if the other graph has one to spare, and surplus edges must be
/// inserted or deleted. Each operation is priced as the cheapest of its kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slf;

#[derive(Default)]
struct Memory {
    labels: PairLabels,
    sorted: [Vec<LabelId>; 2],
}

impl LowerBound for Slf {
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        scratch.with(|Memory { labels, sorted }, _| {
            for (sorted, graph) in sorted.iter_mut().zip([pair.source(), pair.target()]) {
                sorted.clear();
                sorted.extend(graph.vertex_labels());
                sorted.sort_unstable();
            }
            let [source, target] = sorted;
            let costs = labels
                .fill(pair, Element::Vertex)
                .cheapest(pair.costs().vertex());
            let vertices = costs.between(
                source.len(),
                target.len(),
                common(source, target, |&label| label),
            );

            let (from, to) = (pair.source().edge_count(), pair.target().edge_count());
            let costs = labels
                .fill(pair, Element::Edge)
                .cheapest(pair.costs().edge());
            Ticks::new(vertices + costs.between(from, to, from.min(to)))
        })
    }
}
