//! What a command runs in, and how it ends.

use std::num::NonZeroUsize;
use std::path::Path;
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

    /// Announces the file that the command writes, which may be none of the `inputs`. The loader
    /// checks the files that those lead to, such as the members of a folder.
    pub fn will_write<'a>(
        &mut self,
        path: &Path,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let destination = Destination::new(path)?;
        destination.spare(inputs)?;
        Ok(self.destination.insert(destination).clone())
    }

    pub fn destination(&self) -> Option<&Destination> {
        self.destination.as_ref()
    }
}
