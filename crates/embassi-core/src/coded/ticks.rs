//! Costs as whole numbers.

use core::fmt;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Mul};

/// A cost as a whole number of the smallest steps that a [`Scale`](crate::Scale) tells apart.
///
/// At unit costs one tick is 1. Every distance is a whole number of ticks, so a fractional lower
/// bound may be rounded up. No edit path costs more than 2^53 ticks, which leaves a `u64` or an
/// `i64` room for halves and quarters. Arithmetic saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ticks(u64);

impl Ticks {
    /// No cost.
    pub const ZERO: Self = Self(0);
    /// More than any edit path costs.
    pub const MAX: Self = Self(u64::MAX);

    /// That many ticks.
    #[inline]
    pub const fn new(ticks: u64) -> Self {
        Self(ticks)
    }

    /// The number of ticks.
    #[inline]
    pub const fn get(self) -> u64 {
        self.0
    }

    /// The difference, or zero if `other` is larger.
    #[inline]
    #[must_use]
    pub const fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Add for Ticks {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Ticks {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul<usize> for Ticks {
    type Output = Self;

    #[inline]
    fn mul(self, count: usize) -> Self {
        Self(self.0.saturating_mul(count as u64))
    }
}

impl Sum for Ticks {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Ticks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}
