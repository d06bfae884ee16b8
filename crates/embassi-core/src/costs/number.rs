//! The number types that costs may have.

use core::fmt::{Debug, Display};

/// A number type for costs, distances and radii: `u32`, `u64`, `usize`, `i32`, `i64`, `f32` or `f64`.
///
/// Integers, and floats that are decimals of up to nine places, are added exactly: `0.1` and `0.2`
/// make `0.3`. Other floats are summed along an edit path that is optimal up to rounding, and the last
/// bits of the sum depend on which such path was found. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the number type of costs",
    note = "use `u32`, `u64`, `usize`, `i32`, `i64`, `f32` or `f64`"
)]
pub trait Cost:
    Number + Copy + Default + PartialOrd + Debug + Display + Send + Sync + 'static
{
}

/// How a [`Cost`] travels as an `f64`, which holds every accepted integer exactly. No other crate
/// can name this trait, which seals `Cost`.
pub trait Number {
    /// Whether the type has whole numbers only.
    const INTEGER: bool;
    /// The largest finite value.
    const LARGEST: f64;

    /// The value as an `f64`.
    fn to_f64(self) -> f64;
    /// The nearest float, or the integer part.
    fn from_f64(value: f64) -> Self;
}

macro_rules! cost {
    ($integer:literal: $($number:ty $(=> $widen:path)?),*) => {$(
        impl Cost for $number {}

        #[allow(clippy::cast_lossless, reason = "one body serves lossless and lossy types")]
        impl Number for $number {
            const INTEGER: bool = $integer;
            const LARGEST: f64 = <$number>::MAX as f64;

            #[inline]
            fn to_f64(self) -> f64 {
                $($widen)?(self) as f64
            }
            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
        }
    )*};
}

cost!(true: u32, u64, usize, i32, i64);
cost!(false: f32 => crate::coded::widen, f64);
