//! Costs under which relabelling a vertex never pays.
//!
//! They are *rigid* for a source if each relabelling costs more than deleting and inserting, by as
//! much as all edges of a vertex could earn. Unmapping such a pair then loses nothing, so some optimal
//! mapping keeps every label, and an edge lies only on an edge with the same labels at its ends.

use alloc::vec;

use embassi_core::{CodedGraph, CostTable, LabelId, LabelTable, Pair};

use crate::incidence::for_each_end;
use crate::labels::{Element, PairLabels};
use crate::{Corpus, CorpusLabels};

/// Whether the costs are rigid against every target that the table covers.
pub(crate) fn holds_for_query(query: &CodedGraph, costs: &CostTable) -> bool {
    let [vertex, edge] = [costs.vertex(), costs.edge()].map(|table| {
        let sources = table.source_labels().iter();
        sources.flat_map(move |&from| table.distinct_targets(from).map(move |to| (from, to)))
    });
    holds(query, costs, vertex, edge)
}

/// Whether the costs are rigid for the labels of a pair, and those tell any two vertices apart.
/// It leaves the pair's vertex and edge labels in `labels`.
pub(crate) fn holds_for_pair(pair: &Pair<'_>, labels: &mut [PairLabels; 2]) -> bool {
    let [vertex, edge] = labels;
    let vertex = vertex.fill(pair, Element::Vertex);
    let edge = edge.fill(pair, Element::Edge);
    vertex.pairs().any(|(from, to)| from != to)
        && holds(pair.source(), pair.costs(), vertex.pairs(), edge.pairs())
}

fn holds(
    source: &CodedGraph,
    costs: &CostTable,
    vertices: impl Iterator<Item = (LabelId, LabelId)>,
    edges: impl Iterator<Item = (LabelId, LabelId)>,
) -> bool {
    let both = |table: &LabelTable, (from, to)| table.delete(from) + table.insert(to);
    let mut least_loss = u64::MAX;
    for (from, to) in vertices.filter(|(from, to)| from != to) {
        let loss = costs.vertex().relabel(from, to).get();
        match loss.checked_sub(both(costs.vertex(), (from, to)).get()) {
            Some(loss) => least_loss = least_loss.min(loss),
            None => return false,
        }
    }
    let profit =
        |(from, to)| both(costs.edge(), (from, to)).saturating_sub(costs.edge().relabel(from, to));
    (edges.map(profit).max().unwrap_or_default() * greatest_degree(source)).get() <= least_loss
}

/// Whether the costs are likely to be rigid for queries like the sample, and that tells anything.
/// It decides only speed, so it looks at the first labels alone.
pub(crate) fn is_likely(corpus: &Corpus<'_>) -> bool {
    const LABELS: usize = 64;
    /// A query may have a greater degree than any sampled graph.
    const MARGIN: f64 = 2.0;
    fn losses(costs: &CorpusLabels<'_>) -> impl Iterator<Item = (bool, f64)> {
        let labels = move || costs.labels().take(LABELS);
        let pairs = labels().flat_map(move |from| labels().map(move |to| (from, to)));
        pairs.map(|(from, to)| {
            let loss = costs.relabel(from, to) - costs.delete(from) - costs.insert(to);
            (from != to, loss)
        })
    }
    let degree = corpus
        .sample()
        .iter()
        .map(greatest_degree)
        .max()
        .unwrap_or(0);
    let profit = losses(corpus.edge())
        .map(|(_, loss)| -loss)
        .fold(0.0, f64::max);
    let mut changes = losses(corpus.vertex())
        .filter(|&(is_change, _)| is_change)
        .peekable();
    changes.peek().is_some() && changes.all(|(_, loss)| loss >= MARGIN * profit * degree as f64)
}

fn greatest_degree(graph: &CodedGraph) -> usize {
    let mut degrees = vec![0; graph.vertex_count()];
    for_each_end(graph, |vertex, _| degrees[vertex.index()] += 1);
    degrees.into_iter().max().unwrap_or(0)
}
