//! Edit paths for a search that was stopped, perhaps before it found a good one.

use embassi_bounds::{Branch, LinD};
use embassi_core::{Mapping, Pair, UpperBound, VertexId};

use crate::scratch::with_scratch;

/// The work that may follow a stop. It comes to a few milliseconds.
const ALLOWED: usize = 1 << 24;
/// What even the smallest pair counts as.
const LEAST: usize = 1 << 14;
/// What the linear method takes for each vertex and edge.
const PER_ELEMENT: usize = 256;

/// Heuristics do not watch the clock, so their work is estimated beforehand and rationed.
pub(crate) struct Guesser {
    allowed: usize,
}

impl Guesser {
    pub(crate) const MOST_GUESSES: usize = ALLOWED / LEAST;

    pub(crate) fn new() -> Self {
        Self { allowed: ALLOWED }
    }

    /// A mapping by the best method that the ration still allows.
    pub(crate) fn guess(&mut self, pair: &Pair<'_>) -> Option<Mapping> {
        let [source, target] =
            [pair.source(), pair.target()].map(|graph| graph.vertex_count() + graph.edge_count());
        let size = source.max(target);
        let cubic = size.saturating_pow(3) / 8;
        // An assignment may take only a part of what is left, so that other pairs get a turn.
        let (method, work): (&dyn UpperBound, _) = if cubic <= self.allowed / 4 {
            (&Branch, cubic)
        } else {
            (&LinD::default(), size.saturating_mul(PER_ELEMENT))
        };
        self.allowed = self.allowed.checked_sub(work.max(LEAST))?;
        Some(with_scratch(|scratch| method.mapping(pair, scratch)))
    }
}

/// The last resort: the pins, and the other vertices as they come. Between dense graphs it makes
/// far fewer edits to list than deleting everything does.
pub(crate) fn in_order(pair: &Pair<'_>) -> Mapping {
    let pinned = pair.pinned_mapping();
    let [sources, targets] =
        [pair.source(), pair.target()].map(|graph| (0..graph.vertex_count()).map(VertexId::new));
    let sources = sources.filter(|&vertex| pinned.image(vertex).is_none());
    let targets = targets.filter(|&vertex| pinned.preimage(vertex).is_none());
    let mut mapping = pinned.clone();
    sources
        .zip(targets)
        .for_each(|(source, target)| mapping.map(source, target));
    mapping
}
