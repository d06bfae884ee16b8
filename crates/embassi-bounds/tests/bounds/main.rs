//! The bounds against brute force, against their definitions, and on real data.

mod definitions;
mod embedding;
mod laws;
mod real_data;
mod rigid;
mod saved;
mod traits;
mod upper;

use embassi_bounds::{
    BranchTree, Clb, Corpus, Dlb, EdgeLabels, EmbeddedQuery, Embedder, Embedding, LabelledDegrees,
    Llb, Vector,
};
use embassi_core::internal::{Query, Vocabulary};
use embassi_core::{CodedGraph, EditCosts, Graph, LabelType, LowerBound, Scratch, Ticks};

trait TreeBound: Embedding + LowerBound + std::fmt::Debug {}

impl<B: Embedding + LowerBound + std::fmt::Debug> TreeBound for B {}

const TREE_BOUNDS: [&dyn TreeBound; 6] =
    [&Llb, &Dlb, &Clb, &EdgeLabels, &LabelledDegrees, &BranchTree];

/// As much of a database as an embedding needs.
struct Store<V, E> {
    vocabulary: Vocabulary<V, E>,
    graphs: Vec<CodedGraph>,
}

impl<V: LabelType, E: LabelType> Store<V, E> {
    fn new(graphs: &[Graph<V, E>]) -> Self {
        let mut store = Self {
            vocabulary: Vocabulary::default(),
            graphs: Vec::new(),
        };
        store.add(graphs);
        store
    }

    fn add(&mut self, graphs: &[Graph<V, E>]) {
        for graph in graphs {
            let mut coded = CodedGraph::default();
            self.vocabulary.encode(graph, &mut coded).unwrap();
            self.graphs.push(coded);
        }
    }

    fn fit(&self, embedding: &dyn Embedding, costs: &impl EditCosts<V, E>) -> Box<dyn Embedder> {
        embedding.fit(&Corpus::new(&self.graphs, &self.vocabulary, costs))
    }

    fn query(&self, graph: &Graph<V, E>, costs: &impl EditCosts<V, E>) -> Query {
        let sizes = self
            .graphs
            .iter()
            .map(|graph| graph.vertex_count() + graph.edge_count());
        self.vocabulary
            .query(graph, costs, sizes.max().unwrap_or(0))
            .unwrap()
    }

    fn vectors(&self, embedder: &dyn Embedder) -> Vec<Vector> {
        let mut scratch = Scratch::new();
        self.graphs
            .iter()
            .map(|graph| embedder.embed(graph, &mut scratch))
            .collect()
    }

    /// The bound from the query to each graph.
    fn bounds(&self, embedder: &dyn Embedder, query: &Query) -> Vec<Ticks> {
        let query = embedder.embed_query(query.graph(), query.costs(), &mut Scratch::new());
        self.vectors(embedder)
            .iter()
            .map(|vector| bound(embedder, &query, vector))
            .collect()
    }
}

fn bound(embedder: &dyn Embedder, query: &EmbeddedQuery, vector: &Vector) -> Ticks {
    let differences = query
        .vector()
        .iter()
        .zip(vector)
        .map(|(a, b)| u32::from(a.abs_diff(*b)));
    query.lower_bound(
        differences
            .zip(embedder.weights())
            .map(|(d, weight)| d * u32::from(weight))
            .sum(),
    )
}

/// A path through vertices with these labels.
fn path<V: LabelType>(labels: impl IntoIterator<Item = V>) -> Graph<V, ()> {
    let labels: Vec<_> = labels.into_iter().collect();
    let edges = (1..labels.len()).map(|to| (to - 1, to, ()));
    Graph::undirected_from(labels, edges).unwrap()
}
