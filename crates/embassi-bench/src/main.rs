//! Measures the speed figures in the manual, by running `embassi` and optionally a peer.

mod baseline;
mod bench;
mod data;
mod npy;
mod options;
mod ours;
mod peer;
mod plot;
mod race;
mod rounds;
mod rows;
mod run;
mod suites;
mod synthetic;
mod table;
mod units;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::bench::Bench;
use crate::options::Options;

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let bench = Bench::new(&options)?;
    for suite in options.suites() {
        suites::run(&bench, suite)?;
    }
    bench.report.print_comparison();
    Ok(if bench.report.has_failures()? {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}
