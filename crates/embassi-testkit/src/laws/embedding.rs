//! The laws of embeddings.

use embassi_bounds::{Corpus, Embedder, Embedding, Vector};
use embassi_core::internal::Vocabulary;
use embassi_core::{CodedGraph, Scratch};

use crate::{Cases, Counterexample, SearchCase, TestCosts};

/// Checks that an embedding's bound never exceeds the distance from a query to a graph.
///
/// It is fitted as a database would fit it: to all the graphs, to half of them and to none, with
/// the rest and their labels arriving later; and under unit costs, before a query under others.
/// A graph's vector and the weights must not change, nor differ after saving and restoring.
///
/// # Errors
///
/// The smallest database found on which a law is broken.
pub fn check_embedding(
    embedding: &(impl Embedding + ?Sized),
    cases: &Cases,
) -> Result<(), Counterexample> {
    let (mut scratch, unit) = (Scratch::new(), TestCosts::unit());
    cases.check_law(|case: &SearchCase| {
        let (all, distances) = (case.graphs.len(), case.distances());
        for (fitted, costs, note) in [
            (all, &case.costs, ""),
            (all / 2, &case.costs, ""),
            (0, &case.costs, ""),
            (all, &unit, " under unit costs"),
        ] {
            check_fit(embedding, case, &distances, (fitted, costs), &mut scratch).map_err(
                |violation| format!("fitted to the first {fitted} graphs{note}, {violation}"),
            )?;
        }
        Ok(())
    })
}

fn check_fit(
    embedding: &(impl Embedding + ?Sized),
    case: &SearchCase,
    distances: &[f64],
    (fitted, fitted_costs): (usize, &TestCosts),
    scratch: &mut Scratch,
) -> Result<(), String> {
    let mut vocabulary = Vocabulary::default();
    let mut coded = vec![CodedGraph::default(); case.graphs.len()];
    let encode = |vocabulary: &mut Vocabulary<_, _>, graphs: &[_], coded: &mut [_]| {
        graphs
            .iter()
            .zip(coded)
            .try_for_each(|(graph, coded)| vocabulary.encode(graph, coded))
            .map_err(|error| error.to_string())
    };
    encode(
        &mut vocabulary,
        &case.graphs[..fitted],
        &mut coded[..fitted],
    )?;
    let embedder = embedding.fit(&Corpus::new(&coded[..fitted], &vocabulary, fitted_costs));
    let weights = embedder.weights();
    encode(
        &mut vocabulary,
        &case.graphs[fitted..],
        &mut coded[fitted..],
    )?;
    let largest = coded
        .iter()
        .map(|graph| graph.vertex_count() + graph.edge_count())
        .max();
    let query = vocabulary
        .query(&case.query, &case.costs, largest.unwrap_or(0))
        .map_err(|error| error.to_string())?;

    let mut embed_all = |embedder: &dyn Embedder| {
        let vectors: Vec<_> = coded
            .iter()
            .map(|graph| embedder.embed(graph, scratch))
            .collect();
        (
            vectors,
            embedder.embed_query(query.graph(), query.costs(), scratch),
            embedder.weights(),
        )
    };
    let first = embed_all(&*embedder);
    require!(
        first == embed_all(&*embedder) && first.2 == weights,
        "a vector or a weight changed between two calls"
    );
    if let Some(restored) = embedder.save().and_then(|saved| embedding.restore(&saved)) {
        require!(
            first == embed_all(&*restored),
            "a vector or a weight changed after saving and restoring"
        );
    }

    let (vectors, centre, _) = first;
    for (id, (vector, &distance)) in vectors.iter().zip(distances).enumerate() {
        let gap = weighted_l1(&weights, centre.vector(), vector);
        let bound: f64 = query.costs().scale().cost(centre.lower_bound(gap));
        require!(
            bound <= distance || case.costs.agree(bound, distance),
            "the vectors of the query and graph {id} are {gap} apart, which claims {bound}; the distance is {distance}"
        );
    }
    Ok(())
}

fn weighted_l1(weights: &Vector, one: &Vector, other: &Vector) -> u32 {
    (0..weights.len())
        .map(|at| u32::from(weights[at]) * u32::from(one[at].abs_diff(other[at])))
        .sum()
}
