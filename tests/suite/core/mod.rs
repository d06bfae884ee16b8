//! Graphs, costs and edit paths, with no search involved.

mod costs;
mod edit_paths;
mod graphs;
mod limits;
mod pins;
mod scales;
mod serde;

use embassi::{EditCosts, Error, Graph, Mapping, Problem, VertexId};

/// A path whose vertices are the letters of `labels`, and whose edges are all `'-'`.
fn word(labels: &str) -> Graph<char, char> {
    Graph::undirected_from(
        labels.chars(),
        (1..labels.len()).map(|next| (next - 1, next, '-')),
    )
    .unwrap()
}

fn problem<C: EditCosts<char, char>>(
    source: &str,
    target: &str,
    costs: &C,
) -> Result<Problem<C::Cost>, Error> {
    Problem::new(&word(source), &word(target), costs)
}

fn mapping(sources: usize, targets: usize, pairs: &[(usize, usize)]) -> Mapping {
    let mut mapping = Mapping::new(sources, targets);
    for &(source, target) in pairs {
        mapping.map(VertexId::new(source), VertexId::new(target));
    }
    mapping
}
