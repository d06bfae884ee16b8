//! The numbers that trees are weighted with.

use num_traits::Num;

/// A length or a mass: any integer or float, signed or not.
///
/// Sums and products are computed in this type, so choose one wide enough for the total mass times
/// the longest path.
pub trait Weight: Copy + PartialOrd + Num {}

impl<W: Copy + PartialOrd + Num> Weight for W {}

/// Whether `weight` is finite and not negative. Zero times infinity or NaN is not zero.
pub(crate) fn is_length<W: Weight>(weight: W) -> bool {
    weight >= W::zero() && (weight * W::zero()).is_zero()
}

pub(crate) fn abs_diff<W: Weight>(a: W, b: W) -> W {
    if a < b { b - a } else { a - b }
}
