//! Graphs with parallel edges against brute force, which knows nothing of bundles.

use embassi::{
    BundleCosts, Costs, Database, Error, FnCosts, Graph, LabelCosts, Multigraph, Operation, Table,
    Uniform,
};
use fastrand::Rng;

type Plain = Graph<u8, u8>;
type Side = Table<u8, u32>;

const LABELS: u8 = 3;

fn graph(random: &mut Rng, directed: bool) -> Plain {
    let order = random.usize(0..=4);
    let vertices: Vec<_> = (0..order).map(|_| random.u8(0..2)).collect();
    let size = if order == 0 { 0 } else { random.usize(0..=6) };
    let edges = (0..size).map(|_| {
        (
            random.usize(0..order),
            random.usize(0..order.min(3)),
            random.u8(0..LABELS),
        )
    });
    if directed {
        Graph::directed_from(vertices, edges)
    } else {
        Graph::undirected_from(vertices, edges)
    }
    .unwrap()
}

/// Unit costs, or any: asymmetric, not metric, and not free for equal labels.
fn side(random: &mut Rng) -> Side {
    let mut table = Table::new(Uniform::new(1, 1));
    for from in 0..LABELS * u8::from(random.u8(0..3) > 0) {
        table = table
            .with_insert(from, random.u32(0..5))
            .with_delete(from, random.u32(0..5));
        for to in 0..LABELS {
            let cost = random.u32(0..9) * u32::from(from != to || random.u8(0..4) == 0);
            table = table.with_relabel(from, to, cost);
        }
    }
    table
}

/// The least cost over all partial one-to-one maps of `from` into `to`, given the cost of a pair,
/// if it may be mapped, and what each whole map adds.
fn cheapest(
    costs: &Side,
    [from, to]: [&[u8]; 2],
    map: &mut Vec<Option<usize>>,
    may_map: &dyn Fn(usize, usize) -> bool,
    surcharge: &dyn Fn(&[Option<usize>]) -> u32,
) -> u32 {
    let next = map.len();
    let unused: Vec<_> = (0..to.len())
        .filter(|&image| !map.contains(&Some(image)))
        .collect();
    let Some(label) = from.get(next) else {
        return unused
            .iter()
            .map(|&image| costs.insert(&to[image]))
            .sum::<u32>()
            + surcharge(map);
    };
    let images = unused.into_iter().filter(|&image| may_map(next, image));
    let total = |image: Option<usize>| {
        map.push(image);
        let rest = cheapest(costs, [from, to], map, may_map, surcharge);
        map.pop();
        rest + image.map_or(costs.delete(label), |image| {
            costs.relabel(label, &to[image])
        })
    };
    images.map(Some).chain([None]).map(total).min().unwrap()
}

fn brute_force(source: &Plain, target: &Plain, vertex: &Side, edge: &Side) -> u32 {
    let labels = |graph: &Plain| {
        graph
            .edges()
            .iter()
            .map(|edge| edge.label)
            .collect::<Vec<_>>()
    };
    let of_edges = |map: &[Option<usize>]| {
        let lies_on = |one: usize, other: usize| {
            let (one, other) = (source.edges()[one], target.edges()[other]);
            let images = [one.from, one.to].map(|end| map[end.index()]);
            let [from, to] = [other.from, other.to].map(|end| Some(end.index()));
            images == [from, to] || !source.is_directed() && images == [to, from]
        };
        cheapest(
            edge,
            [&labels(source), &labels(target)],
            &mut Vec::new(),
            &lies_on,
            &|_| 0,
        )
    };
    let vertices = [source.vertex_labels(), target.vertex_labels()];
    cheapest(vertex, vertices, &mut Vec::new(), &|_, _| true, &of_edges)
}

#[test]
fn distances_equal_brute_force_and_the_edits_make_the_target() {
    let mut random = Rng::with_seed(1);
    for case in 0..1500 {
        let directed = case % 2 == 0;
        let (source, target) = (graph(&mut random, directed), graph(&mut random, directed));
        let (vertex, edge) = (side(&mut random), side(&mut random));
        let expected = brute_force(&source, &target, &vertex, &edge);

        let costs = Costs::new(vertex, BundleCosts::new(edge));
        let [from, to] = [&source, &target].map(|graph| Multigraph::new(graph).unwrap());
        let path = embassi::edit_path(&from, &to, &costs).unwrap();
        let edits = costs.edge().edits(&from, &to, &path).unwrap();
        assert_eq!(path.cost(), expected, "case {case}");
        assert_eq!(
            edits.iter().map(|edit| edit.cost).sum::<u32>(),
            expected,
            "case {case}"
        );

        // The edges that no edit takes away, with those that the edits bring, are the target's.
        let key = |from, to, label: u8| {
            if directed || from <= to {
                (from, to, label)
            } else {
                (to, from, label)
            }
        };
        let edges = |graph: &Plain| {
            graph
                .edges()
                .iter()
                .map(|edge| key(edge.from, edge.to, edge.label))
                .collect::<Vec<_>>()
        };
        let (mut kept, mut made, mut wanted) = (edges(&source), Vec::new(), edges(&target));
        for edit in &edits {
            if let Operation::DeleteEdge { from, to }
            | Operation::RelabelEdge {
                source: (from, to), ..
            } = edit.operation
            {
                let gone = key(from, to, *edit.source_label.unwrap());
                kept.remove(kept.iter().position(|&edge| edge == gone).unwrap());
            }
            if let Operation::InsertEdge { from, to }
            | Operation::RelabelEdge {
                target: (from, to), ..
            } = edit.operation
            {
                made.push(key(from, to, *edit.target_label.unwrap()));
            }
        }
        let image = |vertex| {
            path.mapping()
                .iter()
                .find(|pair| pair.source == vertex)
                .unwrap()
                .target
        };
        made.extend(
            kept.into_iter()
                .map(|(from, to, label)| key(image(from), image(to), label)),
        );
        made.sort_unstable();
        wanted.sort_unstable();
        assert_eq!(made, wanted, "case {case}");
    }
}

#[test]
fn searches_equal_brute_force() {
    let mut random = Rng::with_seed(2);
    for case in 0..60 {
        let graphs: Vec<_> = (0..16).map(|_| graph(&mut random, case % 2 == 0)).collect();
        let (vertex, edge, radius) = (side(&mut random), side(&mut random), random.u32(2..12));
        let distances = graphs[1..]
            .iter()
            .map(|graph| brute_force(&graphs[0], graph, &vertex, &edge));
        let mut expected: Vec<_> = distances
            .zip(0..)
            .filter(|&(distance, _)| distance <= radius)
            .collect();
        expected.sort_unstable();

        let mut bundled = graphs.iter().map(|graph| Multigraph::new(graph).unwrap());
        let query = bundled.next().unwrap();
        let costs = Costs::new(vertex, BundleCosts::new(edge));
        let database = Database::builder().costs(costs).build(bundled).unwrap();
        let hits = database.range(&query, radius).unwrap();
        let found: Vec<_> = hits
            .iter()
            .map(|hit| (hit.distance, hit.id.index()))
            .collect();
        assert_eq!(found, expected, "case {case}");
    }
}

fn parallel(labels: &[u8]) -> Result<Multigraph<(), u8>, Error> {
    Multigraph::new(&Graph::undirected_from(
        [(), ()],
        labels.iter().map(|&label| (0, 1, label)),
    )?)
}

#[test]
fn decimals_add_up_exactly_and_a_bad_cost_in_a_bundle_is_refused() {
    let distance = |relabel: f64| {
        let edge = FnCosts::new(|_: &u8| 0.1, |_| 0.1, move |_, _| relabel);
        let costs = Costs::new(Uniform::new(1.0, 1.0), BundleCosts::new(edge));
        embassi::distance(&parallel(&[1])?, &parallel(&[1, 2, 3, 4])?, &costs)
    };
    assert_eq!(distance(0.0), Ok(0.3));
    assert!(matches!(distance(-1.0), Err(Error::InvalidCost { .. })));
    assert!(matches!(distance(1e300), Err(Error::InvalidCost { .. })));
    assert!(matches!(parallel(&[0; 4097]), Err(Error::TooLarge { .. })));
}

#[cfg(feature = "petgraph")]
#[test]
fn petgraph_keeps_its_ids_and_may_lose_its_direction() {
    let mut graph = petgraph::stable_graph::StableDiGraph::new();
    let [hole, p, q] = [(); 3].map(|()| graph.add_node(()));
    graph.remove_node(hole);
    graph.extend_with_edges([(p, q, 1), (q, p, 2), (p, q, 1)]);
    let costs = Costs::new(Uniform::new(1, 1), BundleCosts::new(Uniform::new(1, 1)));
    let (source, target) = (
        Multigraph::undirected(&graph).unwrap(),
        parallel(&[1, 1]).unwrap(),
    );
    let path = embassi::edit_path(&source, &target, &costs).unwrap();
    let edits = costs.edge().edits(&source, &target, &path).unwrap();
    let edits: Vec<_> = edits
        .iter()
        .map(|edit| (edit.operation, edit.source_label))
        .collect();
    assert_eq!(
        edits,
        [(Operation::DeleteEdge { from: p, to: q }, Some(&2))]
    );
}

#[cfg(feature = "serde")]
#[test]
fn bundles_of_unlabelled_edges_open_again() {
    type Unlabelled = Database<(), embassi::Bundle<()>, Costs<Uniform, BundleCosts<Uniform>>>;

    let graphs = [1, 3].map(|edges| {
        let graph = Graph::undirected_from([(), ()], vec![(0, 1, ()); edges]).unwrap();
        Multigraph::new(&graph).unwrap()
    });
    let costs = Costs::new(Uniform::new(1, 1), BundleCosts::new(Uniform::new(1, 1)));
    let built: Unlabelled = Database::builder().costs(costs).build(&graphs).unwrap();
    let opened = Unlabelled::from_bytes(&built.to_bytes().unwrap()).unwrap();
    assert_eq!(opened.edge_labels(), built.edge_labels());
    let hits = opened.nearest(&graphs[1], 2).unwrap();
    let found = hits.iter().map(|hit| (hit.id.index(), hit.distance));
    assert!(found.eq([(1, 0), (0, 2)]));
}
