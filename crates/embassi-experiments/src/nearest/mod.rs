//! Q4: the candidates and the time of k-NN queries, each left out of the database.

mod report;

use std::time::{Duration, Instant};

use embassi::{
    AStar, Branch, Database, Goal, GraphId, LowerBound, Neighbor, PointId, Scratch, Ticks, Verifier,
};
use embassi_figures::{Figure, Marker, Style};
use embassi_io::Label;

use crate::dataset::{Dataset, one_thread, paper_stages};
use crate::{Effort, Result};

const QUERIES: usize = 10;
const LARGEST_K: usize = 5;
const LIMIT: Duration = Duration::from_millis(1500);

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
    let mut measured = Vec::new();
    for dataset in datasets {
        let paper = paper_stages().build(dataset.graphs())?;
        let queries = dataset.queries(QUERIES).into_iter();
        let runs = queries.map(|query| run_query(dataset, &paper, query, limit));
        measured.push((dataset.name, runs.collect::<Result<_>>()?));
    }
    Ok(report::report(&measured, limit))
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
