//! The times and counts of `--stats`.

use std::io::{self, Write};
use std::time::Duration;

use serde::{Serialize, Serializer};

use crate::output::json;

#[derive(Default, Serialize)]
pub struct Stats {
    #[serde(rename = "load_seconds", serialize_with = "seconds")]
    pub load: Duration,
    #[serde(rename = "index_seconds", serialize_with = "seconds")]
    pub index: Duration,
    #[serde(rename = "save_seconds", serialize_with = "seconds")]
    pub save: Duration,
    #[serde(rename = "query_seconds", serialize_with = "seconds")]
    pub query: Duration,
    pub threads: usize,
    pub graphs: usize,
    pub distinct_vectors: usize,
    pub rows: usize,
    pub unproven: usize,
    /// The pairs that `ged` has computed, and those of them that went to the verifier.
    #[serde(skip)]
    pub pairs: u64,
    #[serde(skip)]
    pub verified_pairs: u64,
    /// The sum over all queries.
    #[serde(skip)]
    pub search: embassi::Stats,
    /// `None` unless it will be printed, since a matrix has very many pairs.
    pub per_query_seconds: Option<Vec<f64>>,
}

#[derive(Serialize)]
struct Report<'a> {
    candidates: u64,
    verified: u64,
    stages: &'a [embassi::Stage],
    filter_seconds: f64,
    verify_seconds: f64,
    #[serde(flatten)]
    rest: &'a Stats,
}

impl Stats {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let report = Report {
            candidates: self.search.candidates() + self.pairs,
            verified: self.search.verified() + self.verified_pairs,
            stages: self.search.stages(),
            filter_seconds: in_seconds(self.search.filter_time()),
            verify_seconds: in_seconds(self.search.verify_time()),
            rest: self,
        };
        json::write_line(out, &report)?;
        out.flush()
    }
}

fn seconds<S: Serializer>(time: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(in_seconds(*time))
}

/// One division prints as at most nine decimals, where `as_secs_f64` may print sixteen.
pub fn in_seconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e9
}
