//! How work is shared between the threads of the current rayon pool. All of it also works on one.

mod queue;
#[cfg(feature = "rayon")]
mod volunteers;

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Error, Scratch};

pub(crate) use self::queue::{Lock, try_each};
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::store::Store;

/// The graphs that one task of [`for_each_graph`] takes.
const RUN: usize = 512;
/// The runs whose results are held at once.
const RUNS_AT_ONCE: usize = 128;

pub(crate) fn count() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Applies `work` to each item and returns the results in order.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "rayon")]
    if items.len() > 1 && count() > 1 {
        use rayon::prelude::*;
        // One item may take far longer than the rest, so none waits in a run behind another.
        return items.par_iter().with_max_len(1).map(work).collect();
    }
    items.iter().map(work).collect()
}

/// Applies `work` to each of these graphs, and hands the results to `take` in order.
pub(crate) fn for_each_graph<R: Send>(
    graphs: &Store,
    ids: &[GraphId],
    work: impl Fn(&CodedGraph, &mut Scratch) -> R + Sync,
    mut take: impl FnMut(R),
) -> Result<(), Error> {
    let work_on_run = |run: &&[GraphId]| {
        with_scratch(|scratch| {
            let (mut graph, mut results) = (CodedGraph::default(), Vec::with_capacity(run.len()));
            for &id in *run {
                graphs.decode(id, &mut graph)?;
                results.push(work(&graph, scratch));
            }
            Ok(results)
        })
    };
    let runs: Vec<_> = ids.chunks(RUN).collect();
    for runs in runs.chunks(RUNS_AT_ONCE) {
        for results in map(runs, work_on_run) {
            results?.into_iter().for_each(&mut take);
        }
    }
    Ok(())
}

/// Work that any number of threads take pieces from.
pub(crate) trait Job: Send + Sync + Sized + 'static {
    /// What one thread did.
    type Share: Send + 'static;

    /// Works until no piece is left to take.
    fn work(&self) -> Self::Share;

    /// Whether its owner must not be held up by other tasks.
    #[cfg(feature = "rayon")]
    fn is_urgent(&self) -> bool;
}

/// Does a job on this thread and on idle ones, `most_threads` in all, and hands it back with the
/// share of each.
#[cfg_attr(
    not(feature = "rayon"),
    expect(unused_variables, reason = "there is one thread")
)]
pub(crate) fn share<J: Job>(job: J, most_threads: usize) -> (J, Vec<J::Share>) {
    #[cfg(feature = "rayon")]
    if most_threads > 1 && count() > 1 {
        return volunteers::share(job, most_threads.min(count()) - 1);
    }
    let share = job.work();
    (job, alloc::vec![share])
}
