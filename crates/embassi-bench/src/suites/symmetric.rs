//! Graphs with huge automorphism groups, against shuffled and slightly edited copies.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::bench::Bench;
use crate::synthetic::Graph;
use crate::units::time;

/// Each is a product of two near factors, so that grids are about square.
const ORDERS: [usize; 5] = [30, 42, 64, 81, 100];
const MOST_EDITS: usize = 3;
const COPIES: usize = 4;

/// Whether the vertices `u < v` of a graph with `n` vertices are adjacent.
type Adjacency = fn(u: usize, v: usize, n: usize) -> bool;

const FAMILIES: [(&str, Adjacency); 6] = [
    ("star", |u, _, _| u == 0),
    ("clique", |_, _, _| true),
    ("cycle", |u, v, n| v - u == 1 || v - u == n - 1),
    ("grid", |u, v, n| {
        (v - u == 1 && v % n.isqrt() > 0) || v - u == n.isqrt()
    }),
    ("bipartite", |u, v, n| u < n / 2 && v >= n / 2),
    ("isolated", |_, _, _| false),
];

pub fn run(bench: &Bench) {
    let columns = [
        "Pairs",
        "Proven in 1 s",
        "Median",
        "Slowest",
        "Slowest pair",
    ];
    let title = "Symmetric graphs of 30 to 100 vertices, 0 to 3 edits apart, stopped at 2 s a pair";
    let mut table = bench.report.table(title, &columns);
    for (name, adjacent) in FAMILIES {
        table.row(name, || family(bench, name, adjacent));
    }
}

fn family(bench: &Bench, name: &str, adjacent: Adjacency) -> Result<Vec<String>> {
    let mut rng = Rng::with_seed(1);
    let (mut originals, mut copies, mut edit_counts) = (String::new(), String::new(), Vec::new());
    for order in ORDERS {
        for edits in (0..=MOST_EDITS).flat_map(|edits| [edits; COPIES]) {
            let title = format!("{order}v-{edits}e-{}", edit_counts.len());
            let mut graph = Graph::new(order, |u, v| adjacent(u, v, order));
            graph.write_shuffled(&title, &mut rng, &mut originals)?;
            (0..edits).for_each(|_| graph.edit(&mut rng));
            graph.write_shuffled(&title, &mut rng, &mut copies)?;
            edit_counts.push(edits);
        }
    }
    let a = bench.data.write(&format!("{name}.a.txt"), &originals)?;
    let b = bench.data.write(&format!("{name}.b.txt"), &copies)?;
    let run = bench.typical(|| {
        let run = bench
            .embassi("ged", &[&a, &b])
            .flag("--paired")
            .option("--time-limit", "2")
            .measure()?;
        ensure!(
            run.rows.len() == edit_counts.len(),
            "some pairs have no row"
        );
        for (row, &edits) in run.rows.iter().zip(&edit_counts) {
            ensure!(
                row.lower_bound <= edits as f64,
                "{row:?} is farther than its {edits} edits"
            );
            ensure!(
                edits != 1 || row.distance > 0.0,
                "{row:?} misses its one edit"
            );
        }
        Ok(run)
    })?;
    let slowest = run
        .rows
        .iter()
        .zip(&run.stats.per_query_seconds)
        .max_by(|a, b| a.1.total_cmp(b.1));
    Ok(vec![
        run.rows.len().to_string(),
        run.proven_within(1.0).to_string(),
        time(run.percentile(50)),
        time(run.percentile(100)),
        slowest
            .map(|(row, _)| row.query.clone())
            .unwrap_or_default(),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_families_have_the_right_edge_counts() {
        let sizes =
            FAMILIES.map(|(_, adjacent)| Graph::new(30, |u, v| adjacent(u, v, 30)).edges.len());
        assert_eq!(sizes, [29, 435, 30, 49, 225, 0]);
    }
}
