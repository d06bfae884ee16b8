//! What is promised of float costs.

use embassi::{Cost, Costs, Database, FnCosts, Graph, Limits, Table, Uniform};

use crate::support::{builders, nearest, rows};

fn dots(labels: [usize; 2]) -> Graph<usize> {
    Graph::undirected_from(labels, []).unwrap()
}

/// A distance must not depend on labels that its two graphs do not have, so this searches at exactly
/// each graph's own distance. Relabelling costs `prices[from + to]`.
fn every_graph_lies_on_its_own_radius<C: Cost>(prices: [C; 9], dear: C) {
    let relabel = |from: &usize, to: &usize| prices[from + to];
    let costs = Costs::new(
        FnCosts::new(|_| dear, |_| dear, relabel),
        Uniform::new(dear, dear),
    );
    let graphs: Vec<_> = (0..5)
        .flat_map(|one| (0..=one).map(move |other| dots([one, other])))
        .collect();
    let db = Database::builder().costs(costs).build(&graphs).unwrap();
    for query in &graphs {
        for (position, graph) in graphs.iter().enumerate() {
            let distance = embassi::distance(query, graph, &costs).unwrap();
            let hits = db.range(query, distance).unwrap();
            let hit = hits.iter().find(|hit| hit.id.index() == position);
            assert_eq!(
                hit.map(|hit| hit.distance),
                Some(distance),
                "{query:?} to {graph:?}"
            );
        }
    }
}

#[test]
fn decimals_beside_a_root() {
    every_graph_lies_on_its_own_radius([0.1, 0.2, 0.7, 0.1, 1.1, 0.6, 0.35, 2f64.sqrt(), 0.2], 3.0);
}

#[test]
fn single_precision_costs_of_different_lengths() {
    let prices = [
        0.1,
        1.0 / 3.0,
        0.7,
        2f32.sqrt(),
        0.012_345_678,
        0.6,
        1e-11,
        1.25,
        0.9,
    ];
    every_graph_lies_on_its_own_radius(prices, 3.0);
}

#[test]
fn thirds_add_up_exactly() {
    let costs = Costs::new(Uniform::new(1.0 / 3.0, 1.0), Uniform::new(1.0, 1.0));
    let db = Database::builder()
        .costs(costs)
        .build([Graph::<u8>::undirected_from([0; 6], []).unwrap()])
        .unwrap();
    assert_eq!(db.range(&Graph::undirected(), 2.0).unwrap().len(), 1);
}

#[test]
fn costs_too_small_to_scale_are_refused() {
    let costs = Costs::new(Uniform::new(1e-305, 1e-305), Uniform::new(1e-305, 1e-305));
    let outcome = embassi::distance(&dots([0, 1]), &dots([1, 0]), &costs);
    assert!(matches!(outcome, Err(embassi::Error::CostOverflow { .. })));
}

/// The distances between points on a diagonal, under each choice of stages. Many edit paths are
/// equally cheap there, and each sums other square roots.
fn on_a_diagonal(price: fn(f64) -> f64) -> [Vec<f64>; 4] {
    let relabel = move |a: &usize, b: &usize| {
        let side = a.abs_diff(*b) as f64;
        price((2.0 * side * side).sqrt())
    };
    let costs = Costs::new(
        FnCosts::new(|_| 30.0, |_| 30.0, relabel),
        Uniform::new(1.0, 0.0),
    );
    let mut rng = fastrand::Rng::with_seed(0);
    let mut points =
        || Graph::<usize>::undirected_from([(); 4].map(|()| rng.usize(..20)), []).unwrap();
    let graphs = [(); 25].map(|()| points());
    builders().map(|builder| {
        let db = builder.costs(costs).build(&graphs).unwrap();
        let distances = graphs.iter().flat_map(|query| {
            let mut all = rows(&db.nearest(query, graphs.len()).unwrap());
            all.sort_by_key(|row| row.0);
            all.into_iter().map(|row| row.1)
        });
        distances.collect()
    })
}

#[test]
fn stages_change_at_most_the_last_bits_of_a_sum_of_roots() {
    let [first, others @ ..] = on_a_diagonal(|root| root);
    for other in others {
        assert!(first.iter().zip(other).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}

#[test]
fn stages_change_nothing_once_roots_are_rounded_to_nine_places() {
    let [first, others @ ..] = on_a_diagonal(|root| (root * 1e9).round() / 1e9);
    assert!(others.iter().all(|other| *other == first));
}

/// Millions of ticks round to the k-th distance here, and a graph among them could tie with it.
#[test]
fn nearest_crosses_the_width_of_a_narrow_float_in_a_few_steps() {
    let (cheap, dear) = (2f32.sqrt(), 16_777_216.0);
    let costs = Costs::new(
        Table::new(Uniform::new(dear, dear)).with_relabel('A', 'B', cheap),
        Uniform::asymmetric(cheap, dear, cheap),
    );
    let graph = |labels: &str, arcs: &[(usize, usize)]| {
        Graph::directed_from(
            labels.chars(),
            arcs.iter().map(|&(from, to)| (from, to, ())),
        )
        .unwrap()
    };
    let query = graph("CCD", &[(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]);
    let graphs = [
        graph("DC", &[(0, 1), (1, 0)]),
        graph("DB", &[(0, 1), (1, 0)]),
        graph("CDC", &[(1, 0), (1, 2), (0, 2), (2, 0)]),
    ];
    let db = Database::builder().costs(costs).build(graphs).unwrap();
    let all = rows(&db.range(&query, f32::INFINITY).unwrap());
    let search = db.search().limits(Limits::none().with_steps(10_000));
    for k in 1..=3 {
        let hits = search.nearest(&query, k).unwrap().complete();
        assert_eq!(hits.map(|hits| rows(&hits)), Some(nearest(&all, k)));
    }
}
