//! The maximum, and a smooth stand-in for it.

use super::lanes::Lanes;
use super::packed::Packed;

pub(super) trait Max<V>: Copy {
    fn of(self, one: V, other: V) -> V;
}

#[derive(Clone, Copy)]
pub(super) struct Hard;

impl<V: Lanes> Max<V> for Hard {
    #[inline(always)]
    fn of(self, one: V, other: V) -> V {
        one.max(other)
    }
}

/// The `w` of the smooth maximum `max(a, b) + max(0, w - |a - b|)² / 4w`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Softness {
    /// It is two to this power.
    pub(super) power: u32,
}

impl Softness {
    /// The nearest below `softness` that these lanes allow.
    pub fn new<P: Packed>(softness: i64) -> Self {
        Self {
            power: softness.clamp(2, P::MAX / 256 + 1).ilog2(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Soft<V> {
    softness: V,
    /// The division is split in two, so that the square does not overflow.
    before: u32,
    after: u32,
}

impl<V: Lanes> Soft<V> {
    #[inline(always)]
    pub fn new(zero: V, Softness { power }: Softness) -> Self {
        let before = power.saturating_sub(7);
        Self {
            softness: zero.splat(1 << power),
            before,
            after: power + 2 - before,
        }
    }

    /// The smooth maximum of all lanes, in every lane.
    #[inline(always)]
    pub fn across(self, mut lanes: V) -> V {
        if V::Packed::LEN > 16 {
            lanes = self.of(lanes, lanes.butterfly::<16>());
        }
        if V::Packed::LEN > 8 {
            lanes = self.of(lanes, lanes.butterfly::<8>());
        }
        lanes = self.of(lanes, lanes.butterfly::<4>());
        lanes = self.of(lanes, lanes.butterfly::<2>());
        self.of(lanes, lanes.butterfly::<1>())
    }
}

impl<V: Lanes> Max<V> for Soft<V> {
    #[inline(always)]
    fn of(self, one: V, other: V) -> V {
        one.operate(
            #[inline(always)]
            move || {
                let greater = one.max(other);
                let overlap = (one.min(other) + self.softness).max(greater) - greater;
                // In 16-bit lanes the softness is at most 128, so `before` is zero.
                let coarse = if V::Packed::LEN == 32 {
                    overlap
                } else {
                    overlap >> self.before
                };
                greater + ((overlap * coarse) >> self.after)
            },
        )
    }
}
