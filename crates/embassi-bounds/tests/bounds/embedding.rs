use embassi_bounds::{Branch, DIMENSIONS, EmbeddedQuery, LabelledDegrees, Llb};
use embassi_core::{Costs, FnCosts, Graph, LowerBound, Scratch, Table, Ticks, Uniform};
use embassi_testkit::{Cases, CostKind, SearchCase, check_embedding, oracle};
use fastrand::Rng;

use crate::{Store, TREE_BOUNDS, path};

#[test]
fn embeddings_obey_the_law() {
    for embedding in TREE_BOUNDS {
        check_embedding(embedding, &Cases::new().with_count(300)).unwrap();
    }
}

/// The test kit's alphabets are too small to fold, or to fill the spare leaves. `Branch` stands in
/// for the distance: it is lower, but the same argument keeps an embedding below it.
#[test]
fn folded_vectors_of_large_alphabets_stay_below_branch() {
    let (mut rng, mut scratch) = (Rng::with_seed(3), Scratch::new());
    for (vertex_labels, edge_labels) in [(12, 9), (90, 2), (2000, 40), (3, 900)] {
        let mut graph = || {
            let size = rng.usize(1..16);
            let labels: Vec<_> = (0..size).map(|_| rng.u64(..vertex_labels)).collect();
            let edges = (1..size).map(|to| (rng.usize(..=to), to, rng.u64(..edge_labels)));
            Graph::undirected_from(labels, edges).unwrap()
        };
        let graphs: Vec<_> = (0..200).map(|_| graph()).collect();
        // Cheaper within groups of four, and now and then nearly free, one way only.
        let side = || {
            FnCosts::new(
                |to: &u64| 9 + to % 2,
                |from: &u64| 8 + from % 3,
                |from: &u64, to: &u64| match (from ^ to, (from * 31 + to) % 97) {
                    (0, _) => 0,
                    (_, 0) if from.is_multiple_of(16) => 1,
                    (1..4, noise) => 4 + noise % 2,
                    (_, noise) => 12 + noise % 9,
                },
            )
        };
        let costs = Costs::new(side(), side());
        let mut store = Store::new(&graphs[..150]);
        let embedders = TREE_BOUNDS.map(|embedding| store.fit(embedding, &costs));
        store.add(&graphs[150..195]);
        for query in graphs
            .iter()
            .step_by(33)
            .map(|graph| store.query(graph, &costs))
        {
            let pairs = store.graphs.iter().map(|graph| query.pair(graph).unwrap());
            let ceilings: Vec<_> = pairs
                .map(|pair| Branch.lower_bound(&pair, &mut scratch))
                .collect();
            for embedder in &embedders {
                let bounds = store.bounds(&**embedder, &query);
                assert!(
                    bounds
                        .iter()
                        .zip(&ceilings)
                        .all(|(bound, ceiling)| bound <= ceiling)
                );
                assert!(bounds.iter().any(|&bound| bound > Ticks::ZERO));
            }
        }
    }
}

#[test]
fn nothing_is_lost_while_the_features_fit() {
    let mut scratch = Scratch::new();
    let is_tight = |case: &SearchCase| {
        let mut store = Store::new(&case.graphs);
        store.add(std::slice::from_ref(&case.query));
        let query = store.query(&case.query, &case.costs);
        for embedding in TREE_BOUNDS {
            let bounds = store.bounds(&*store.fit(embedding, &case.costs), &query);
            for (bound, graph) in bounds.into_iter().zip(&store.graphs) {
                assert_eq!(
                    bound,
                    embedding.lower_bound(&query.pair(graph).unwrap(), &mut scratch),
                    "{embedding:?}"
                );
            }
        }
    };
    let cases = Cases::new().with_count(300).with_costs([CostKind::Unit]);
    cases
        .without_direction()
        .without_loops()
        .check(is_tight)
        .unwrap();
}

#[test]
fn decimal_and_clustered_costs_are_kept_exactly() {
    let atoms = Table::new(Uniform::new(2.75, 5.5)).with_pair("Cl", "Br", 0.55);
    let costs = Costs::new(atoms, Uniform::new(0.825, 0.825));
    let store = Store::new(&[path(["C", "Br"]), path(["C", "N"]), path(["C", "Cl", "C"])]);
    let query = store.query(&path(["C", "Cl"]), &costs);
    let bounds = store.bounds(&*store.fit(&LabelledDegrees, &costs), &query);
    let bounds: Vec<f64> = bounds
        .into_iter()
        .map(|bound| query.costs().scale().cost(bound))
        .collect();
    assert_eq!(bounds, [0.55, 5.5, 3.575]);
}

#[test]
fn a_free_change_to_the_only_target_label_proves_nothing() {
    let (query, target) = (path(["A", "B"]), path(["A", "A"]));
    let embedder = Store::new(std::slice::from_ref(&query)).fit(&Llb, &Costs::unit());
    let store = Store::new(&[target]);
    let query = store.query(&query, &Costs::new(Uniform::new(1, 0), Uniform::new(1, 1)));
    assert_eq!(store.bounds(&*embedder, &query), [Ticks::ZERO]);
}

#[test]
fn an_unseen_label_may_be_close_to_two_distant_ones() {
    let bridge = Table::new(Uniform::new(9, 9))
        .with_pair("X", "A", 1)
        .with_pair("X", "B", 1);
    let costs = Costs::new(bridge, Uniform::new(1, 1));
    let store = Store::new(&[path(["A"]), path(["B"]), path(["A", "B", "B", "B"])]);
    let embedder = store.fit(&LabelledDegrees, &costs);
    let bounds = store.bounds(&*embedder, &store.query(&path(["X"]), &costs));
    assert!(bounds[0].get() <= 1 && bounds[1].get() <= 1);
    assert!(bounds[2].get() > 20, "the sizes still count");
    // An unseen label that is close to nothing loses nothing.
    assert_eq!(
        store.bounds(&*embedder, &store.query(&path(["Y"]), &costs))[0],
        Ticks::new(9)
    );
}

#[test]
fn a_huge_alphabet_still_filters_by_label() {
    let graphs: Vec<_> = (0..5000)
        .map(|graph| path(4 * graph..4 * graph + 4))
        .collect();
    let store = Store::new(&graphs);
    let embedder = store.fit(&Llb, &Costs::unit());
    let bounds = store.bounds(&*embedder, &store.query(&graphs[4000], &Costs::unit()));
    assert_eq!(bounds[4000], Ticks::ZERO);
    assert!(bounds.iter().all(|bound| bound.get() <= 4));
    assert!(bounds.iter().filter(|bound| bound.get() <= 1).count() < 1000);
}

#[test]
fn continuous_labels_still_filter_by_size() {
    let mut rng = Rng::with_seed(1);
    let mut graph = |size: usize| path((0..size).map(|_| [rng.u32(..1000), rng.u32(..1000)]));
    let apart = |a: &[u32; 2], b: &[u32; 2]| {
        f64::from(a[0].abs_diff(b[0])).hypot(a[1].abs_diff(b[1]).into())
    };
    let costs = Costs::new(
        FnCosts::new(|_: &_| 300.0, |_: &_| 300.0, apart),
        Uniform::new(100.0, 100.0),
    );
    for count in [20, 1000] {
        let (graphs, source): (Vec<_>, _) =
            ((0..count).map(|i| graph(1 + i % 5)).collect(), graph(2));
        let store = Store::new(&graphs);
        let query = store.query(&source, &costs);
        let bounds = store.bounds(&*store.fit(&LabelledDegrees, &costs), &query);
        for (bound, graph) in bounds.into_iter().zip(&graphs) {
            let bound: f64 = query.costs().scale().cost(bound);
            assert!(bound <= oracle::distance(&source, graph, &costs));
            assert!(
                graph.vertex_count() < 5 || bound > 900.0,
                "{bound} of the 1200 that sizes prove"
            );
        }
    }
}

#[test]
fn counts_past_a_byte_still_tell_graphs_apart() {
    let sizes: Vec<_> = (0..1100).step_by(5).collect();
    let graphs: Vec<_> = sizes.iter().map(|&size| path(vec![(); size])).collect();
    let store = Store::new(&graphs);
    let query = store.query(&path([(); 900]), &Costs::unit());
    for (bound, size) in store
        .bounds(&*store.fit(&Llb, &Costs::unit()), &query)
        .into_iter()
        .zip(sizes)
    {
        let distance = size.abs_diff(900) as u64;
        assert!(bound.get() == distance || (bound.get() < distance && distance > 100));
    }
}

#[test]
fn the_radius_is_the_last_distance_within_a_bound() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let [cost, slack, ticks] = [(); 3].map(|()| Ticks::new(rng.u64(..) >> rng.u32(10..64)));
        let query = EmbeddedQuery::new([0; DIMENSIONS], cost, rng.u32(1..600)).with_slack(slack);
        let radius = query.radius(ticks);
        assert!(query.lower_bound(radius) <= ticks);
        assert!(radius == u32::MAX || query.lower_bound(radius + 1) > ticks);
    }
}
