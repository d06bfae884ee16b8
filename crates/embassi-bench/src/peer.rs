//! Running AStar-BMao, the program of Chang et al. that we compare with.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::data::{self, Data};
use crate::options::{Bound, Options};

pub struct Peer<'a> {
    pub binary: &'a Path,
    pub options: &'a Options,
    pub data: &'a Data,
}

pub struct Search {
    pub load_seconds: f64,
    /// For a search that was stopped, how long it had run.
    pub seconds: f64,
    /// The number of matches, or a pair's distance. `None` if the search was stopped.
    pub answer: Option<usize>,
    pub out_of_memory: bool,
}

impl Peer<'_> {
    pub fn range(
        &self,
        files: [&Path; 2],
        radius: u32,
        bound: Bound,
        limit: f64,
    ) -> Result<Search> {
        self.run(
            files,
            &["-m", "search", "-t", &radius.to_string()],
            "#matches:",
            bound,
            limit,
        )
    }

    /// The distance between two files of one graph each.
    pub fn pair(&self, files: [&Path; 2], bound: Bound, limit: f64) -> Result<Search> {
        self.run(files, &["-m", "pair", "-g"], "max_ged:", bound, limit)
    }

    fn run(
        &self,
        [graphs, queries]: [&Path; 2],
        mode: &[&str],
        answer_label: &str,
        bound: Bound,
        limit: f64,
    ) -> Result<Search> {
        let (out, err) = (self.data.work("peer.out"), self.data.work("peer.err"));
        let kibibytes = u64::from(self.options.peer_gib) << 20;
        let start = Instant::now();
        let mut child = Command::new("sh")
            .args([
                "-c",
                &format!("ulimit -c 0 && ulimit -v {kibibytes} && exec \"$@\""),
                "sh",
            ])
            .arg(self.binary)
            .args([Path::new("-d"), graphs, Path::new("-q"), queries])
            .args(["-p", "astar", "-l", &format!("{bound:?}")])
            .args(mode)
            .stdin(Stdio::null())
            .stdout(File::create(&out)?)
            .stderr(File::create(&err)?)
            .spawn()?;

        // The peer first reports progress when it has loaded its files, so the limit counts from then.
        let mut loaded = None;
        let mut search = Search {
            load_seconds: 0.0,
            seconds: 0.0,
            answer: None,
            out_of_memory: false,
        };
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            match loaded {
                None if fs::metadata(&err).is_ok_and(|file| file.len() > 0) => {
                    loaded = Some(Instant::now());
                }
                None => search.load_seconds = start.elapsed().as_secs_f64(),
                Some(loaded) => search.seconds = loaded.elapsed().as_secs_f64(),
            }
            if search.seconds > limit {
                child.kill()?;
                child.wait()?;
                return Ok(Search {
                    seconds: limit,
                    ..search
                });
            }
            thread::sleep(Duration::from_millis(2));
        };

        let messages = data::read(&err)?;
        if messages.contains("% finished") && messages.contains("bad_alloc") {
            return Ok(Search {
                out_of_memory: true,
                ..search
            });
        }
        ensure!(
            status.success(),
            "the peer ended with {status}: {}",
            messages.rsplit('\r').next().unwrap_or_default()
        );
        let output = data::read(&out)?;
        search.seconds = number_after(&output, "Total time:")? as f64 / 1e6;
        search.answer = Some(number_after(&output, answer_label)?);
        Ok(search)
    }
}

fn number_after(output: &str, label: &str) -> Result<usize> {
    let word = output
        .rsplit_once(label)
        .and_then(|(_, rest)| rest.split_whitespace().next());
    word.and_then(|word| word.replace(',', "").parse().ok())
        .with_context(|| format!("the peer printed no `{label}`"))
}

/// The peer's time for a workload.
#[derive(Clone, Copy)]
pub struct Timing {
    pub bound: Bound,
    pub seconds: f64,
    pub load_seconds: f64,
    /// The searches that were stopped. If there are any, the true time is longer.
    pub stopped: usize,
    /// The bound cannot finish the workload, however soon it failed.
    pub out_of_memory: bool,
}

impl Timing {
    pub fn new(bound: Bound, seconds: f64) -> Self {
        Self {
            bound,
            seconds,
            load_seconds: 0.0,
            stopped: 0,
            out_of_memory: false,
        }
    }

    fn to_finish(self) -> f64 {
        if self.out_of_memory {
            f64::INFINITY
        } else {
            self.seconds
        }
    }
}

/// Times a workload with the peer's best bound, which the first timing finds out.
pub struct BestBound(Vec<Bound>);

impl BestBound {
    pub fn new(options: &Options) -> Self {
        Self(options.peer_bound.clone())
    }

    /// `workload` gets a bound, and the time after which it may stop because another bound won.
    pub fn time(
        &mut self,
        limit: f64,
        mut workload: impl FnMut(Bound, f64) -> Result<Timing>,
    ) -> Result<Timing> {
        let mut best: Option<Timing> = None;
        for &bound in &self.0 {
            let to_beat = best.map_or(f64::INFINITY, Timing::to_finish);
            let timing = workload(bound, limit.min(to_beat))?;
            if best.is_none() || timing.to_finish() < to_beat {
                best = Some(timing);
            }
        }
        let best = best.context("no bound was chosen")?;
        self.0 = vec![best.bound];
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_peers_summary() {
        let output = "Total time: 7,605,607 (microseconds), total search space: 9\n #candidates: 8, #matches: 42\n";
        assert_eq!(number_after(output, "Total time:").unwrap(), 7_605_607);
        assert_eq!(number_after(output, "#matches:").unwrap(), 42);
        assert!(number_after(output, "max_ged:").is_err());
    }

    #[test]
    fn the_faster_bound_wins_and_is_the_only_one_repeated() {
        let mut limits = Vec::new();
        let mut best = BestBound(vec![Bound::BMao, Bound::LSa]);
        for _ in 0..2 {
            let timing = best.time(60.0, |bound, limit| {
                limits.push(limit as u32);
                let seconds = if matches!(bound, Bound::LSa) {
                    3.0
                } else {
                    8.0
                };
                Ok(Timing::new(bound, seconds))
            });
            assert!(matches!(timing.unwrap().bound, Bound::LSa));
        }
        assert_eq!(limits, [60, 8, 60]);
    }

    #[test]
    fn running_out_of_memory_early_is_no_win() {
        for bounds in [[Bound::BMao, Bound::LSa], [Bound::LSa, Bound::BMao]] {
            let timing = BestBound(bounds.into()).time(60.0, |bound, limit| match bound {
                Bound::BMao => Ok(Timing::new(bound, limit.min(8.0))),
                Bound::LSa => Ok(Timing {
                    out_of_memory: true,
                    ..Timing::new(bound, 1.0)
                }),
            });
            assert_eq!(timing.unwrap().seconds as u32, 8);
        }
    }
}
