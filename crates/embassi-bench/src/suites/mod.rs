//! The suites, and what they share.

mod costs;
mod indexes;
mod large;
mod nearest;
mod pairs;
mod race;
mod range;
mod scale;
mod symmetric;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;

use self::race::Race;
use crate::data::Data;
use crate::options::Options;
use crate::ours::{Call, Run};
use crate::rounds::Rounds;
use crate::table::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// Range search against the peer: the headline workloads
    Range,
    /// Range search against the peer: the other sets at radius 1 to 5
    Sweep,
    /// Two threads against one
    Threads,
    /// Exact distances at unit costs, against the peer
    Pairs,
    /// Exact distances at chemical costs
    Chem,
    /// The five nearest neighbours
    Nearest,
    /// Highly symmetric graphs
    Symmetric,
    /// Graphs of 1,000 vertices: near pairs, and how well time limits are kept
    Large,
    /// A clustered element table against uniform costs
    Costs,
    /// Building, opening and searching two million molecules
    Scale,
    // This one comes last because it loads data into this process, and a child's peak memory is
    // never reported as less than its parent's.
    /// The index backends against each other and against acap and vpsearch
    Indexes,
}

pub struct Bench<'a> {
    pub report: Report<'a>,
    options: &'a Options,
    data: Data,
    binary: PathBuf,
}

impl<'a> Bench<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        let this_program = env::current_exe()?;
        let beside = |name| this_program.with_file_name(name);
        let binary = options.embassi.clone().unwrap_or_else(|| beside("embassi"));
        ensure!(
            binary.is_file(),
            "{} is missing: run `cargo build --release`",
            binary.display()
        );
        if let Some(peer) = &options.peer {
            ensure!(peer.is_file(), "the peer {} is missing", peer.display());
        }
        let data = Data::new(
            options.data.clone(),
            options.work.clone().unwrap_or_else(|| beside("bench-work")),
        )?;
        Ok(Self {
            report: Report::new(options),
            options,
            data,
            binary,
        })
    }

    pub fn run(&self, suite: Suite) {
        match suite {
            Suite::Range => range::headline(self),
            Suite::Sweep => range::sweep(self),
            Suite::Threads => range::threads(self),
            Suite::Pairs => pairs::unit(self),
            Suite::Chem => pairs::chem(self),
            Suite::Nearest => nearest::run(self),
            Suite::Symmetric => symmetric::run(self),
            Suite::Large => large::run(self),
            Suite::Costs => costs::run(self),
            Suite::Scale => scale::run(self),
            Suite::Indexes => indexes::run(self),
        }
    }

    fn embassi(&self, subcommand: &str, files: &[&Path]) -> Call<'_> {
        Call::new(&self.binary, &self.data, subcommand, files)
    }

    /// The run with the median search time.
    fn typical(&self, measure: impl FnMut() -> Result<Run>) -> Result<Run> {
        Ok(Rounds::repeat(self.options.rounds, measure)?.median(Run::seconds))
    }
}
