//! Growing the node's buffers. Touching fresh memory takes about a millisecond a megabyte, so the
//! large ones watch the clock.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::Stopped;

/// The vectors that are written between two looks at the clock.
const STRETCH: usize = 1 << 14;

/// Makes a buffer at least this long. It never shrinks, so that it is not filled again and again.
#[inline]
pub(super) fn grow<V: Copy>(buffer: &mut Vec<V>, length: usize, zero: V) {
    if buffer.len() < length {
        buffer.resize(length, zero);
    }
}

/// Like [`grow`], for a buffer that may be large and whose contents may be lost.
#[inline]
pub(super) fn make_room<V: Copy>(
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

#[inline]
pub(super) fn append<V: Copy>(
    buffer: &mut Vec<V>,
    vectors: &[V],
    budget: &Budget,
) -> Result<(), Stopped> {
    buffer.reserve(vectors.len());
    for stretch in vectors.chunks(STRETCH) {
        buffer.extend_from_slice(stretch);
        if buffer.len() >= STRETCH {
            Stopped::check(budget)?;
        }
    }
    Ok(())
}
