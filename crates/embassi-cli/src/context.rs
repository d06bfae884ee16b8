//! What a command runs in, and how it ends.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use crate::args::Running;
use crate::destination::Destination;
use crate::failure::{Failure, Result};
use crate::progress::Progress;
use crate::stats::Stats;

/// How a command that did not fail came to its end.
pub enum Ending {
    Done,
    /// A time limit left some result unproven.
    Unproven,
    Interrupted,
}

/// What every command reports to.
pub struct Context {
    pub progress: Progress,
    pub stats: Stats,
    /// The file that will be written, which must be none of those that turn out to be read.
    destination: Option<Destination>,
}

impl Context {
    /// Starts the threads. This one is among them, so `--threads 1` starts none.
    pub fn new(running: &Running) -> Result<Self> {
        let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = running.threads.map_or_else(cores, usize::from);
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .use_current_thread()
            .build_global()
            .map_err(|error| Failure::usage(format!("cannot start {threads} threads: {error}")))?;
        let per_query_seconds = running.stats.then(Vec::new);
        Ok(Self {
            progress: Progress::new(),
            stats: Stats {
                threads,
                per_query_seconds,
                ..Stats::default()
            },
            destination: None,
        })
    }

    /// Announces the file that the command writes, which may be none of the `inputs`, nor in one.
    pub fn will_write<'a>(
        &mut self,
        path: &Path,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let destination = Destination::new(path)?;
        destination.spare(inputs)?;
        Ok(self.destination.insert(destination).clone())
    }

    /// Announces files that an input refers to.
    pub fn will_read(&self, files: &[PathBuf]) -> Result {
        (self.destination.as_ref()).map_or(Ok(()), |destination| destination.spare(files))
    }
}
