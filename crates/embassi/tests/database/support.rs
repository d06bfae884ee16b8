//! Graphs and expectations that several modules share.

use embassi::{
    Beam, Branch, Builder, Clb, CoverTree, Database, EditCosts, Graph, GraphId, Hit, LinearScan,
    Llb, Slf, VpTree,
};
use embassi_testkit::{SearchCase, TestCosts, TestGraph, oracle};

pub type TestDatabase = Database<char, char, TestCosts>;
/// Ids with distances, sorted as an answer is.
pub type Rows<C = f64> = Vec<(usize, C)>;

pub fn chain(labels: &str) -> TestGraph {
    Graph::undirected_from(labels.chars(), (1..labels.len()).map(|i| (i - 1, i, '-'))).unwrap()
}

/// A random tree with two more edges.
pub fn molecule(rng: &mut fastrand::Rng, size: usize) -> TestGraph {
    let mut ends: Vec<_> = (1..size)
        .map(|to| (rng.usize(to.saturating_sub(3)..to), to))
        .collect();
    ends.extend([(0, size - 1), (1, size / 2 + 1)]);
    ends.sort_unstable();
    ends.dedup();
    let labels: Vec<_> = (0..size)
        .map(|_| ['C', 'C', 'C', 'N', 'O'][rng.usize(..5)])
        .collect();
    let edges = ends
        .into_iter()
        .map(|(from, to)| (from, to, ['-', '-', '='][rng.usize(..3)]));
    Graph::undirected_from(labels, edges).unwrap()
}

pub fn molecules(
    seed: u64,
    count: usize,
    sizes: std::ops::RangeInclusive<usize>,
) -> Vec<TestGraph> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut draw = || {
        let size = rng.usize(sizes.clone());
        molecule(&mut rng, size)
    };
    (0..count).map(|_| draw()).collect()
}

/// Every backend, and stages of every kind.
pub fn builders() -> [Builder; 4] {
    [
        Database::builder(),
        Database::builder()
            .embedding(Clb)
            .without_sketch()
            .index(CoverTree::default()),
        Database::builder()
            .index(VpTree::default())
            .filter(Slf)
            .filter(Branch)
            .upper_bound(Branch),
        Database::builder()
            .embedding(Llb)
            .sketch(Clb)
            .index(LinearScan::default())
            .upper_bound(Beam::new(2)),
    ]
}

pub fn databases(case: &SearchCase) -> impl Iterator<Item = TestDatabase> {
    builders().into_iter().map(|builder| {
        builder
            .costs(case.costs.clone())
            .build(&case.graphs)
            .unwrap()
    })
}

pub fn rows<C: Copy>(hits: &[Hit<C>]) -> Rows<C> {
    hits.iter()
        .map(|hit| (hit.id.index(), hit.distance))
        .collect()
}

pub fn sorted<C: PartialOrd + Copy>(rows: impl IntoIterator<Item = (usize, C)>) -> Rows<C> {
    let mut rows: Vec<_> = rows.into_iter().collect();
    rows.sort_by(|a, b| (a.1, a.0).partial_cmp(&(b.1, b.0)).unwrap());
    rows
}

pub fn brute_force<C: EditCosts<char, char>>(
    query: &TestGraph,
    graphs: &[TestGraph],
    costs: &C,
) -> Rows<C::Cost> {
    sorted(
        graphs
            .iter()
            .map(|graph| oracle::distance(query, graph, costs))
            .enumerate(),
    )
}

/// Every graph's reported distance, checked by brute force. Costs that are no decimals are summed
/// in another order there, so radii and ties must be judged on these.
pub fn reported(db: &TestDatabase, query: &TestGraph) -> Rows {
    let all = rows(&db.range(query, f64::INFINITY).unwrap());
    assert_eq!(all.len(), db.len());
    assert_eq!(all, sorted(all.iter().copied()));
    for &(id, distance) in &all {
        let expected = oracle::distance(query, &db.graph(GraphId::new(id)).unwrap(), db.costs());
        assert!(
            db.costs().agree(distance, expected),
            "graph {id}: {distance}, not {expected}"
        );
    }
    all
}

pub fn within<C: PartialOrd + Copy>(all: &[(usize, C)], radius: C) -> Rows<C> {
    all.iter().copied().filter(|row| row.1 <= radius).collect()
}

pub fn nearest<C: PartialOrd + Copy>(all: &[(usize, C)], k: usize) -> Rows<C> {
    all[..k.min(all.len())]
        .last()
        .map_or_else(Vec::new, |last| within(all, last.1))
}
