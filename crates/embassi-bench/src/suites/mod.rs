//! The suites.

mod costs;
mod families;
mod indexes;
mod large;
mod matrices;
mod mces;
mod nearest;
mod novel;
mod pairs;
mod python;
mod range;
mod scale;
mod symmetric;

use anyhow::Result;

use crate::bench::Bench;
use crate::options::Suite;

pub fn run(bench: &Bench, suite: Suite) -> Result<()> {
    match suite {
        Suite::Range => range::headline(bench)?,
        Suite::Sweep => range::sweep(bench),
        Suite::Threads => range::threads(bench),
        Suite::Pairs => pairs::unit(bench),
        Suite::Chem => pairs::chem(bench),
        Suite::Nearest => nearest::run(bench),
        Suite::Novel => novel::run(bench),
        Suite::Symmetric => symmetric::run(bench),
        Suite::Families => families::run(bench),
        Suite::Large => large::run(bench),
        Suite::Costs => costs::run(bench),
        Suite::Mces => mces::run(bench),
        Suite::Matrices => matrices::run(bench),
        Suite::Scale => scale::run(bench),
        Suite::Python => python::run(bench),
        Suite::Indexes => indexes::run(bench),
    }
    Ok(())
}
