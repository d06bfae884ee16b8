//! Visiting the few survivors of a batch without a branch for each of the others.

/// The positions of the set bits. The highest comes first, so that a stack of branches pushed in
/// this order walks forwards through memory.
#[inline]
pub(crate) fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let position = mask.checked_ilog2()?;
        mask ^= 1 << position;
        Some(position as usize)
    })
}
