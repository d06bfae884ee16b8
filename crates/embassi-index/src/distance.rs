//! The number types that a metric may return.

use core::fmt::Debug;

use ordered_float::{NotNan, OrderedFloat};

/// A totally ordered, non-negative number: an unsigned integer, an [`OrderedFloat`] or a [`NotNan`].
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    note = "use an unsigned integer, or wrap a float in `OrderedFloat` or `NotNan`"
)]
pub trait Distance: Copy + Ord + Debug + Send + Sync + 'static + sealed::Sealed {
    /// The distance from a point to itself.
    fn zero() -> Self;

    /// A radius that holds every point.
    fn unbounded() -> Self;

    /// `self - other`, or zero if that is negative: the triangle inequality as a lower bound.
    ///
    /// Floats give a little less, so that a metric's rounding cannot prune a point that lies
    /// exactly on the radius. The allowance is a relative 2⁻¹⁴ for `f32` and 2⁻⁴³ for `f64`.
    #[must_use]
    fn excess_over(self, other: Self) -> Self;

    /// The nearest `f64`.
    fn to_f64(self) -> f64;
}

pub(crate) mod sealed {
    pub trait Sealed {
        /// Half of a lower bound, rounded up if distances are whole numbers.
        #[doc(hidden)]
        #[must_use]
        fn halved(self) -> Self;
    }
}

macro_rules! unsigned_distance {
    ($($int:ty),*) => {$(
        impl sealed::Sealed for $int {
            #[inline]
            fn halved(self) -> Self {
                self - self / 2
            }
        }

        impl Distance for $int {
            #[inline]
            fn zero() -> Self {
                0
            }

            #[inline]
            fn unbounded() -> Self {
                Self::MAX
            }

            #[inline]
            fn excess_over(self, other: Self) -> Self {
                self.saturating_sub(other)
            }

            #[inline]
            #[allow(clippy::cast_lossless, reason = "lossless for only some of the types")]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

unsigned_distance!(u8, u16, u32, u64, u128, usize);

macro_rules! float_distance {
    ($($wrapper:ident<$float:ty>),*) => {$(
        impl sealed::Sealed for $wrapper<$float> {
            #[inline]
            fn halved(self) -> Self {
                Self::try_from(*self / 2.0).unwrap_or_default()
            }
        }

        impl Distance for $wrapper<$float> {
            #[inline]
            fn zero() -> Self {
                Self::default()
            }

            #[inline]
            fn unbounded() -> Self {
                Self::try_from(<$float>::INFINITY).expect("infinity is not NaN")
            }

            #[inline]
            fn excess_over(self, other: Self) -> Self {
                // `max` also turns the NaN of ∞ − ∞ into zero.
                let excess = (*self * (1.0 - 512.0 * <$float>::EPSILON) - *other).max(0.0);
                Self::try_from(excess).unwrap_or_default()
            }

            #[inline]
            fn to_f64(self) -> f64 {
                (*self).into()
            }
        }
    )*};
}

float_distance!(
    OrderedFloat<f32>,
    OrderedFloat<f64>,
    NotNan<f32>,
    NotNan<f64>
);
