//! The candidates that the bounds leave on public molecules, from the folder in `EMBASSI_DATA`.

use std::path::PathBuf;

use embassi_bounds::{Branch, BranchTree, Clb, EdgeLabels, Embedding, LabelledDegrees};
use embassi_core::{Costs, LowerBound, Scratch, Ticks};
use embassi_io::Record;

use crate::{Store, bound};

/// What each stage leaves of the one before, summed over the first 20 queries at radius 5.
fn candidates(name: &str) -> Vec<usize> {
    let data = PathBuf::from(std::env::var_os("EMBASSI_DATA").expect("EMBASSI_DATA is not set"));
    let read = |file: String| -> Vec<_> {
        embassi_io::read(data.join(file))
            .unwrap()
            .into_iter()
            .map(Record::into_graph)
            .collect()
    };
    let (costs, radius, mut scratch) = (Costs::unit(), Ticks::new(5), Scratch::new());
    let store = Store::new(&read(format!("graphs/{name}.txt.gz")));
    let queries: Vec<_> = read(format!("queries/{name}.txt"))[..20]
        .iter()
        .map(|q| store.query(q, &costs))
        .collect();

    let mut left: Vec<_> = (0..queries.len())
        .flat_map(|q| (0..store.graphs.len()).map(move |g| (q, g)))
        .collect();
    let mut counts = Vec::new();
    for embedding in [
        &Clb as &dyn Embedding,
        &EdgeLabels,
        &LabelledDegrees,
        &BranchTree,
    ] {
        let embedder = store.fit(embedding, &costs);
        let vectors = store.vectors(&*embedder);
        let probes: Vec<_> = queries
            .iter()
            .map(|q| embedder.embed_query(q.graph(), q.costs(), &mut scratch))
            .collect();
        left.retain(|&(q, g)| bound(&*embedder, &probes[q], &vectors[g]) <= radius);
        counts.push(left.len());
    }
    left.retain(|&(q, g)| {
        let pair = queries[q].pair(&store.graphs[g]).unwrap();
        Branch.lower_bound_with_cutoff(&pair, radius, &mut scratch) <= radius
    });
    counts.push(left.len());
    counts
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn candidates_on_molecules() {
    assert_eq!(candidates("aids"), [20_790, 13_967, 8_098, 7_267, 3_807]);
    assert_eq!(candidates("pubchem"), [7_696, 6_119, 3_850, 3_825, 1_977]);
}
