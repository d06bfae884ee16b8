//! The suites, and what they share.

mod costs;
mod indexes;
mod nearest;
mod pairs;
mod range;
mod recording;
mod rivals;
mod scale;
mod symmetric;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::data::Data;
use crate::options::Options;
use crate::ours::{Call, Run};
use crate::peer::{BestBound, Bound, Peer, Timing};
use crate::rounds::Rounds;
use crate::table::Report;
use crate::units::{count, ratio, time};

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

    /// Alternates our program with the peer, if there is one. See [`BestBound::time`] for `theirs`.
    fn race(
        &self,
        limit: f64,
        ours: impl FnMut() -> Result<Run>,
        mut theirs: impl FnMut(&Peer, Bound, f64) -> Result<Timing>,
    ) -> Result<Race> {
        let Some(binary) = &self.options.peer else {
            return Ok(Race {
                ours: self.typical(ours)?,
                peer: None,
            });
        };
        let peer = Peer {
            binary,
            options: self.options,
            data: &self.data,
        };
        let mut best = BestBound::new(self.options);
        let theirs = || best.time(limit, |bound, limit| theirs(&peer, bound, limit));
        let (ours, theirs) = Rounds::alternate(self.options.rounds, ours, theirs)?;
        Ok(Race {
            ours: ours.median(Run::seconds),
            peer: Some(theirs.median(|timing| timing.seconds)),
        })
    }
}

struct Race {
    ours: Run,
    peer: Option<Timing>,
}

impl Race {
    const COLUMNS: [&str; 6] = ["Rows", "EmbAssi", "Slowest", "Peer", "Its bound", "Ratio"];

    fn cells(&self) -> Vec<String> {
        let ours = &self.ours;
        let mut cells = vec![
            count(ours.rows.len()),
            time(ours.seconds()),
            time(ours.percentile(100)),
        ];
        cells.extend(self.peer.map_or_else(Default::default, |peer| {
            let at_least = if peer.stopped > 0 { "≥ " } else { "" };
            [
                format!("{at_least}{}", time(peer.seconds)),
                format!("{:?}", peer.bound),
                format!("{at_least}{}", ratio(peer.seconds, ours.seconds())),
            ]
        }));
        cells
    }
}
