//! Timing one workload with our program and with the peer.

use anyhow::Result;

use crate::bench::Bench;
use crate::options::Bound;
use crate::peer::{BestBound, Peer, Timing};
use crate::rounds::Rounds;
use crate::run::Run;
use crate::units::{count, ratio, time};

impl Bench<'_> {
    /// Alternates our program with the peer, if there is one. See [`BestBound::time`] for `theirs`.
    pub fn race(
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

pub struct Race {
    pub ours: Run,
    pub peer: Option<Timing>,
}

impl Race {
    pub const COLUMNS: [&str; 6] = ["Rows", "EmbAssi", "Slowest", "Peer", "Its bound", "Ratio"];

    pub fn cells(&self) -> Vec<String> {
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
