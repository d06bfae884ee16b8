//! Range searches.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::data::{self, Dataset};
use crate::peer::Timing;
use crate::plot::{self, Curve};
use crate::race::Race;
use crate::rounds::Rounds;
use crate::run::Run;
use crate::table::Table;
use crate::units::{ratio, time};

/// The sweep only asks which program is faster, so it does not wait long for the peer.
const SWEEP_SECONDS: u32 = 5;

pub fn headline(bench: &Bench) -> Result<()> {
    let mut table = bench.report.table("Range search", &Race::COLUMNS);
    let seconds = bench.options.peer_seconds;
    let curves =
        [Dataset::AIDS, Dataset::MUTAG].map(|set| curve(bench, &mut table, set, 1..=7, seconds));
    let file = bench.options.plot.as_deref();
    file.map_or(Ok(()), |file| plot::draw(&curves, file))
}

pub fn sweep(bench: &Bench) {
    let workloads: [(_, &[u32]); 5] = [
        (Dataset::PUBCHEM, &[1, 2, 3, 4, 5, 7]),
        (Dataset::NCI1, &[1, 2, 3, 4, 5, 7]),
        (Dataset::PTC_FM, &[1, 2, 3, 4, 5]),
        (Dataset::KKI, &[1, 2, 3, 4, 5]),
        (Dataset::IMDB, &[1, 2, 3, 4, 5]),
    ];
    let title = "Range search in other sets";
    let mut table = bench.report.table(title, &Race::COLUMNS);
    let seconds = bench.options.peer_seconds.min(SWEEP_SECONDS);
    for (set, radii) in workloads {
        curve(bench, &mut table, set, radii.iter().copied(), seconds);
    }
}

/// Adds a row for each radius.
fn curve(
    bench: &Bench,
    table: &mut Table,
    set: Dataset,
    radii: impl Iterator<Item = u32>,
    peer_seconds: u32,
) -> Curve {
    let (graphs, mut curve) = (bench.data.graphs(set), Curve::new(set));
    for radius in radii {
        table.row(&set.at(radius), || {
            let race = race(bench, set, &graphs, radius, peer_seconds)?;
            curve.add(radius, &race);
            Ok(race.cells())
        });
    }
    curve
}

pub fn threads(bench: &Bench) {
    let mut table = bench
        .report
        .table("Two threads", &["One thread", "Two threads", "Speed-up"]);
    for set in [Dataset::AIDS, Dataset::PUBCHEM] {
        table.row(&set.at(7), || {
            let on = |threads| move || search(bench, set, &bench.data.graphs(set), 7, threads);
            let (one, two) = Rounds::alternate(bench.options.rounds, on(1), on(2))?;
            let [one, two] = [one, two].map(|rounds| rounds.median(Run::seconds).seconds());
            Ok(vec![time(one), time(two), ratio(one, two)])
        });
    }
}

/// Runs the queries of `set` against `database`, which holds its graphs, and checks the rows.
pub fn search(
    bench: &Bench,
    set: Dataset,
    database: &Path,
    radius: u32,
    threads: usize,
) -> Result<Run> {
    let call = bench.embassi("range", &[database, &bench.data.queries(set)]);
    let run = call
        .option("--radius", radius.to_string())
        .threads(threads)
        .measure()?;
    bench.data.check_range(set, radius, &run.rows)?;
    Ok(run)
}

pub fn race(
    bench: &Bench,
    set: Dataset,
    database: &Path,
    radius: u32,
    peer_seconds: u32,
) -> Result<Race> {
    let matches = OnceLock::new();
    let agree = |count: usize| {
        let first = *matches.get_or_init(|| count);
        ensure!(
            count == first,
            "one run found {first} matches and a later one {count}"
        );
        Ok(())
    };
    bench.race(
        peer_seconds.into(),
        || {
            search(bench, set, database, radius, 1)
                .and_then(|run| agree(run.rows.len()).map(|()| run))
        },
        |peer, bound, limit| {
            let search = peer.range(
                [&plain_gspan(bench, set)?, &bench.data.queries(set)],
                radius,
                bound,
                limit,
            )?;
            search.answer.map_or(Ok(()), agree)?;
            Ok(Timing {
                bound,
                seconds: search.seconds,
                load_seconds: search.load_seconds,
                stopped: search.answer.is_none().into(),
                out_of_memory: search.out_of_memory,
            })
        },
    )
}

/// The graphs in the only form that the peer reads.
fn plain_gspan(bench: &Bench, set: Dataset) -> Result<PathBuf> {
    let source = bench.data.graphs(set);
    bench.data.cached(&format!("{}.txt", set.name), |target| {
        if set.is_smiles() {
            return bench
                .embassi("convert", &[&source])
                .option("-o", target)
                .finish();
        }
        io::copy(&mut data::gunzip(&source)?, &mut File::create(target)?)?;
        Ok(())
    })
}
