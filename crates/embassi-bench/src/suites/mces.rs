//! The maximum common edge subgraph of biomolecules, against myopic-mces and RASCAL.

#![expect(clippy::float_cmp, reason = "quarters are exact")]

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use embassi_io::ReadOptions;

use crate::bench::Bench;
use crate::data;
use crate::npy::Square;
use crate::units::{count, ratio, time};

const PEERS: &str = include_str!("../../python/mces.py");
const MOLECULES: usize = 2000;
const MYOPIC_SAMPLE: usize = 1000;
const MYOPIC_SECONDS: &str = "10";
const RASCAL_SECONDS: &str = "1";

/// What a peer made of a pair.
struct Attempt {
    seconds: f64,
    /// `None` if it was stopped.
    value: Option<f64>,
}

pub fn run(bench: &Bench) {
    let columns = [
        "Pairs",
        "EmbAssi",
        "A pair",
        "Pairs sampled",
        "Peer, a pair",
        "Pairs it left",
        "Ratio",
    ];
    let mut table = bench.report.table(
        "The myopic matrix at threshold 10, against myopic-mces",
        &columns,
    );
    table.row("myopic-2000", || myopic(bench));

    let columns = [
        "Pairs",
        "EmbAssi",
        "Slowest",
        "Pairs we left",
        "RASCAL",
        "Pairs it left",
        "Ratio",
    ];
    let mut table = bench.report.table(
        "Common bonds of random pairs, each stopped at 1 s",
        &columns,
    );
    for (name, most_atoms, pairs) in [
        ("rascal-25-atoms", 25, 600),
        ("rascal-any-size", usize::MAX, 100),
    ] {
        table.row(name, || common_bonds(bench, most_atoms, pairs));
    }
}

fn myopic(bench: &Bench) -> Result<Vec<String>> {
    let molecules = molecules(bench, usize::MAX)?;
    let (list, out) = (
        bench
            .data
            .write("biomolecules.smi", &molecules.join("\n"))?,
        bench.data.work("myopic.npy"),
    );
    let call = bench
        .embassi("matrix", &[&list])
        .option("-o", &out)
        .option("--model", "mces");
    let run = call
        .option("--threshold", "10")
        .flag("--myopic")
        .alone()
        .measure()?;
    let matrix = Square::read(&out, molecules.len())?;
    let each = run.wall_seconds / matrix.pairs() as f64;
    let mut cells = vec![count(matrix.pairs()), time(run.wall_seconds), time(each)];

    let (sample, file) = sample(bench, &molecules, MYOPIC_SAMPLE)?;
    let Some(attempts) = peer(bench, "myopic", MYOPIC_SECONDS, &file)? else {
        return Ok(cells);
    };
    check(
        sample
            .iter()
            .map(|&[row, column]| Some(matrix.at(row, column))),
        &attempts,
    )?;
    let theirs = total(&attempts) / attempts.len() as f64;
    cells.extend([
        count(attempts.len()),
        time(theirs),
        left(&attempts),
        ratio(theirs, each),
    ]);
    Ok(cells)
}

fn common_bonds(bench: &Bench, most_atoms: usize, pairs: usize) -> Result<Vec<String>> {
    let (_, file) = sample(bench, &molecules(bench, most_atoms)?, pairs)?;
    let run = bench.typical(|| {
        let call = bench
            .embassi("ged", &[])
            .option("--pairs", &file)
            .option("--model", "common-bonds");
        call.option("--time-limit", RASCAL_SECONDS)
            .alone()
            .measure()
    })?;
    let unproven = run.rows.iter().filter(|row| !row.is_proven()).count();
    let mut cells = vec![
        count(pairs),
        time(run.wall_seconds),
        time(run.percentile(100)),
        count(unproven),
    ];
    if let Some(attempts) = peer(bench, "rascal", RASCAL_SECONDS, &file)? {
        check(
            run.rows
                .iter()
                .map(|row| row.is_proven().then_some(row.distance)),
            &attempts,
        )?;
        let theirs = total(&attempts);
        cells.extend([
            time(theirs),
            left(&attempts),
            ratio(theirs, run.wall_seconds),
        ]);
    }
    Ok(cells)
}

/// Those among the first biomolecules that have at most so many atoms.
fn molecules(bench: &Bench, most_atoms: usize) -> Result<Vec<String>> {
    let (options, mut molecules) = (ReadOptions::new(), Vec::new());
    let text = data::read(&bench.data.file("mces/biostructures.csv"))?;
    for smiles in text.lines().skip(1).take(MOLECULES) {
        if options.parse_smiles(smiles)?.graph().vertex_count() <= most_atoms {
            molecules.push(smiles.to_owned());
        }
    }
    Ok(molecules)
}

/// Random pairs, by position and as a table.
fn sample(bench: &Bench, molecules: &[String], size: usize) -> Result<(Vec<[usize; 2]>, PathBuf)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let pairs: Vec<_> = (0..size)
        .map(|_| [(); 2].map(|()| rng.usize(..molecules.len())))
        .collect();
    let rows = pairs
        .iter()
        .map(|pair| pair.map(|position| &*molecules[position]).join(","));
    let file = bench
        .data
        .write("pairs.csv", &rows.collect::<Vec<_>>().join("\n"))?;
    Ok((pairs, file))
}

fn peer(bench: &Bench, name: &str, seconds: &str, table: &Path) -> Result<Option<Vec<Attempt>>> {
    let attempt = |line: &str| {
        let (seconds, value) = line.split_once('\t')?;
        Some(Attempt {
            seconds: seconds.parse().ok()?,
            value: value.parse().ok(),
        })
    };
    let printed = bench.python(PEERS, &[name.as_ref(), seconds.as_ref(), table.as_ref()])?;
    let read = |text: String| {
        text.lines()
            .map(attempt)
            .collect::<Option<_>>()
            .context("cannot read the peer's output")
    };
    printed.map(read).transpose()
}

/// Checks the pairs that both finished.
fn check(ours: impl ExactSizeIterator<Item = Option<f64>>, attempts: &[Attempt]) -> Result<()> {
    ensure!(
        ours.len() == attempts.len(),
        "the peer gave {} values",
        attempts.len()
    );
    for (row, (ours, attempt)) in (1..).zip(ours.zip(attempts)) {
        if let Some((ours, theirs)) = ours.zip(attempt.value) {
            ensure!(
                ours == theirs,
                "pair {row} is at {ours}, but the peer found {theirs}"
            );
        }
    }
    Ok(())
}

fn total(attempts: &[Attempt]) -> f64 {
    attempts.iter().map(|attempt| attempt.seconds).sum()
}

fn left(attempts: &[Attempt]) -> String {
    count(
        attempts
            .iter()
            .filter(|attempt| attempt.value.is_none())
            .count(),
    )
}
