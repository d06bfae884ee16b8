//! One timed run of an `embassi` binary.

use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use wait4::Wait4;

use crate::data::{self, Data};
use crate::rows::{self, Row};
use crate::units::percentile;

/// The exit status after a time limit.
const UNPROVEN: i32 = 3;

/// What `--stats` prints.
#[derive(Deserialize)]
pub struct Stats {
    pub load_seconds: f64,
    pub index_seconds: f64,
    pub query_seconds: f64,
    pub filter_seconds: f64,
    pub verify_seconds: f64,
    pub per_query_seconds: Vec<f64>,
    pub candidates: usize,
    pub verified: usize,
    pub unproven: usize,
    pub graphs: usize,
    pub distinct_vectors: usize,
}

pub struct Run {
    pub rows: Vec<Row>,
    /// Whether no time limit stopped a search.
    pub is_complete: bool,
    pub stats: Stats,
    pub wall_seconds: f64,
    pub peak_bytes: f64,
}

impl Run {
    pub fn seconds(&self) -> f64 {
        self.stats.query_seconds
    }

    /// A percentile of the time of one query or pair.
    pub fn percentile(&self, percent: usize) -> f64 {
        percentile(&self.stats.per_query_seconds, percent)
    }

    pub fn unproven(&self) -> usize {
        self.rows.iter().filter(|row| !row.is_proven()).count()
    }

    /// The pairs that were proven optimal within `seconds` each.
    pub fn proven_within(&self, seconds: f64) -> usize {
        let pairs = self.rows.iter().zip(&self.stats.per_query_seconds);
        pairs
            .filter(|&(row, &taken)| row.is_proven() && taken <= seconds)
            .count()
    }

    /// `arguments` must include `--stats`.
    pub fn of(binary: &Path, arguments: &[OsString], data: &Data) -> Result<Self> {
        let mut command = Command::new(binary);
        command.args(arguments).stdin(Stdio::null());
        let (out, err) = (data.work("embassi.out"), data.work("embassi.err"));
        command
            .stdout(File::create(&out)?)
            .stderr(File::create(&err)?);

        let start = Instant::now();
        let ended = command.spawn()?.wait4()?;
        let wall_seconds = start.elapsed().as_secs_f64();

        let messages = data::read(&err)?;
        ensure!(
            matches!(ended.status.code(), Some(0 | UNPROVEN)),
            "embassi ended with {}: {messages}",
            ended.status
        );
        let stats = messages.lines().last().unwrap_or_default();
        Ok(Self {
            rows: rows::parse(&data::read(&out)?)?,
            is_complete: ended.status.success(),
            stats: serde_json::from_str(stats).context("cannot read the output of --stats")?,
            wall_seconds,
            peak_bytes: ended.rusage.maxrss as f64,
        })
    }
}
