//! The Python package against NetworkX and the command line, and the cost of Dask.

#![expect(clippy::doc_markdown, reason = "NetworkX is a name")]

use std::ffi::OsStr;
use std::fs;
use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::bench::Bench;
use crate::data::{self, Dataset};
use crate::ours::Call;
use crate::rounds::Rounds;
use crate::rows::{self, Row};
use crate::units::{count, ratio, time};

const SCRIPT: &str = include_str!("../../python/package.py");
const MATRIX: &str = "ml/aids700.txt.gz";
const SHARDS: usize = 8;

/// What a workload of the script printed.
struct Timed {
    seconds: f64,
    /// With the start of the interpreter, and its imports.
    wall_seconds: f64,
    rows: Vec<Row>,
}

/// A batch of queries in moses.
struct Batch {
    name: &'static str,
    command: &'static str,
    option: &'static str,
    amount: &'static str,
    queries: &'static str,
}

const BATCHES: [Batch; 2] = [
    Batch {
        name: "moses-r3",
        command: "range",
        option: "--radius",
        amount: "3",
        queries: "queries/moses.smi",
    },
    Batch {
        name: "leads-k10",
        command: "knn",
        option: "-k",
        amount: "10",
        queries: "nearest/leads.smi",
    },
];

pub fn run(bench: &Bench) {
    if bench.options.python.is_none() {
        eprintln!("the suite `python` is left out, since it needs --python");
        return;
    }
    let columns = ["Pairs", "Backend", "NetworkX", "Pairs it left", "Ratio"];
    let title = "nx.graph_edit_distance, one thread, NetworkX stopped at 10 s a pair";
    let mut table = bench.report.table(title, &columns);
    table.row("networkx-unit-11-15", || networkx(bench, "unit-11-15"));

    let columns = ["Command line", "Python", "Ratio", "With Python's start"];
    let title = "Python against the command line, two threads";
    let mut table = bench.report.table(title, &columns);
    for batch in &BATCHES {
        table.row(&format!("python-{}", batch.name), || search(bench, batch));
    }
    table.row("python-aids700", || matrix(bench));

    let columns = ["No Dask, one thread", "One worker", "Two workers", "Ratio"];
    let mut table = bench.report.table("A matrix by way of Dask", &columns);
    table.row("dask-aids700", || blocks(bench));

    let columns = ["One index", "Shards", "Ratio", "Shards, one query a call"];
    let title = "moses in eight shards on two workers, against two threads";
    let mut table = bench.report.table(title, &columns);
    table.row("shards-build", || {
        let (ours, one) = (build_shards(bench)?.seconds, &bench.moses()?.build);
        let one = one.wall_seconds;
        Ok(vec![time(one), time(ours), ratio(ours, one), String::new()])
    });
    for batch in &BATCHES {
        table.row(&format!("shards-{}", batch.name), || shards(bench, batch));
    }
}

fn script(bench: &Bench, arguments: &[&dyn AsRef<OsStr>]) -> Result<Timed> {
    let arguments: Vec<_> = arguments.iter().map(AsRef::as_ref).collect();
    let start = Instant::now();
    let printed = bench.python(SCRIPT, &arguments)?.unwrap_or_default();
    let wall_seconds = start.elapsed().as_secs_f64();
    let seconds = printed.lines().next().context("Python printed nothing")?;
    Ok(Timed {
        seconds: seconds.parse()?,
        wall_seconds,
        rows: rows::parse(&printed)?,
    })
}

fn typical(bench: &Bench, arguments: &[&dyn AsRef<OsStr>]) -> Result<Timed> {
    let rounds = Rounds::repeat(bench.options.rounds, || script(bench, arguments))?;
    Ok(rounds.median(|run| run.seconds))
}

fn networkx(bench: &Bench, name: &str) -> Result<Vec<String>> {
    let [a, b, known] = ["a.txt", "b.txt", "tsv"].map(|ending| bench.data.pairs(name, ending));
    let known = rows::parse(&data::read(&known)?)?;
    let ours = typical(bench, &[&"pairs", &"embassi", &a, &b])?;
    rows::check_equal(&ours.rows, &known)?;
    let theirs = script(bench, &[&"pairs", &"networkx", &a, &b])?;
    rows::check_enclosed(&theirs.rows, &known)?;
    let left = theirs.rows.iter().filter(|row| !row.is_proven()).count();
    let at_least = if left > 0 { "≥ " } else { "" };
    Ok(vec![
        count(known.len()),
        time(ours.seconds),
        format!("{at_least}{}", time(theirs.seconds)),
        count(left),
        format!("{at_least}{}", ratio(theirs.seconds, ours.seconds)),
    ])
}

impl Batch {
    fn call<'a>(&self, bench: &'a Bench) -> Result<Call<'a>> {
        let files = [&*bench.moses()?.path, &bench.data.file(self.queries)];
        let call = bench.embassi(self.command, &files);
        Ok(call.option(self.option, self.amount).threads(2).alone())
    }
}

fn search(bench: &Bench, batch: &Batch) -> Result<Vec<String>> {
    let (index, queries) = (&bench.moses()?.path, bench.data.file(batch.queries));
    let (command, python) = Rounds::alternate(
        bench.options.rounds,
        || batch.call(bench)?.measure(),
        || {
            script(
                bench,
                &[&"search", &batch.command, index, &queries, &batch.amount],
            )
        },
    )?;
    let command = command.median(|run| run.wall_seconds);
    let python = python.median(|run| run.seconds);
    rows::check_equal(&python.rows, &command.rows)?;
    Ok(against(command.wall_seconds, &python))
}

fn matrix(bench: &Bench) -> Result<Vec<String>> {
    let graphs = bench.data.file(MATRIX);
    let [theirs, ours] = ["command.npy", "python.npy"].map(|name| bench.data.work(name));
    let call = || bench.embassi("matrix", &[&graphs]).option("-o", &theirs);
    let (command, python) = Rounds::alternate(
        bench.options.rounds,
        || call().threads(2).alone().measure(),
        || script(bench, &[&"matrix", &graphs, &ours, &"2"]),
    )?;
    check_same_cells(&ours, &theirs)?;
    let command = command.median(|run| run.wall_seconds).wall_seconds;
    Ok(against(command, &python.median(|run| run.seconds)))
}

fn against(command: f64, python: &Timed) -> Vec<String> {
    vec![
        time(command),
        time(python.seconds),
        ratio(python.seconds, command),
        time(python.wall_seconds),
    ]
}

fn blocks(bench: &Bench) -> Result<Vec<String>> {
    let graphs = bench.data.file(MATRIX);
    let [plain, out] = ["python.npy", "dask.npy"].map(|name| bench.data.work(name));
    let alone = typical(bench, &[&"matrix", &graphs, &plain, &"1"])?.seconds;
    let on = |workers: &str| {
        let run = typical(bench, &[&"blocks", &graphs, &out, &workers])?;
        check_same_cells(&out, &plain).map(|()| run.seconds)
    };
    let (one, two) = (on("1")?, on("2")?);
    Ok(vec![time(alone), time(one), time(two), ratio(one, two)])
}

/// The headers, which end with the first line, may be padded differently.
fn check_same_cells(one: &Path, other: &Path) -> Result<()> {
    let cells = |path| -> Result<Vec<u8>> {
        let mut bytes = fs::read(path)?;
        let end = bytes.iter().position(|&byte| byte == b'\n');
        Ok(bytes.split_off(end.context("no NumPy header")?))
    };
    ensure!(cells(one)? == cells(other)?, "the matrices differ");
    Ok(())
}

fn shard_folder(bench: &Bench) -> PathBuf {
    bench.data.work("moses-shards")
}

fn build_shards(bench: &Bench) -> Result<Timed> {
    let lines = || data::gunzip(&bench.data.graphs(Dataset::MOSES)).map(BufRead::lines);
    let (mut parts, total) = (vec![String::new(); SHARDS], lines()?.count());
    for (number, line) in lines()?.enumerate() {
        parts[number * SHARDS / total].extend([&line?, "\n"]);
    }
    let write = |(at, text): (usize, &String)| bench.data.write(&format!("moses-{at}.smi"), text);
    let files: Vec<_> = parts.iter().enumerate().map(write).collect::<Result<_>>()?;
    let folder = shard_folder(bench);
    let mut arguments: Vec<&dyn AsRef<OsStr>> = vec![&"build", &folder];
    arguments.extend(files.iter().map(|file| file as &dyn AsRef<OsStr>));
    script(bench, &arguments)
}

fn shards(bench: &Bench, batch: &Batch) -> Result<Vec<String>> {
    let (folder, queries) = (shard_folder(bench), bench.data.file(batch.queries));
    if fs::read_dir(&folder).map_or(0, Iterator::count) != SHARDS {
        build_shards(bench)?;
    }
    let whole = bench.typical(|| batch.call(bench)?.measure())?;
    let timed = |calls: &str| {
        let (command, amount) = (batch.command, batch.amount);
        let run = typical(
            bench,
            &[&"shards", &command, &folder, &queries, &amount, &calls],
        )?;
        rows::check_equal(&run.rows, &whole.rows).map(|()| run.seconds)
    };
    let (together, singly) = (timed("batch")?, timed("single")?);
    // Both times leave out the opening.
    let one = whole.seconds();
    Ok(vec![
        time(one),
        time(together),
        ratio(together, one),
        time(singly),
    ])
}
