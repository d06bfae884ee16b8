//! The named models and the myopic distance, against their definitions.

#![allow(clippy::float_cmp, reason = "quarters are exact")]

use embassi::{
    Branch, CommonBonds, Error, Graph, LowerBound, Matrix, Mces, Problem, Scratch, Subgraph,
    myopic_bound, myopic_mces,
};

use crate::support::{chain, molecules};

type Molecule = Graph<char, &'static str>;

fn samples(count: usize, sizes: std::ops::RangeInclusive<usize>) -> Vec<Molecule> {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut bond = |_| ["1", "1", "ar", "2", "3"][rng.usize(..5)];
    let graphs = molecules(1, count, sizes).into_iter();
    graphs
        .map(|graph| graph.map_labels(|atom| atom, &mut bond))
        .collect()
}

fn weight(bond: &str) -> f64 {
    bond.parse().unwrap_or(1.5)
}

/// The most that any partial one-to-one map of `rows` items to `columns` earns.
fn best(rows: usize, columns: usize, earns: &dyn Fn(&[Option<usize>]) -> f64) -> f64 {
    fn extend(
        map: &[Option<usize>],
        size: [usize; 2],
        earns: &dyn Fn(&[Option<usize>]) -> f64,
    ) -> f64 {
        if map.len() == size[0] {
            return earns(map);
        }
        let free = (0..size[1]).map(Some).filter(|image| !map.contains(image));
        let next = |image| extend(&[map, &[image]].concat(), size, earns);
        free.chain([None]).map(next).fold(0.0, f64::max)
    }
    extend(&[], [rows, columns], earns)
}

fn assignment(rows: usize, columns: usize, profit: impl Fn(usize, usize) -> f64) -> f64 {
    let profits: Vec<Vec<_>> = (0..rows)
        .map(|row| (0..columns).map(|column| profit(row, column)).collect())
        .collect();
    best(rows, columns, &|map| {
        let earned = map
            .iter()
            .zip(&profits)
            .filter_map(|(image, row)| Some(row[(*image)?]));
        earned.sum()
    })
}

/// The bonds of an atom, with the atoms that they lead to.
fn bonds(graph: &Molecule, atom: usize) -> Vec<(usize, &'static str)> {
    let ends = graph.edges().iter().flat_map(|edge| {
        [(edge.from, edge.to), (edge.to, edge.from)]
            .map(|(near, far)| (near.index(), far.index(), edge.label))
    });
    ends.filter(|end| end.0 == atom)
        .map(|end| (end.1, end.2))
        .collect()
}

/// The heaviest common edge subgraph, where two bonds have `shared` in common.
fn common(a: &Molecule, b: &Molecule, shared: fn(&str, &str) -> f64) -> f64 {
    let (ours, theirs) = (a.vertex_labels(), b.vertex_labels());
    let around: Vec<_> = (0..theirs.len()).map(|atom| bonds(b, atom)).collect();
    best(ours.len(), theirs.len(), &|map| {
        let image = |atom: usize| map[atom].filter(|&image| ours[atom] == theirs[image]);
        let laid = a.edges().iter().filter_map(|edge| {
            let (from, to) = (image(edge.from.index())?, image(edge.to.index())?);
            let (_, bond) = around[from].iter().find(|(far, _)| *far == to)?;
            Some(shared(edge.label, bond))
        });
        laid.sum()
    })
}

fn total_weight(graphs: [&Molecule; 2]) -> f64 {
    let edges = graphs.iter().flat_map(|graph| graph.edges());
    edges.map(|edge| weight(edge.label)).sum()
}

fn lighter(one: &str, other: &str) -> f64 {
    weight(one).min(weight(other))
}

#[test]
fn the_mces_models_measure_common_edge_subgraphs() {
    for pair in samples(40, 3..=6).windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let weighted = total_weight([a, b]) - 2.0 * common(a, b, lighter);
        assert_eq!(embassi::distance(a, b, &Mces), Ok(weighted));
        let counted = common(a, b, |one, other| f64::from(one == other));
        let edges = (a.edges().len() + b.edges().len()) as f64;
        assert_eq!(
            embassi::distance(a, b, &CommonBonds),
            Ok(edges - 2.0 * counted)
        );
    }
}

#[test]
fn the_myopic_bound_follows_its_definition() {
    for pair in samples(60, 3..=6).windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let (ours, theirs) = (a.vertex_labels(), b.vertex_labels());
        let alike = |one: usize, other: usize| f64::from(ours[one] == theirs[other]);
        let saved = assignment(ours.len(), theirs.len(), |one, other| {
            let (from, to) = (bonds(a, one), bonds(b, other));
            let bond = |i: usize, k: usize| alike(from[i].0, to[k].0) * lighter(from[i].1, to[k].1);
            alike(one, other) * assignment(from.len(), to.len(), bond)
        });
        assert_eq!(myopic_bound(a, b), Ok(total_weight([a, b]) - saved));
    }
}

#[test]
fn the_myopic_bound_is_branch_at_any_size() {
    for pair in samples(200, 3..=70).windows(2) {
        let problem = Problem::new(&pair[0], &pair[1], &Mces).unwrap();
        let ticks = Branch.lower_bound(&problem.pair(), &mut Scratch::new());
        let rounding = problem.cost(ticks) - myopic_bound(&pair[0], &pair[1]).unwrap();
        assert!((0.0..problem.cost(embassi::Ticks::new(1))).contains(&rounding));
    }
}

#[test]
fn the_myopic_distance_is_exact_within_its_threshold() {
    let (graphs, threshold) = (samples(24, 4..=9), 11.0);
    let mut values = vec![0.0; 24 * 24];
    Matrix::new(&graphs, Mces)
        .myopic(threshold)
        .fill(&mut values)
        .unwrap();
    for (cell, &value) in values.iter().enumerate() {
        let (a, b) = (&graphs[cell / 24], &graphs[cell % 24]);
        let exact = embassi::distance(a, b, &Mces).unwrap();
        let beyond = myopic_bound(a, b).unwrap().max(threshold);
        assert_eq!(value, if exact <= threshold { exact } else { beyond });
        assert_eq!(myopic_mces(a, b, threshold), Ok(value));
    }
    let sides = [f64::lt, f64::eq, f64::gt];
    assert!(
        sides
            .iter()
            .all(|side| values.iter().any(|value| side(value, &threshold)))
    );
}

#[test]
fn an_unknown_bond_and_a_bad_threshold_are_refused() {
    let bond = |label| Graph::undirected_from(['C', 'C'], [(0, 1, label)]).unwrap();
    let unknown = myopic_mces(&bond("1"), &bond("single"), 10.0);
    assert!(matches!(unknown, Err(Error::InvalidCost { .. })));
    for threshold in [-1.0, f64::NAN] {
        assert_eq!(
            myopic_mces(&bond("1"), &bond("2"), threshold),
            Err(Error::InvalidRadius)
        );
    }
}

#[test]
fn a_subgraph_is_at_distance_zero_in_one_direction() {
    let distance = |a, b| embassi::distance(&chain(a), &chain(b), &Subgraph).unwrap();
    assert_eq!(
        [
            distance("OC", "CCOC"),
            distance("NC", "CCOC"),
            distance("CCOC", "OC")
        ],
        [0, 1, 4]
    );
}
