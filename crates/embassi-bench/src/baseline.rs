//! Repeating each call with an earlier binary, right after ours.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::data::Data;
use crate::rows;
use crate::run::Run;
use crate::units::{percentile, ratio, time};

pub struct Baseline {
    binary: PathBuf,
    /// Those of the workload at hand.
    calls: RefCell<Vec<Rounds>>,
}

/// The times of one command line: ours and the baseline's, for each round.
struct Rounds {
    arguments: Vec<OsString>,
    times: Vec<[Times; 2]>,
}

struct Times {
    search: f64,
    median: f64,
    slowest: f64,
    process: f64,
    unproven: f64,
}

impl Baseline {
    pub const COLUMNS: [&str; 10] = [
        "Call",
        "Search",
        "Baseline",
        "Ratio",
        "At the median",
        "Slowest",
        "Its slowest",
        "Whole process",
        "Unproven",
        "Its unproven",
    ];

    pub fn new(binary: PathBuf) -> Self {
        let calls = RefCell::default();
        Self { binary, calls }
    }

    /// Makes the same call, and checks that two complete runs have the same rows.
    pub fn repeat(&self, arguments: &[OsString], ours: &Run, data: &Data) -> Result<()> {
        let own: Vec<_> = arguments.iter().map(own_index).collect();
        let theirs = Run::of(&self.binary, &own, data).context("the baseline")?;
        if ours.is_complete && theirs.is_complete {
            rows::check_equal(&ours.rows, &theirs.rows).context("against the baseline")?;
        }
        let times = [ours, &theirs].map(|run| Times {
            search: run.seconds(),
            median: run.percentile(50),
            slowest: run.percentile(100),
            process: run.wall_seconds,
            unproven: run.unproven() as f64,
        });
        let mut calls = self.calls.borrow_mut();
        match calls.iter_mut().find(|call| call.arguments == arguments) {
            Some(call) => call.times.push(times),
            None => calls.push(Rounds {
                arguments: arguments.to_vec(),
                times: vec![times],
            }),
        }
        Ok(())
    }

    /// A row for each distinct call since the last time.
    pub fn take_rows(&self) -> Vec<Vec<String>> {
        self.calls.take().iter().map(Rounds::cells).collect()
    }
}

/// It may not read our saved indexes, so it writes and reads its own.
fn own_index(argument: &OsString) -> OsString {
    let path = Path::new(argument);
    if path
        .extension()
        .is_some_and(|extension| extension == "index")
    {
        path.with_extension("baseline").into()
    } else {
        argument.clone()
    }
}

impl Rounds {
    fn cells(&self) -> Vec<String> {
        let medians = |of: fn(&Times) -> f64| {
            [0, 1].map(|side| {
                let times: Vec<_> = self.times.iter().map(|both| of(&both[side])).collect();
                percentile(&times, 50)
            })
        };
        let speed_up = |[ours, theirs]: [f64; 2]| {
            if ours > 0.0 {
                ratio(theirs, ours)
            } else {
                String::new()
            }
        };
        let times = |both: [f64; 2]| {
            both.map(|seconds| {
                if seconds > 0.0 {
                    time(seconds)
                } else {
                    String::new()
                }
            })
        };
        let words = self
            .arguments
            .iter()
            .filter_map(|word| Path::new(word).file_name()?.to_str());
        let mut cells = vec![
            words
                .filter(|&word| word != "--stats")
                .collect::<Vec<_>>()
                .join(" "),
        ];
        cells.extend(times(medians(|own| own.search)));
        cells.push(speed_up(medians(|own| own.search)));
        cells.push(speed_up(medians(|own| own.median)));
        cells.extend(times(medians(|own| own.slowest)));
        cells.push(speed_up(medians(|own| own.process)));
        cells.extend(medians(|own| own.unproven).map(|count| count.to_string()));
        cells
    }
}
