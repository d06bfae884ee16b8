//! What an embedding is fitted to.

use alloc::boxed::Box;
use core::fmt::{self, Debug};

use embassi_core::internal::{CheckedCosts, EdgeSide, VertexSide, Vocabulary};
use embassi_core::{CodedGraph, EditCosts, LabelId};

/// A sample of a database's graphs, and the costs between all of its labels.
#[derive(Debug)]
pub struct Corpus<'a> {
    sample: &'a [CodedGraph],
    vertex: CorpusLabels<'a>,
    edge: CorpusLabels<'a>,
}

impl<'a> Corpus<'a> {
    /// The sample was encoded by the vocabulary. A few thousand graphs, evenly spread, are enough.
    #[doc(hidden)]
    pub fn new<V: Debug, E: Debug>(
        sample: &'a [CodedGraph],
        vocabulary: &'a Vocabulary<V, E>,
        costs: &'a impl EditCosts<V, E>,
    ) -> Self {
        Self {
            sample,
            vertex: CorpusLabels::new(vocabulary.vertex.labels(), VertexSide::new(costs)),
            edge: CorpusLabels::new(vocabulary.edge.labels(), EdgeSide::new(costs)),
        }
    }

    /// Some or all of the graphs. It is empty if the database is.
    pub fn sample(&self) -> &'a [CodedGraph] {
        self.sample
    }

    /// The vertex labels.
    pub fn vertex(&self) -> &CorpusLabels<'a> {
        &self.vertex
    }

    /// The edge labels.
    pub fn edge(&self) -> &CorpusLabels<'a> {
        &self.edge
    }
}

type Price<'a> = Box<dyn Fn(Option<LabelId>, Option<LabelId>) -> f64 + 'a>;

/// The vertex or the edge labels of a [`Corpus`], with their costs in the user's units.
///
/// Costs are computed on demand, and there may be millions of labels. An invalid cost reads as zero
/// here; a query reports it. The methods panic on an id that is not among the labels.
pub struct CorpusLabels<'a> {
    count: usize,
    price: Price<'a>,
}

impl<'a> CorpusLabels<'a> {
    fn new<L: Debug>(labels: &'a [L], costs: impl CheckedCosts<L> + 'a) -> Self {
        let label = |id: Option<LabelId>| id.map(|id| &labels[id.index()]);
        Self {
            count: labels.len(),
            price: Box::new(move |from, to| costs.cost(label(from), label(to)).unwrap_or(0.0)),
        }
    }

    /// The labels, in the order in which the database met them.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = LabelId> + Clone + use<> {
        (0..self.count).map(LabelId::new)
    }

    /// The cost of an insertion.
    pub fn insert(&self, label: LabelId) -> f64 {
        (self.price)(None, Some(label))
    }

    /// The cost of a deletion.
    pub fn delete(&self, label: LabelId) -> f64 {
        (self.price)(Some(label), None)
    }

    /// The cost of relabelling.
    pub fn relabel(&self, from: LabelId, to: LabelId) -> f64 {
        (self.price)(Some(from), Some(to))
    }
}

impl Debug for CorpusLabels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CorpusLabels")
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}
