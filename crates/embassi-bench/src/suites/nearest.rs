//! Nearest-neighbour searches.

use anyhow::{Context, Result, ensure};

use crate::bench::Bench;
use crate::data::{self, Dataset};
use crate::rows::{self, Row};
use crate::run::Run;
use crate::units::time;

const K: usize = 5;
const LIMIT_SECONDS: f64 = 2.0;

pub fn run(bench: &Bench) {
    let columns = [
        "Queries",
        "Done in 2 s",
        "Median",
        "95th percentile",
        "Slowest",
    ];
    let mut table = bench
        .report
        .table("Five nearest neighbours, stopped at 2 s a query", &columns);
    for set in [
        Dataset::MUTAG,
        Dataset::PTC_FM,
        Dataset::NCI1,
        Dataset::AIDS,
    ] {
        table.row(set.name, || {
            let run = bench.typical(|| search(bench, set))?;
            let seconds = &run.stats.per_query_seconds;
            let done = seconds
                .iter()
                .filter(|&&seconds| seconds < LIMIT_SECONDS)
                .count();
            let mut cells = vec![seconds.len().to_string(), done.to_string()];
            cells.extend([50, 95, 100].map(|percent| match run.percentile(percent) {
                LIMIT_SECONDS.. => format!("> {LIMIT_SECONDS} s"),
                seconds => time(seconds),
            }));
            Ok(cells)
        });
    }
}

fn search(bench: &Bench, set: Dataset) -> Result<Run> {
    let queries = bench.data.queries(set);
    let call = bench
        .embassi("knn", &[&bench.data.graphs(set), &queries])
        .option("-k", K.to_string());
    let run = call
        .option("--time-limit", LIMIT_SECONDS.to_string())
        .measure()?;

    let (queries, known) = (data::split_gspan(&queries)?, bench.data.answers(set)?);
    ensure!(
        queries.len() == run.stats.per_query_seconds.len(),
        "not every query was timed"
    );
    for (query, &seconds) in queries.iter().zip(&run.stats.per_query_seconds) {
        let name = query.name.as_str();
        let own = |rows: &[Row]| -> Vec<_> {
            rows.iter()
                .filter(|row| row.query == name)
                .cloned()
                .collect()
        };
        if seconds < LIMIT_SECONDS {
            rows::check_nearest(&own(&run.rows), &own(&known), K)
                .with_context(|| format!("query {name}"))?;
        }
    }
    Ok(run)
}
