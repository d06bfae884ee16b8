//! Improving a mapping by swaps.

use alloc::vec::Vec;

use embassi_core::{Mapping, Pair, Scratch, UpperBound, VertexId};

use crate::Branch;
use crate::incidence::{Incidence, vertices};
use crate::profit::added_profit;

/// Improves another upper bound until no single move helps.
///
/// A move deletes a vertex, or gives it another image; whichever vertex had that image gets the old
/// one. Every move leaves a mapping, and so an upper bound, and is made only if that gets cheaper.
///
/// Pinned vertices stay. A sweep over all moves takes O(n²Δ log n) time.
///
/// ```
/// use embassi_bounds::LocalSearch;
/// use embassi_core::{Costs, Graph, Problem, Scratch, Ticks};
///
/// let graph = Graph::undirected_from(["C", "N", "O"], [(0, 1, 1), (1, 2, 2)])?;
/// let problem = Problem::new(&graph, &graph, &Costs::unit())?;
/// let pair = problem.pair();
///
/// let mut mapping = pair.pinned_mapping();
/// LocalSearch::improve(&pair, &mut mapping, &mut Scratch::new());
/// assert_eq!(pair.cost(&mapping), Ticks::ZERO);
/// # Ok::<(), embassi_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalSearch<U = Branch> {
    start: U,
}

impl<U: UpperBound> LocalSearch<U> {
    /// Starts from the mapping that `start` finds. The default starts from [`Branch`].
    pub const fn new(start: U) -> Self {
        Self { start }
    }
}

impl Default for LocalSearch {
    fn default() -> Self {
        Self::new(Branch)
    }
}

impl<U: UpperBound> UpperBound for LocalSearch<U> {
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
        let mut mapping = self.start.mapping(pair, scratch);
        LocalSearch::improve(pair, &mut mapping, scratch);
        mapping
    }
}

#[derive(Default)]
struct Memory {
    edges: Incidence,
    is_pinned: Vec<bool>,
}

impl LocalSearch {
    /// Improves any mapping in place. Its cost never rises.
    ///
    /// # Panics
    ///
    /// If the pair does not [admit](Pair::admits) the mapping.
    pub fn improve(pair: &Pair<'_>, mapping: &mut Mapping, scratch: &mut Scratch) {
        assert!(
            pair.admits(mapping),
            "the mapping is for other graphs, or breaks a pin"
        );
        scratch.with(|Memory { edges, is_pinned }, _| {
            edges.fill(pair.source());
            is_pinned.clear();
            is_pinned.resize(pair.source().vertex_count(), false);
            for pin in pair.pins() {
                is_pinned[pin.source.index()] = true;
            }
            let is_free = |vertex: &VertexId| !is_pinned[vertex.index()];

            let mut search = Search {
                pair,
                edges,
                mapping,
            };
            let mut improved = true;
            while core::mem::take(&mut improved) {
                for source in vertices(pair.source()).filter(is_free) {
                    for image in vertices(pair.target()).map(Some).chain([None]) {
                        let holder = image.and_then(|image| search.mapping.preimage(image));
                        if holder != Some(source) && holder.as_ref().is_none_or(is_free) {
                            improved |= search.try_move(source, image, holder);
                        }
                    }
                }
            }
        });
    }
}

struct Search<'a> {
    pair: &'a Pair<'a>,
    edges: &'a Incidence,
    mapping: &'a mut Mapping,
}

impl Search<'_> {
    /// Makes the move if it gains. `holder` is the vertex that has `image` now.
    fn try_move(
        &mut self,
        source: VertexId,
        image: Option<VertexId>,
        holder: Option<VertexId>,
    ) -> bool {
        let old = self.mapping.image(source);
        let lost = self.remove(Some(source)) + self.remove(holder);
        if self.add(Some(source), image) + self.add(holder, old) > lost {
            return true;
        }
        self.mapping.unmap(source);
        for (source, target) in [Some(source).zip(old), holder.zip(image)]
            .into_iter()
            .flatten()
        {
            self.mapping.map(source, target);
        }
        false
    }

    /// Unmaps a vertex, and returns the profit lost.
    fn remove(&mut self, source: Option<VertexId>) -> i64 {
        let Some((source, target)) =
            source.and_then(|source| Some((source, self.mapping.image(source)?)))
        else {
            return 0;
        };
        self.mapping.unmap(source);
        added_profit(self.pair, self.edges, self.mapping, source, target)
    }

    /// Maps a vertex, and returns the profit gained.
    fn add(&mut self, source: Option<VertexId>, target: Option<VertexId>) -> i64 {
        let Some((source, target)) = source.zip(target) else {
            return 0;
        };
        self.mapping.map(source, target);
        added_profit(self.pair, self.edges, self.mapping, source, target)
    }
}
