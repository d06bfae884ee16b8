//! The tables and the plot of Q4.

use std::time::Duration;

use embassi_figures::{Figure, Panel, Scale, Series};

use super::{CONFIGURATIONS, LARGEST_K, Run, Runs};
use crate::page::{Table, rounded};

/// The paper's table for k = 1 to 5: the candidates and seconds with CLB, and then with Branch.
const PUBLISHED: [(&str, [[f64; 4]; LARGEST_K]); 3] = [
    (
        "ptc_fm",
        [
            [14.40, 0.24, 9.00, 1.42],
            [24.40, 0.42, 19.60, 1.34],
            [28.40, 0.43, 22.20, 1.16],
            [31.80, 1.06, 25.20, 1.40],
            [39.00, 1.19, 31.20, 1.24],
        ],
    ),
    (
        "mutag",
        [
            [6.80, 0.15, 6.80, 0.87],
            [9.80, 0.22, 9.80, 0.99],
            [14.00, 0.25, 14.00, 1.31],
            [14.00, 0.49, 14.00, 1.03],
            [15.80, 0.55, 15.80, 1.08],
        ],
    ),
    (
        "mcf7-balanced",
        [
            [659.67, 48.04, 434.33, 191.95],
            [1114.33, 152.43, 737.00, 244.42],
            [1610.00, 214.64, 1045.67, 410.11],
            [1968.33, 391.37, 1380.33, 577.75],
            [2401.00, 642.29, 1696.33, 678.06],
        ],
    ),
];

/// `measured` has each dataset's name, and the runs of each of its queries.
pub(super) fn report(measured: &[(&'static str, Vec<Runs>)], limit: Duration) -> (String, Figure) {
    let mut figure = Figure::new(
        "Candidates and time of k-NN queries for k = 1 to 5",
        CONFIGURATIONS.map(|(_, name, style)| (name, style)),
    );
    let mut table = Table::new([
        "Data",
        "k",
        "Paper: CLB",
        "Paper: BranchLB",
        "CLB",
        "BranchLB",
        "Default",
        "Neighbours",
    ]);
    let mut finished = Table::new([
        "Data",
        "Queries in the means",
        "Finished: CLB",
        "Finished: BranchLB",
        "Finished: default",
    ]);
    for (name, runs) in measured {
        // Means over different queries could not be compared, so all rest on those that always finished.
        let complete: Vec<_> = runs
            .iter()
            .filter(|runs| runs.iter().flatten().all(Option::is_some))
            .collect();
        let counts = (0..CONFIGURATIONS.len()).map(|at| {
            runs.iter()
                .filter(|runs| runs[LARGEST_K - 1][at].is_some())
                .count()
        });
        let counts = [complete.len()]
            .into_iter()
            .chain(counts)
            .map(|count| format!("{count} of {}", runs.len()));
        finished.push([(*name).to_owned()].into_iter().chain(counts));
        if !complete.is_empty() {
            add_means(name, &complete, &mut table, &mut figure);
        }
    }
    (
        format!(
            "Mean candidates / milliseconds a query:\n\n{table}\nQueries that finished within {limit:?} for every k:\n\n{finished}"
        ),
        figure,
    )
}

fn add_means(name: &'static str, runs: &[&Runs], table: &mut Table, figure: &mut Figure) {
    let mean = |k: usize, at: usize, value: fn(&Run) -> f64| {
        runs.iter()
            .flat_map(|runs| &runs[k - 1][at])
            .map(value)
            .sum::<f64>()
            / runs.len() as f64
    };
    let candidates: fn(&Run) -> f64 = |run| run.candidates as f64;
    let milliseconds: fn(&Run) -> f64 = |run| run.time.as_secs_f64() * 1e3;
    let cell =
        |candidates, milliseconds| format!("{} / {}", rounded(candidates), rounded(milliseconds));

    let published = PUBLISHED.iter().find(|published| published.0 == name);
    for k in 1..=LARGEST_K {
        let mut row = vec![name.to_owned(), k.to_string()];
        row.extend([0, 2].map(|at| {
            published.map_or("–".to_owned(), |(_, rows)| {
                cell(rows[k - 1][at], rows[k - 1][at + 1] * 1e3)
            })
        }));
        row.extend(
            (0..CONFIGURATIONS.len())
                .map(|at| cell(mean(k, at, candidates), mean(k, at, milliseconds))),
        );
        row.push(rounded(mean(k, 0, |run| run.neighbors.len() as f64)));
        table.push(row);
    }
    for (y, value) in [
        (("candidates a query", Scale::Linear), candidates),
        (("ms a query", Scale::Log), milliseconds),
    ] {
        let mut panel = Panel::new(name, ("k", Scale::Whole), y);
        for (at, (_, _, style)) in CONFIGURATIONS.into_iter().enumerate() {
            panel.series.push(Series::line(
                style,
                (1..=LARGEST_K).map(|k| (k as f64, mean(k, at, value))),
            ));
        }
        figure.panels.push(panel);
    }
}
