//! Growing and copying buffers. Touching fresh memory takes about a millisecond a megabyte, so the
//! large ones watch the clock.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_core::Budget;

use crate::stop::Stopped;
use crate::tuning::clock::STRETCH;

/// Makes a buffer at least this long. It never shrinks, so that it is not filled again and again.
#[inline]
pub(crate) fn grow<V: Copy>(buffer: &mut Vec<V>, length: usize, zero: V) {
    if buffer.len() < length {
        buffer.resize(length, zero);
    }
}

/// Like [`grow`], for a buffer that may be large and whose contents may be lost.
#[inline]
pub(crate) fn make_room<V: Copy>(
    buffer: &mut Vec<V>,
    length: usize,
    zero: V,
    budget: &Budget,
) -> Result<(), Stopped> {
    if buffer.capacity() < length {
        *buffer = Vec::with_capacity(length.next_power_of_two());
    }
    while buffer.len() + STRETCH < length {
        buffer.resize(buffer.len() + STRETCH, zero);
        Stopped::check(budget)?;
    }
    grow(buffer, length, zero);
    Ok(())
}

/// The vectors of each run of wanted items, when an item has `width` vectors.
pub(crate) fn runs(
    items: usize,
    width: usize,
    is_wanted: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let start = (end..items).find(|&item| is_wanted(item))?;
        end = (start..items)
            .find(|&item| !is_wanted(item))
            .unwrap_or(items);
        Some(start * width..end * width)
    })
}

/// Some runs of a buffer, end to end.
#[derive(Clone, Default)]
pub(crate) struct Excerpt<V>(Vec<V>);

impl<V: Copy> Excerpt<V> {
    pub fn take(
        &mut self,
        from: &[V],
        runs: impl Iterator<Item = Range<usize>>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        self.0.clear();
        for run in runs {
            self.0.reserve(run.len());
            for stretch in from[run].chunks(STRETCH) {
                self.0.extend_from_slice(stretch);
                if self.0.len() >= STRETCH {
                    Stopped::check(budget)?;
                }
            }
        }
        Ok(())
    }

    /// Writes it back into the same runs.
    pub fn put_back(&self, to: &mut [V], runs: impl Iterator<Item = Range<usize>>) {
        let mut rest = &self.0[..];
        for run in runs {
            let taken;
            (taken, rest) = rest.split_at(run.len());
            to[run].copy_from_slice(taken);
        }
        debug_assert!(rest.is_empty(), "the runs are not those that were taken");
    }

    /// The memory that it holds on to.
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<V>()
    }
}
