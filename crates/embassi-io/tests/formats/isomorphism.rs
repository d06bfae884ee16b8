//! Whether two undirected graphs are at distance 0, by colour refinement and backtracking.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use embassi_core::Graph;
use embassi_io::Label;

type Labelled = Graph<Label, Label>;

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn refine(graph: &Labelled, mut colours: Vec<u64>) -> Vec<u64> {
    let classes = |colours: &[u64]| colours.iter().collect::<HashSet<_>>().len();
    loop {
        let mut next: Vec<u64> = colours.iter().map(hash).collect();
        for edge in graph.edges() {
            let (from, to) = (edge.from.index(), edge.to.index());
            next[from] = next[from].wrapping_add(hash((colours[to], &edge.label)));
            next[to] = next[to].wrapping_add(hash((colours[from], &edge.label)));
        }
        if classes(&next) == classes(&colours) {
            return next;
        }
        colours = next;
    }
}

fn extend(graphs: [&Labelled; 2], [left, right]: [Vec<u64>; 2]) -> bool {
    let (left, right) = (refine(graphs[0], left), refine(graphs[1], right));
    let [mut sorted, mut other] = [left.clone(), right.clone()];
    sorted.sort_unstable();
    other.sort_unstable();
    if sorted != other {
        return false;
    }
    let Some(&[tied, _]) = sorted.windows(2).find(|pair| pair[0] == pair[1]) else {
        return true;
    };
    let single_out = |colours: &[u64], vertex: usize| {
        let mut colours = colours.to_vec();
        colours[vertex] = !tied;
        colours
    };
    let vertex = left.iter().position(|&colour| colour == tied).unwrap();
    let mut images = (0..right.len()).filter(|&image| right[image] == tied);
    images.any(|image| {
        extend(
            graphs,
            [single_out(&left, vertex), single_out(&right, image)],
        )
    })
}

pub fn isomorphic(one: &Labelled, other: &Labelled) -> bool {
    let graphs = [one, other];
    extend(
        graphs,
        graphs.map(|graph| graph.vertex_labels().iter().map(hash).collect()),
    )
}

#[test]
fn tells_apart_what_refinement_alone_cannot() {
    let graph = |smiles| {
        embassi_io::ReadOptions::new()
            .parse_smiles(smiles)
            .unwrap()
            .into_graph()
    };
    assert!(!isomorphic(&graph("C1CC1.C1CC1"), &graph("C1CCCCC1")));
    assert!(!isomorphic(&graph("C=CCC"), &graph("CC=CC")));
    assert!(isomorphic(&graph("C1CC1.C1CCC1"), &graph("C1CCC1.C1CC1")));
}
