//! The scales of a cover tree.

use crate::Distance;

/// A step on the scale …, ¾, 1, 1½, 2, 3, 4, 6, …, which grows by about √2.
///
/// These are the floats with one bit of mantissa, so finding a level takes no logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(u16);

impl Level {
    const SHIFT: u32 = f64::MANTISSA_DIGITS - 2;

    /// The lowest level whose scale is at least `distance`.
    pub(super) fn covering(distance: impl Distance) -> Self {
        Self(distance.to_f64().abs().to_bits().div_ceil(1 << Self::SHIFT) as u16)
    }
}

#[cfg(test)]
mod tests {
    use super::Level;
    use crate::OrderedFloat;

    #[test]
    fn levels_step_at_one_and_one_and_a_half_times_each_power_of_two() {
        let steps = (0..50_u32).filter(|&d| Level::covering(d) < Level::covering(d + 1));
        assert!(steps.eq([0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48]));
        assert_eq!(
            Level::covering(OrderedFloat(-0.0_f64)),
            Level::covering(0_u8)
        );
        assert!(Level::covering(OrderedFloat(f64::INFINITY)) > Level::covering(u128::MAX));
    }
}
