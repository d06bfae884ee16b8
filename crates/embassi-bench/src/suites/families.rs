//! The families of pairs that make the tail of a large job: rings, lipids, large and dense graphs.

use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use crate::bench::Bench;
use crate::data;
use crate::rows::Row;
use crate::run::Run;
use crate::units::{count, time};

const JOINED: usize = 1000;
const LARGE_PAIRS: usize = 30;
const DENSE_PAIRS: usize = 20_000;
/// The published optima of the proteins are an integer-programming solver's floats.
const TOLERANCE: f64 = 1e-3;

pub fn run(bench: &Bench) {
    let columns = ["Limit", "Rows", "Unproven", "Median", "Total"];
    let mut table = bench.report.table("Hard families", &columns);
    table.row("mces-pairs", || biomolecules(bench));
    table.row("mces-join", || join(bench));
    table.row("proteins", || proteins(bench));
    table.row("mutagenicity", || large_molecules(bench));
    table.row("imdb-multi", || dense(bench));
}

fn cells(limit: &str, run: &Run) -> Vec<String> {
    vec![
        limit.to_owned(),
        count(run.rows.len()),
        count(run.unproven()),
        time(run.percentile(50)),
        time(run.seconds()),
    ]
}

/// Compares two files pair by pair, and checks the bounds against the distances that are known.
fn paired(
    bench: &Bench,
    files: [&Path; 2],
    costs: Option<&str>,
    seconds: u32,
    known: &[Option<f64>],
) -> Result<Vec<String>> {
    let mut call = bench.embassi("ged", &files).flag("--paired");
    if let Some(costs) = costs {
        call = call.option("--costs", bench.data.file(costs));
    }
    let run = call.option("--time-limit", seconds.to_string()).measure()?;
    ensure!(run.rows.len() == known.len(), "some pairs have no row");
    let encloses = |row: &Row, known| {
        (row.lower_bound - TOLERANCE..=row.distance + TOLERANCE).contains(&known)
    };
    for (row, known) in run.rows.iter().zip(known) {
        ensure!(
            known.is_none_or(|known| encloses(row, known)),
            "{row:?} excludes {known:?}"
        );
    }
    Ok(cells(&format!("{seconds} s"), &run))
}

/// One column of a table with a header.
fn column(table: &str, position: usize) -> impl Iterator<Item = &str> {
    let lines = table.lines().skip(1);
    lines.map(move |line| line.split('\t').nth(position).unwrap_or_default())
}

fn distances(table: &str) -> Vec<Option<f64>> {
    column(table, 2).map(|cell| cell.parse().ok()).collect()
}

fn biomolecules(bench: &Bench) -> Result<Vec<String>> {
    let molecules = data::read(&bench.data.file("mces/biostructures.csv"))?;
    let molecules: Vec<_> = molecules.lines().collect();
    let pairs = data::read(&bench.data.file("mces/pairs.tsv"))?;
    let [a, b] = [0, 1].map(|side| {
        let mut text = String::new();
        for position in column(&pairs, side) {
            let smiles = molecules.get(position.parse::<usize>()?);
            text.extend([smiles.context("no such molecule")?, " m", position, "\n"]);
        }
        bench.data.write(&format!("biomolecules.{side}.smi"), &text)
    });
    paired(
        bench,
        [&a?, &b?],
        Some("mces/mces.toml"),
        1,
        &distances(&pairs),
    )
}

fn join(bench: &Bench) -> Result<Vec<String>> {
    let molecules = data::read(&bench.data.file("mces/biostructures.csv"))?;
    let first: String = molecules.split_inclusive('\n').take(1 + JOINED).collect();
    let file = bench.data.write("biomolecules.csv", &first)?;
    let call = bench.embassi("join", &[&file]).option("--radius", "10");
    let run = call
        .option("--costs", bench.data.file("mces/mces.toml"))
        .measure()?;
    Ok(cells("", &run))
}

fn proteins(bench: &Bench) -> Result<Vec<String>> {
    let [a, b, known] =
        ["a.txt", "b.txt", "pairs.tsv"].map(|name| bench.data.file(&format!("proteins/{name}")));
    paired(
        bench,
        [&a, &b],
        Some("proteins/costs.toml"),
        10,
        &distances(&data::read(&known)?),
    )
}

fn large_molecules(bench: &Bench) -> Result<Vec<String>> {
    let text = data::read(&bench.data.file("graphs/mutagenicity-80.txt"))?;
    let is_large = |graph: &&str| (71..=100).contains(&graph.matches("\nv ").count());
    let graphs: Vec<_> = text.split("t # ").filter(is_large).collect();
    random_pairs(
        bench,
        &graphs,
        LARGE_PAIRS,
        Some("pairs/chem-costs.toml"),
        10,
    )
}

fn dense(bench: &Bench) -> Result<Vec<String>> {
    let text = io::read_to_string(data::gunzip(&bench.data.file("ml/imdb.txt.gz"))?)?;
    let graphs: Vec<_> = text.split("t # ").skip(1).collect();
    random_pairs(bench, &graphs, DENSE_PAIRS, None, 2)
}

/// `graphs` are in gSpan text, each from its name on.
fn random_pairs(
    bench: &Bench,
    graphs: &[&str],
    pairs: usize,
    costs: Option<&str>,
    seconds: u32,
) -> Result<Vec<String>> {
    ensure!(graphs.len() > 1, "too few graphs");
    let (mut rng, mut texts) = (Rng::with_seed(1), [String::new(), String::new()]);
    for _ in 0..pairs {
        let first = rng.usize(..graphs.len());
        let second = (first + rng.usize(1..graphs.len())) % graphs.len();
        for (text, graph) in texts.iter_mut().zip([first, second]) {
            text.extend(["t # ", graphs[graph]]);
        }
    }
    let [a, b] = [0, 1].map(|side| {
        bench
            .data
            .write(&format!("random-{pairs}.{side}.txt"), &texts[side])
    });
    paired(bench, [&a?, &b?], costs, seconds, &vec![None; pairs])
}
