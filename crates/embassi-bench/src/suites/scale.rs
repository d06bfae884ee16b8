//! Two million molecules: building, opening, searching, and how these grow.

use std::fs::{self, File};
use std::io::{BufRead, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::range;
use crate::bench::{Bench, Saved};
use crate::data::{self, Dataset};
use crate::race::Race;
use crate::rounds::Rounds;
use crate::rows;
use crate::units::{count, figure, megabytes, ratio, time};

const SET: Dataset = Dataset::MOSES;

pub fn run(bench: &Bench) {
    let whole = || bench.moses();

    let mut table = bench.report.table(
        "Growth from every tenth molecule to all",
        &["Measure", "A tenth", "All", "Growth"],
    );
    table.rows("moses-growth", || {
        let tenth = bench.build(&every_tenth(bench)?, "moses-tenth.index")?;
        growth(bench, [&tenth, whole()?])
    });

    let columns = [&Race::COLUMNS[..], &["Our peak memory", "Peer's load"]].concat();
    let mut table = bench
        .report
        .table("Range search in the saved index", &columns);
    let mut peer_load = None;
    for radius in [1, 3, 5] {
        table.row(&SET.at(radius), || {
            let race = range::race(
                bench,
                SET,
                &whole()?.path,
                radius,
                bench.options.peer_seconds,
            )?;
            let load = race.peer.map(|peer| peer.load_seconds);
            peer_load = peer_load.into_iter().chain(load).reduce(f64::min);
            let mut cells = race.cells();
            cells.extend([
                megabytes(race.ours.peak_bytes),
                load.map(time).unwrap_or_default(),
            ]);
            Ok(cells)
        });
    }

    let columns = ["Whole process", "Peak memory", "Peer's load", "Ratio"];
    let mut table = bench.report.table(
        "Opening the saved index and answering one query at radius 1",
        &columns,
    );
    table.row("moses-open", || {
        let queries = data::split_gspan(&bench.data.queries(SET))?;
        let first = queries.first().context("there is no query")?;
        let query = bench.data.write("one-query.txt", &first.text)?;
        let index = &whole()?.path;
        let open = || {
            bench
                .embassi("range", &[index, &query])
                .option("--radius", "1")
                .measure()
        };
        let run = Rounds::repeat(bench.options.rounds, open)?.median(|run| run.wall_seconds);
        let mut known = bench.data.answers(SET)?;

        known.retain(|row| row.query == first.name && row.distance <= 1.0);
        rows::check_equal(&run.rows, &known)?;
        let peer = peer_load.map_or_else(Default::default, |load| {
            [time(load), ratio(load, run.wall_seconds)]
        });
        Ok([[time(run.wall_seconds), megabytes(run.peak_bytes)], peer].concat())
    });
}

fn every_tenth(bench: &Bench) -> Result<PathBuf> {
    bench.data.cached("moses-tenth.smi.gz", |target| {
        let mut out = GzEncoder::new(File::create(target)?, Compression::default());
        for line in data::gunzip(&bench.data.graphs(SET))?.lines().step_by(10) {
            writeln!(out, "{}", line?)?;
        }
        Ok(out.try_finish()?)
    })
}

fn growth(bench: &Bench, sizes: [&Saved; 2]) -> Result<Vec<Vec<String>>> {
    let mut rows = Vec::new();
    let mut row = |name: &str,
                   show: fn(f64) -> String,
                   measure: &dyn Fn(&Saved) -> Result<f64>|
     -> Result<()> {
        let (tenth, all) = (measure(sizes[0])?, measure(sizes[1])?);
        rows.push(vec![
            name.to_owned(),
            show(tenth),
            show(all),
            ratio(all, tenth),
        ]);
        Ok(())
    };
    let number = |value| count(value as usize);
    row("Graphs", number, &|saved| {
        Ok(saved.build.stats.graphs as f64)
    })?;
    row("Distinct vectors", number, &|saved| {
        Ok(saved.build.stats.distinct_vectors as f64)
    })?;
    row("Waiting for the SMILES parser", time, &|saved| {
        Ok(saved.build.stats.load_seconds)
    })?;
    row("Indexing, two threads", time, &|saved| {
        Ok(saved.build.stats.index_seconds)
    })?;
    row("Whole build, with saving", time, &|saved| {
        Ok(saved.build.wall_seconds)
    })?;
    row("Peak memory of the build", megabytes, &|saved| {
        Ok(saved.build.peak_bytes)
    })?;
    row("Saved bytes a graph", figure, &|saved| {
        Ok(fs::metadata(&saved.path)?.len() as f64 / saved.build.stats.graphs as f64)
    })?;
    for radius in 1..=3 {
        row(
            &format!("Filter time a query, radius {radius}"),
            time,
            &|saved| {
                let search = || {
                    bench
                        .embassi("range", &[&saved.path, &bench.data.queries(SET)])
                        .option("--radius", radius.to_string())
                        .measure()
                };
                let stats = Rounds::repeat(bench.options.rounds, search)?
                    .median(|run| run.stats.filter_seconds)
                    .stats;
                Ok(stats.filter_seconds / stats.per_query_seconds.len() as f64)
            },
        )?;
    }
    Ok(rows)
}
