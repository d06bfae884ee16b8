use embassi_assign::{Error, NodeId, Tree, TreeEmbedder, l1_distance};
use fastrand::Rng;

use crate::reference_optimum;

fn random_tree(rng: &mut Rng, size: usize) -> (Tree<u64>, Vec<NodeId>) {
    let mut tree = Tree::new();
    let mut nodes = vec![NodeId::ROOT];
    let reach = rng.usize(1..=size.max(1));
    for _ in 0..size {
        let parent = nodes[rng.usize(nodes.len().saturating_sub(reach)..nodes.len())];
        nodes.push(tree.add_child(parent, rng.u64(0..6)).unwrap());
    }
    (tree, nodes)
}

fn points(rng: &mut Rng, nodes: &[NodeId], most: usize) -> Vec<NodeId> {
    let count = rng.usize(0..=most);
    (0..count)
        .map(|_| nodes[rng.usize(..nodes.len())])
        .collect()
}

fn masses(points: &[NodeId]) -> impl Iterator<Item = (NodeId, u64)> {
    points.iter().map(|&node| (node, 1))
}

#[test]
fn embeddings_and_assignment_cost_the_optimum() {
    let mut rng = Rng::with_seed(1);
    let mut embedder = TreeEmbedder::new();
    for case in 0..3000 {
        let (tree, nodes) = random_tree(&mut rng, case % 15);
        let (a, b) = (points(&mut rng, &nodes, 9), points(&mut rng, &nodes, 9));
        let at = |points: &[NodeId], i: usize| points.get(i).copied().unwrap_or(NodeId::ROOT);
        let optimum = reference_optimum(a.len().max(b.len()), |i, k| {
            tree.distance(at(&a, i), at(&b, k)) as i64
        }) as u64;

        let dense = [&a, &b].map(|points| tree.embed(masses(points)));
        assert_eq!(l1_distance(&dense[0], &dense[1]), optimum);
        let sparse = [&a, &b].map(|points| embedder.embed(&tree, masses(points)));
        assert_eq!(sparse[0].l1_distance(&sparse[1]), optimum);

        let assignment = tree.assign(&a, &b);
        assert_eq!(assignment.cost(), optimum);
        let mut left = [&a, &b].map(|side| side.iter().copied().map(Some).collect::<Vec<_>>());
        let mut take = |side: usize, at: usize| left[side][at].take().expect("assigned twice");
        let pairs = assignment.pairs();
        let mut paid: u64 = pairs
            .map(|(i, k)| tree.distance(take(0, i), take(1, k)))
            .sum();
        let left_over: Vec<_> = left.into_iter().flatten().flatten().collect();
        assert_eq!(left_over.len(), a.len().abs_diff(b.len()));
        for node in left_over {
            paid += tree.distance(node, NodeId::ROOT);
        }
        assert_eq!(paid, optimum);
    }
}

#[test]
fn large_sparse_embeddings_equal_dense_ones() {
    let mut rng = Rng::with_seed(2);
    let (tree, nodes) = random_tree(&mut rng, 70_000);
    let set: Vec<_> = nodes.iter().copied().step_by(37).collect();
    let dense = tree.nodes().zip(tree.embed(masses(&set)));
    let non_zero: Vec<_> = dense.filter(|entry| entry.1 != 0).collect();
    assert_eq!(
        TreeEmbedder::new().embed(&tree, masses(&set)).entries(),
        non_zero
    );
}

#[test]
#[allow(clippy::many_single_char_names)] // The names in its figure.
fn the_papers_example_costs_seven() {
    let mut tree = Tree::new();
    let v = NodeId::ROOT;
    let [u, w, x] = [(); 3].map(|()| tree.add_child(v, 1).unwrap());
    let [s, t] = [(); 2].map(|()| tree.add_child(u, 1).unwrap());
    let (a, b) = ([t, t, w, w, w], [s, s, t, w, x]);
    let (phi_a, phi_b) = (tree.embed(masses(&a)), tree.embed(masses(&b)));
    assert_eq!([s, t, u, w, x].map(|n| phi_a[n.index()]), [0, 2, 2, 3, 0]);
    assert_eq!([s, t, u, w, x].map(|n| phi_b[n.index()]), [2, 1, 3, 1, 1]);
    assert_eq!(l1_distance(&phi_a, &phi_b), 7);
    assert_eq!(tree.assign(&a, &b).cost(), 7);
}

#[test]
fn a_long_path_needs_no_stack() {
    let mut tree = Tree::new();
    let end = (0..500_000).fold(NodeId::ROOT, |node, _| tree.add_child(node, 1).unwrap());
    assert_eq!(tree.assign(&[end], &[]).cost(), 500_000_u64);
    assert_eq!(
        TreeEmbedder::new().embed(&tree, [(end, 1)]).entries().len(),
        500_000
    );
}

#[test]
fn bad_edges_are_refused() {
    let mut tree = Tree::new();
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(
            tree.add_child(NodeId::ROOT, weight),
            Err(Error::InvalidWeight)
        );
    }
    let foreign = Tree::new().add_child(NodeId::ROOT, 0.0).unwrap();
    assert_eq!(tree.add_child(foreign, 1.0), Err(Error::UnknownNode));
}
