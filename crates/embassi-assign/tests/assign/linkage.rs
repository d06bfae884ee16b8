use embassi_assign::{Dendrogram, Error, NodeId};
use fastrand::Rng;

fn pairs(items: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..items).flat_map(move |a| (a + 1..items).map(move |b| (a, b)))
}

#[test]
fn merges_agree_with_kodama() {
    let mut rng = Rng::with_seed(3);
    for case in 0..400 {
        let items = 1 + case % 25;
        let matrix: Vec<f64> = (0..items * items).map(|_| rng.f64()).collect();
        let mut condensed: Vec<_> = pairs(items).map(|(a, b)| matrix[a * items + b]).collect();
        let theirs = kodama::linkage(&mut condensed, items, kodama::Method::Single);
        let theirs = theirs
            .steps()
            .iter()
            .map(|s| ([s.cluster1, s.cluster2], s.dissimilarity));
        let ours = Dendrogram::single_linkage(items, |a, b| matrix[a * items + b]).unwrap();
        let ours = ours
            .merges()
            .iter()
            .map(|merge| (merge.clusters, merge.height));
        assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>());
    }
}

#[test]
fn the_tree_is_the_subdominant_ultrametric() {
    let mut rng = Rng::with_seed(4);
    for case in 0..1000 {
        let (items, height) = (case % 10, rng.u32(0..14));
        let matrix: Vec<u32> = (0..items * items).map(|_| rng.u32(0..12)).collect();
        let cost = |a: usize, b: usize| matrix[a.min(b) * items + a.max(b)];
        let tree = Dendrogram::single_linkage(items, cost)
            .unwrap()
            .tree(height)
            .unwrap();

        // The least, over all paths, of the longest step.
        let mut minimax: Vec<Vec<_>> = (0..items)
            .map(|a| (0..items).map(|b| cost(a, b)).collect())
            .collect();
        for via in 0..items {
            for (a, b) in pairs(items) {
                minimax[a][b] = minimax[a][b].min(minimax[a][via].max(minimax[via][b]));
                minimax[b][a] = minimax[a][b];
            }
        }
        let again = Dendrogram::single_linkage(items, |a, b| tree.distance(a, b)).unwrap();
        let again = again.tree(height).unwrap();
        for (a, b) in pairs(items) {
            assert!(tree.distance(a, b) <= cost(a, b));
            assert_eq!(tree.distance(a, b), minimax[a][b].min(height));
            assert_eq!(again.distance(a, b), tree.distance(a, b));
        }
        for &leaf in tree.leaves() {
            assert_eq!(tree.tree().distance(leaf, NodeId::ROOT), height);
        }
    }
}

#[test]
fn bad_dissimilarities_are_named() {
    let cost = |a, b| if (a, b) == (1, 2) { f64::NAN } else { 1.0 };
    assert!(matches!(
        Dendrogram::single_linkage(3, cost),
        Err(Error::InvalidDissimilarity { items: [1, 2], .. })
    ));
    let two = Dendrogram::single_linkage(2, cost).unwrap();
    assert_eq!(two.tree(-1.0), Err(Error::InvalidWeight));
}
