//! Exact distances between mostly unrelated molecules.

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::data;
use crate::options::Bound;
use crate::ours::Call;
use crate::peer::{Peer, Timing};
use crate::race::Race;
use crate::rows::{self, Row};
use crate::units::time;

const PEER_SECONDS_A_PAIR: f64 = 5.0;

pub fn unit(bench: &Bench) {
    let columns = [&Race::COLUMNS[..], &["Pairs the peer left"]].concat();
    let mut table = bench.report.table(
        "Exact distances, unit costs, the peer stopped at 5 s a pair",
        &columns,
    );
    for name in ["unit-11-15", "unit-16-20", "unit-21-25"] {
        table.row(name, || {
            let known = known(bench, name)?;
            let ours = || {
                let run = paired(bench, name).measure()?;
                rows::check_equal(&run.rows, &known)?;
                Ok(run)
            };
            let race = bench.race(f64::INFINITY, ours, |peer, bound, limit| {
                one_by_one(peer, name, &known, bound, limit)
            })?;
            let mut cells = race.cells();
            cells.push(
                race.peer
                    .map(|peer| peer.stopped.to_string())
                    .unwrap_or_default(),
            );
            Ok(cells)
        });
    }
}

/// The peer has no time limit of its own, so each pair gets a process.
fn one_by_one(peer: &Peer, name: &str, known: &[Row], bound: Bound, limit: f64) -> Result<Timing> {
    let [a, b] = ["a.txt", "b.txt"].map(|side| data::split_gspan(&peer.data.pairs(name, side)));
    let mut timing = Timing::new(bound, 0.0);
    for ((a, b), known) in a?.iter().zip(&b?).zip(known) {
        let (a, b) = (
            peer.data.write("pair.a.txt", &a.text)?,
            peer.data.write("pair.b.txt", &b.text)?,
        );
        let search = peer.pair([&a, &b], bound, PEER_SECONDS_A_PAIR)?;
        match search.answer {
            Some(distance) => ensure!(
                distance == known.distance as usize,
                "the peer found {distance} for {known:?}"
            ),
            None => timing.stopped += 1,
        }
        timing.seconds += search.seconds;
        if timing.seconds > limit {
            break;
        }
    }
    Ok(timing)
}

pub fn chem(bench: &Bench) {
    let columns = [
        "Pairs",
        "Proven in 1 s",
        "Proven in 10 s",
        "Median",
        "Slowest",
        "Total",
    ];
    let mut table = bench.report.table(
        "Exact distances, chemical costs, stopped at 10 s a pair",
        &columns,
    );
    for name in [
        "chem-21-30",
        "chem-31-40",
        "chem-41-50",
        "chem-51-60",
        "chem-61-70",
    ] {
        table.row(name, || {
            let known = known(bench, name)?;
            let run = bench.typical(|| {
                let call =
                    paired(bench, name).option("--costs", bench.data.pairs("chem-costs", "toml"));
                let run = call.option("--time-limit", "10").measure()?;
                rows::check_enclosed(&run.rows, &known)?;
                Ok(run)
            })?;
            let counts = [known.len(), run.proven_within(1.0), run.proven_within(10.0)]
                .map(|count| count.to_string());
            Ok([
                counts,
                [run.percentile(50), run.percentile(100), run.seconds()].map(time),
            ]
            .concat())
        });
    }
}

fn known(bench: &Bench, name: &str) -> Result<Vec<Row>> {
    rows::parse(&data::read(&bench.data.pairs(name, "tsv"))?)
}

fn paired<'a>(bench: &'a Bench, name: &str) -> Call<'a> {
    bench
        .embassi(
            "ged",
            &[
                &bench.data.pairs(name, "a.txt"),
                &bench.data.pairs(name, "b.txt"),
            ],
        )
        .flag("--paired")
}
