//! Each thread's working memory.

use embassi_core::{CodedGraph, Scratch};

/// The memory that a stored graph is decoded into to be verified.
#[derive(Default)]
pub(crate) struct Target(pub(crate) CodedGraph);

/// Lends `work` the memory that this thread's last call left.
///
/// The memory is moved out meanwhile, so a call from within `work`, as when rayon runs a stolen
/// task there, starts with fresh memory.
#[cfg(feature = "std")]
pub(crate) fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> R {
    use core::cell::Cell;

    std::thread_local!(static KEPT: Cell<Scratch> = const { Cell::new(Scratch::new()) });

    // Both accesses fail only while the thread is ending, and then there is nothing to keep.
    let mut scratch = KEPT.try_with(Cell::take).unwrap_or_default();
    let result = work(&mut scratch);
    let _ = KEPT.try_with(|kept| kept.set(scratch));
    result
}

/// Lends `work` fresh memory, since there are no thread-locals to keep it in.
#[cfg(not(feature = "std"))]
pub(crate) fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> R {
    work(&mut Scratch::new())
}
