//! Random graphs and costs that make the solver branch.

use embassi_core::{Costs, Graph, Table, Uniform};
use fastrand::Rng;

pub type Labelled = Graph<u8, u8>;
pub type TableCosts = Costs<Table<u8, u64>, Table<u8, u64>>;

/// A tree with a few rings, a tree with hubs, or a cycle of equal parts; with few labels.
pub fn graph(rng: &mut Rng, size: usize, directed: bool) -> Labelled {
    let (kind, labels) = (rng.u8(..3), rng.u8(1..=3));
    let part = if kind == 2 {
        rng.usize(1..=4).min(size)
    } else {
        size
    };
    let vertices: Vec<u8> = (0..part).map(|_| rng.u8(..labels)).collect();
    let parent = |rng: &mut Rng, child: usize| {
        if kind == 1 {
            rng.usize(..child.min(3))
        } else {
            child - 1 - rng.usize(..child.min(3))
        }
    };
    let tree: Vec<_> = (1..part)
        .map(|child| (parent(rng, child), child, rng.u8(..labels.min(2))))
        .collect();
    let parts = size / part;
    let mut edges = Vec::new();
    for start in (0..parts).map(|copy| copy * part) {
        edges.extend(
            tree.iter()
                .map(|&(from, to, label)| (start + from, start + to, label)),
        );
        if parts > 2 {
            edges.push((start, (start + part) % (parts * part), 0));
        }
    }
    for _ in 0..if kind == 2 {
        rng.usize(..2)
    } else {
        1 + size / 6
    } {
        let (from, to) = (rng.usize(..parts * part), rng.usize(..parts * part));
        if !edges
            .iter()
            .any(|&(a, b, _)| (a, b) == (from, to) || !directed && (b, a) == (from, to))
        {
            edges.push((from, to, 0));
        }
    }
    build(directed, vertices.repeat(parts), edges)
}

pub fn build(directed: bool, vertices: Vec<u8>, edges: Vec<(usize, usize, u8)>) -> Labelled {
    if directed {
        Graph::directed_from(vertices, edges)
    } else {
        Graph::undirected_from(vertices, edges)
    }
    .unwrap()
}

/// The graph with its vertices in another order, less its first `dropped` edges in that order.
pub fn shuffled(rng: &mut Rng, graph: &Labelled, dropped: usize) -> Labelled {
    let mut places: Vec<usize> = (0..graph.vertex_count()).collect();
    rng.shuffle(&mut places);
    let mut vertices = vec![0; places.len()];
    for (&place, &label) in places.iter().zip(graph.vertex_labels()) {
        vertices[place] = label;
    }
    let edges = graph.edges().iter().map(|edge| {
        (
            places[edge.from.index()],
            places[edge.to.index()],
            edge.label,
        )
    });
    let mut edges: Vec<_> = edges.collect();
    edges.sort_unstable();
    build(graph.is_directed(), vertices, edges.split_off(dropped))
}

/// Costs that need 16-bit, 32-bit or 64-bit lanes. Some relabellings cost more than they save.
pub fn costs(rng: &mut Rng) -> TableCosts {
    let unit = [1, 1, 10_000, 1 << 36][rng.usize(..4)];
    let mut side = || {
        let mut table = Table::new(Uniform::new(unit, unit));
        if rng.bool() {
            for label in 0..3 {
                table = table
                    .with_insert(label, rng.u64(..=3 * unit))
                    .with_delete(label, rng.u64(..=3 * unit));
                table = table.with_relabel(label, rng.u8(..3), rng.u64(..=7 * unit));
            }
        }
        table
    };
    Costs::new(side(), side())
}
