//! Molecules that are not in the database, against the two million of moses.

use anyhow::{Context, Result};

use crate::bench::Bench;
use crate::data;
use crate::ours::Call;
use crate::rows::{self, Row};
use crate::run::Run;
use crate::units::{count, ratio, time};

const K: usize = 10;
const FREE_INSERTIONS: &str = "[vertex]\ninsert = 0\n[edge]\ninsert = 0\n";

pub fn run(bench: &Bench) {
    let columns = [
        "Rows",
        "Total",
        "Median",
        "Slowest",
        "Verified",
        "Two threads",
    ];
    let mut table = bench.report.table("New molecules in moses", &columns);
    let cells = |one: &Run, two: &Run| {
        let times = [one.seconds(), one.percentile(50), one.percentile(100)].map(time);
        let mut cells = vec![count(one.rows.len())];
        cells.extend(times);
        cells.extend([
            count(one.stats.verified),
            ratio(one.seconds(), two.seconds()),
        ]);
        cells
    };
    for set in ["leads", "drugs"] {
        table.row(&format!("{set}-k{K}"), || {
            let known = known(bench, set)?;
            let checked = |call: Call| {
                let run = call.measure()?;
                rows::check_equal(&run.rows, &known).map(|()| run)
            };
            let one = bench.typical(|| checked(nearest(bench, set)?))?;
            let two = bench.typical(|| checked(nearest(bench, set)?.threads(2).alone()))?;
            Ok(cells(&one, &two))
        });
    }
    table.row("fragments-r1", || {
        let costs = bench.data.write("free-insertions.toml", FREE_INSERTIONS)?;
        let files = [&*bench.moses()?.path, &bench.data.nearest("fragments.smi")];
        let call = || {
            bench
                .embassi("range", &files)
                .option("--costs", &costs)
                .option("--radius", "1")
        };
        let (one, two) = (call().measure()?, call().threads(2).alone().measure()?);
        rows::check_equal(&two.rows, &one.rows)?;
        Ok(cells(&one, &two))
    });

    let columns = [
        "Queries",
        "Tenth row at its true distance",
        "Within one edit",
        "Worst excess",
    ];
    let mut table = bench
        .report
        .table("Ten neighbours under a time limit", &columns);
    for seconds in ["0.1", "0.3"] {
        table.row(&format!("drugs-{seconds}s"), || {
            let run = nearest(bench, "drugs")?
                .option("--time-limit", seconds)
                .measure()?;
            let known = known(bench, "drugs")?;
            let excesses = known
                .chunk_by(|one, other| one.query == other.query)
                .map(|known| {
                    let mut found = run.rows.iter().filter(|row| row.query == known[0].query);
                    Some(found.nth(K - 1)?.distance - known[K - 1].distance)
                });
            let excesses: Vec<_> = excesses
                .collect::<Option<_>>()
                .context("a query has too few rows")?;
            let within = |edits| count(excesses.iter().filter(|&&excess| excess <= edits).count());
            let worst = excesses.iter().copied().fold(0.0, f64::max);
            Ok(vec![
                count(excesses.len()),
                within(0.0),
                within(1.0),
                worst.to_string(),
            ])
        });
    }
}

fn nearest<'a>(bench: &'a Bench, set: &str) -> Result<Call<'a>> {
    let queries = bench.data.nearest(&format!("{set}.smi"));
    let call = bench.embassi("knn", &[&bench.moses()?.path, &queries]);
    Ok(call.option("-k", K.to_string()))
}

fn known(bench: &Bench, set: &str) -> Result<Vec<Row>> {
    rows::parse(&data::read(
        &bench.data.nearest(&format!("{set}.k{K}.tsv")),
    )?)
}
