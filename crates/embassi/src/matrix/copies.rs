//! Which graphs are isomorphic to earlier ones.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use embassi_core::internal::Vocabulary;
use embassi_core::{CodedGraph, Costs, Error, GraphView, Limits};
use hashbrown::{DefaultHashBuilder, HashMap};
use smallvec::SmallVec;

use crate::{Comparison, GraphId, Verdict};

/// How far colours spread. Graphs that differ only beyond that are told apart by the verifier.
const ROUNDS: usize = 12;
/// These keep the search for copies linear. One that is missed costs only time.
const MOST_TRIALS: usize = 16;
const STEPS_PER_TRIAL: usize = 2000;

/// A list of graphs, as sets of isomorphic ones.
#[derive(Clone)]
pub(super) struct Copies {
    /// The position of the first graph of each set. A set's id is its place here.
    originals: Vec<usize>,
    sets: Vec<GraphId>,
}

impl Copies {
    pub(super) fn among<G: GraphView>(graphs: &[G], limits: &Limits) -> Result<Self, Error> {
        let (mut vocabulary, mut coded) = (Vocabulary::default(), CodedGraph::default());
        let (hasher, mut alike) = (DefaultHashBuilder::default(), HashMap::new());
        let (mut originals, mut sets) = (Vec::<usize>::new(), Vec::new());
        for (position, graph) in graphs.iter().enumerate() {
            let encoded = vocabulary.encode(graph, &mut coded);
            encoded.map_err(|cause| Error::in_graph(position, cause))?;
            let candidates: &mut SmallVec<[GraphId; 2]> =
                alike.entry(invariant(&coded, &hasher)).or_default();
            let found = candidates.iter().take(MOST_TRIALS).copied().find(|set| {
                !limits.is_cancelled() && are_isomorphic(&graphs[originals[set.index()]], graph)
            });
            sets.push(found.unwrap_or_else(|| {
                let set = GraphId::new(originals.len());
                originals.push(position);
                candidates.push(set);
                set
            }));
        }
        Ok(Self { originals, sets })
    }

    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    /// In ascending order.
    pub(super) fn originals(&self) -> &[usize] {
        &self.originals
    }

    pub(super) fn original_of(&self, position: usize) -> usize {
        self.originals[self.sets[position].index()]
    }

    /// The id of the set, if this graph is its original.
    pub(super) fn as_original(&self, position: usize) -> Option<GraphId> {
        (self.original_of(position) == position).then(|| self.sets[position])
    }
}

/// A hash of the colours that refinement gives the vertices.
fn invariant(graph: &CodedGraph, hasher: &DefaultHashBuilder) -> u64 {
    let labels = graph.vertex_labels().iter();
    let mut colours: Vec<_> = labels.map(|label| hasher.hash_one(label)).collect();
    for _ in 0..ROUNDS {
        let mut next: Vec<_> = colours.iter().map(|own| hasher.hash_one(own)).collect();
        for edge in graph.edges() {
            let ends = [
                (edge.from, edge.to, false),
                (edge.to, edge.from, graph.is_directed()),
            ];
            for (near, far, is_head) in ends {
                let seen = hasher.hash_one((colours[far.index()], edge.label, is_head));
                next[near.index()] = next[near.index()].wrapping_add(seen);
            }
        }
        colours = next;
    }
    colours.into_iter().fold(0, u64::wrapping_add)
}

/// The matrix's own costs would not do: under them, different graphs may be at distance zero.
fn are_isomorphic<G: GraphView>(one: &G, other: &G) -> bool {
    let limits = Limits::none().with_steps(STEPS_PER_TRIAL);
    let verdict = Comparison::new(one, other, &Costs::unit())
        .and_then(|comparison| comparison.threshold(0).limits(limits).run());
    matches!(verdict, Ok(Verdict::Exact(_)))
}
