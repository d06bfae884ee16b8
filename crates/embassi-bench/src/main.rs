//! Measures the speed figures in the manual, by running `embassi` and optionally a peer.

mod data;
mod options;
mod ours;
mod peer;
mod rounds;
mod rows;
mod suites;
mod synthetic;
mod table;
mod units;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::options::Options;
use crate::suites::Bench;

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let bench = Bench::new(&options)?;
    for suite in options.suites() {
        bench.run(suite);
    }
    Ok(if bench.report.has_failures()? {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}
