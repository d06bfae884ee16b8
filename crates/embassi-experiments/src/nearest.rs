//! Q4: the candidates and the time of k-NN queries, each left out of the database.

use std::time::{Duration, Instant};

use embassi::{
    AStar, Branch, Database, Goal, GraphId, LowerBound, Neighbor, PointId, Scratch, Ticks, Verifier,
};
use embassi_io::Label;

use crate::dataset::{Dataset, one_thread, paper_stages};
use crate::page::{Table, rounded};
use crate::plot::{Figure, Marker, Panel, Scale, Series, Style};
use crate::{Effort, Result};

const QUERIES: usize = 10;
const LARGEST_K: usize = 5;
const LIMIT: Duration = Duration::from_millis(1500);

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

#[derive(Clone, Copy)]
enum Configuration {
    Paper,
    Branch,
    Default,
}

const CONFIGURATIONS: [(Configuration, &str, Style); 3] = [
    (
        Configuration::Paper,
        "CLB, cover tree, multi-step",
        Style::new(0, Marker::Triangle),
    ),
    (
        Configuration::Branch,
        "BranchLB, multi-step",
        Style::new(3, Marker::Diamond),
    ),
    (
        Configuration::Default,
        "default stages",
        Style::new(5, Marker::Square),
    ),
];

/// A query that finished.
struct Run {
    neighbors: Vec<(usize, u64)>,
    candidates: u64,
    time: Duration,
}

/// One query's runs, by k and configuration.
type Runs = Vec<[Option<Run>; CONFIGURATIONS.len()]>;

pub fn run(datasets: &[Dataset], effort: Effort) -> Result<(String, Figure)> {
    let limit = effort.time(LIMIT);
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
    for dataset in datasets {
        let paper = paper_stages().build(dataset.graphs())?;
        let queries = dataset.queries(QUERIES);
        let runs = queries
            .iter()
            .map(|&query| run_query(dataset, &paper, query, limit))
            .collect::<Result<Vec<_>>>()?;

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
            .map(|count| format!("{count} of {}", queries.len()));
        finished.push([dataset.name.to_owned()].into_iter().chain(counts));
        if !complete.is_empty() {
            report(dataset.name, &complete, &mut table, &mut figure);
        }
    }
    Ok((
        format!(
            "Mean candidates / milliseconds a query:\n\n{table}\nQueries that finished within {limit:?} for every k:\n\n{finished}"
        ),
        figure,
    ))
}

fn report(name: &'static str, runs: &[&Runs], table: &mut Table, figure: &mut Figure) {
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

fn run_query(
    dataset: &Dataset,
    paper: &Database<Label>,
    query: GraphId,
    limit: Duration,
) -> Result<Runs> {
    let (graph, limits) = (dataset.graph(query), one_thread().with_timeout(limit));
    let mut all = Runs::new();
    for k in 1..=LARGEST_K {
        let mut runs = [const { None }; CONFIGURATIONS.len()];
        for (at, (configuration, ..)) in CONFIGURATIONS.into_iter().enumerate() {
            // A larger k is no easier.
            if all.last().is_some_and(|smaller| smaller[at].is_none()) {
                continue;
            }
            let start = Instant::now();
            let outcome = match configuration {
                Configuration::Paper => paper
                    .search()
                    .limits(limits.clone())
                    .skip(query)
                    .multi_step_nearest(&graph, k)?,
                Configuration::Default => dataset
                    .database
                    .search()
                    .limits(limits.clone())
                    .skip(query)
                    .nearest(&graph, k)?,
                Configuration::Branch => {
                    runs[at] = ranked_by_branch(dataset, query, k, limit)?;
                    continue;
                }
            };
            runs[at] = outcome.complete().map(|hits| Run {
                time: start.elapsed(),
                neighbors: hits
                    .iter()
                    .map(|hit| (hit.id.index(), hit.distance.into()))
                    .collect(),
                candidates: hits.stats().verified(),
            });
        }
        let answers: Vec<_> = runs.iter().flatten().map(|run| &run.neighbors).collect();
        if answers.windows(2).any(|two| two[0] != two[1]) {
            return Err(format!(
                "{}: the configurations disagree on the {k} nearest to graph {query}",
                dataset.name
            )
            .into());
        }
        all.push(runs);
    }
    Ok(all)
}

/// The multi-step search with no index: every graph is ranked by its Branch bound.
fn ranked_by_branch(
    dataset: &Dataset,
    query: GraphId,
    k: usize,
    limit: Duration,
) -> Result<Option<Run>> {
    let others: Vec<_> = dataset.database.ids().filter(|&id| id != query).collect();
    let problems = others
        .iter()
        .map(|&id| dataset.problem(query, id))
        .collect::<Result<Vec<_>>>()?;
    let (start, budget, mut scratch) = (
        Instant::now(),
        one_thread().with_timeout(limit).start(),
        Scratch::new(),
    );

    let bounds = problems
        .iter()
        .map(|problem| Branch.lower_bound(&problem.pair(), &mut scratch).get());
    let mut ranking: Vec<_> = (0..)
        .zip(bounds)
        .map(|(at, bound)| Neighbor::new(PointId::new(at), bound))
        .collect();
    ranking.sort_unstable();

    let (mut candidates, mut finished) = (0, true);
    let nearest = embassi_index::multi_step_nearest(ranking, k, |candidate, cutoff| {
        let goal = Goal::distance_within(cutoff.map_or(Ticks::MAX, Ticks::new))
            .with_lower_bound(Ticks::new(candidate.distance));
        let pair = problems[candidate.id.index()].pair();
        let bracket = finished
            .then(|| {
                AStar::default()
                    .verify(&pair, goal, &budget, &mut scratch)
                    .ok()
            })
            .flatten();
        finished = bracket
            .as_ref()
            .is_some_and(|bracket| goal.is_settled_by(bracket));
        candidates += 1;
        bracket?.exact().map(Ticks::get)
    });
    let neighbors = nearest
        .iter()
        .map(|neighbor| (others[neighbor.id.index()].index(), neighbor.distance))
        .collect();
    Ok(finished.then(|| Run {
        neighbors,
        candidates,
        time: start.elapsed(),
    }))
}
