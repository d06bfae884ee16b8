//! The whole matrices that graph learning takes for ground truth.

use std::collections::HashMap;
use std::fs;
use std::io::BufRead;

use anyhow::{Context, Result, bail, ensure};
use embassi_io::ReadOptions;

use crate::bench::Bench;
use crate::data;
use crate::npy::Square;
use crate::units::{count, time};

pub fn run(bench: &Bench) {
    let columns = [
        "Graphs",
        "Pairs computed",
        "Time",
        "Cells unproven",
        "Published values checked",
    ];
    let title = "Whole matrices at unit costs, on two threads, stopped at 0.25 s a pair";
    let mut table = bench.report.table(title, &columns);
    for name in ["aids700", "linux", "imdb"] {
        table.row(&format!("matrix-{name}"), || matrix(bench, name));
    }
}

fn matrix(bench: &Bench, name: &str) -> Result<Vec<String>> {
    let file = bench.data.file(&format!("ml/{name}.txt.gz"));
    let mut positions = HashMap::new();
    for (position, record) in ReadOptions::new().open(&file)?.enumerate() {
        positions.insert(record?.name().into_owned(), position);
    }
    // What an earlier run left must not be resumed.
    let folder = bench.data.work("matrix");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir(&folder)?;
    let out = folder.join("distances.npy");
    let call = bench.embassi("matrix", &[&file]).option("-o", &out);
    let run = call
        .option("--time-limit", "0.25")
        .threads(2)
        .alone()
        .measure()?;

    let (matrix, mut checked) = (Square::read(&out, positions.len())?, 0);
    let published = data::gunzip(&bench.data.file(&format!("ml/{name}.pairs.tsv.gz")))?;
    for line in published.lines().skip(1) {
        let line = line?;
        let [a, b, known] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("not a published value: {line}");
        };
        let position = |name| positions.get(name).copied().context("an unknown graph");
        let found = matrix.at(position(a)?, position(b)?);
        ensure!(
            found.total_cmp(&known.parse()?).is_eq(),
            "{a} to {b} is {found}, not {known}"
        );
        checked += 1;
    }
    Ok(vec![
        count(positions.len()),
        count(run.stats.candidates),
        time(run.wall_seconds),
        count(run.stats.unproven),
        count(checked),
    ])
}
