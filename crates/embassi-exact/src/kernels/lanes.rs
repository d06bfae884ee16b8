//! The vector types that the solver is written over.
//!
//! Vectors have 512 bits on every processor, so that all take the same steps to the same mapping.

use core::ops::{Add, BitAnd, BitOr, Mul, Shr, Sub};

use fearless_simd::{
    Bytes, ExtractToken, Select, Simd, SimdBase, SimdInt, SimdMask, i16x32, i32x16, i64x8,
};

/// Runs a block with the instructions of a vector type. Whatever it calls must be inlined, or have
/// such a block of its own.
macro_rules! vectorised {
    ($vector:expr, $body:block) => {
        fearless_simd::Simd::vectorize(
            $vector.simd(),
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;

/// The most that a pair may weigh in lanes that hold `max`. Duals and slacks stay within six times it.
pub(crate) const fn heaviest(max: i64) -> i64 {
    max / 13 * 2
}

/// A vector of signed integers. Single lanes go in and out as `i64`.
pub(crate) trait Lanes:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shr<u32, Output = Self>
{
    type Simd: Simd;
    type Mask: Copy + Send + Sync;

    const LEN: usize;
    const MAX: i64;
    /// Nearly all costs fit 16-bit lanes, so only those get code for each small width of row.
    const IS_NARROW: bool = Self::LEN == 32;
    const HEAVIEST: i64 = heaviest(Self::MAX);
    /// The weight of an eliminated pair.
    const DEAD: i64 = -Self::HEAVIEST;

    fn zero(simd: Self::Simd) -> Self;
    fn simd(self) -> Self::Simd;
    /// A vector like this one, with `value` in every lane.
    fn splat(self, value: i64) -> Self;
    fn get(&self, lane: usize) -> i64;
    fn set(&mut self, lane: usize, value: i64);
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    fn greatest(self) -> i64;
    fn least(self) -> i64;
    fn sum(self) -> i128;
    fn below(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;
    fn bits(mask: Self::Mask) -> u64;
    fn mask(self, bits: u64) -> Self::Mask;
    /// Picks bytes of `self` and `next`, by the indices in the bytes of `indices`.
    fn pick(self, next: Self, indices: Self) -> Self;
    /// Exchanges each lane with the one `DISTANCE` away, a power of two.
    fn butterfly<const DISTANCE: usize>(self) -> Self;
}

/// Defines methods that are each optimised by themselves before they are inlined. Inlining the
/// vector library's layers straight into the kernels multiplies the compile time.
macro_rules! operations {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($this $(, $argument: $type)*) -> $result {
            $this.0.simd.vectorize(#[inline(always)] move || $body)
        }
    )*};
}

macro_rules! operator {
    ($name:ident: $($trait:ident $method:ident),*) => {$(
        impl<S: Simd> $trait for $name<S> {
            type Output = Self;

            operations! { fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) } }
        }
    )*};
}

macro_rules! lanes {
    ($name:ident, $vector:ident, $lane:ty, $sum:ty, $len:literal) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name<S: Simd>($vector<S>);

        operator!($name: Add add, Sub sub, Mul mul, BitAnd bitand, BitOr bitor);

        impl<S: Simd> Shr<u32> for $name<S> {
            type Output = Self;

            operations! { fn shr(self, bits: u32) -> Self { Self(self.0 >> bits) } }
        }

        #[allow(clippy::cast_lossless, reason = "one body serves all lane widths")]
        impl<S: Simd> Lanes for $name<S> {
            type Simd = S;
            type Mask = <$vector<S> as SimdBase<S>>::Mask;

            const LEN: usize = $len;
            const MAX: i64 = <$lane>::MAX as i64;

            fn zero(simd: S) -> Self {
                Self($vector::splat(simd, 0))
            }

            #[inline(always)]
            fn simd(self) -> S {
                self.0.simd
            }

            #[inline]
            fn get(&self, lane: usize) -> i64 {
                self.0.as_array()[lane % $len] as i64
            }

            #[inline]
            fn set(&mut self, lane: usize, value: i64) {
                self.0.as_mut_array()[lane % $len] = value as $lane;
            }

            #[inline(always)]
            fn splat(self, value: i64) -> Self {
                let simd = self.0.simd;
                simd.vectorize(#[inline(always)] move || Self($vector::splat(simd, value as $lane)))
            }

            #[inline(always)]
            fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self {
                then.0.simd.vectorize(#[inline(always)] move || Self(mask.select(then.0, otherwise.0)))
            }

            #[inline(always)]
            fn bits(mask: Self::Mask) -> u64 {
                mask.token().vectorize(#[inline(always)] move || mask.to_bitmask())
            }

            operations! {
                fn max(self, other: Self) -> Self { Self(self.0.max(other.0)) }
                fn min(self, other: Self) -> Self { Self(self.0.min(other.0)) }
                fn saturating_add(self, other: Self) -> Self { Self(self.0.saturating_add(other.0)) }
                fn greatest(self) -> i64 { self.0.reduce_max() as i64 }
                fn least(self) -> i64 { self.0.reduce_min() as i64 }
                fn below(self, other: Self) -> Self::Mask { self.0.simd_lt(other.0) }
                fn equals(self, other: Self) -> Self::Mask { self.0.simd_eq(other.0) }
                fn mask(self, bits: u64) -> Self::Mask { SimdMask::from_bitmask(self.0.simd, bits) }
                fn pick(self, next: Self, indices: Self) -> Self {
                    Self(self.0.concat_swizzle_dyn(next.0, indices.0.to_bytes()))
                }
                fn sum(self) -> i128 {
                    self.0.to_array().iter().map(|&lane| lane as $sum).sum::<$sum>() as i128
                }
            }

            #[inline(always)]
            fn butterfly<const DISTANCE: usize>(self) -> Self {
                self.0.simd.vectorize(#[inline(always)] move || {
                    let from = self.0.to_array();
                    let mut to = from;
                    for (lane, to) in to.iter_mut().enumerate() {
                        *to = from[(lane ^ DISTANCE) % $len];
                    }
                    Self($vector::load_array(self.0.simd, to))
                })
            }
        }
    };
}

lanes!(Narrow, i16x32, i16, i32, 32);
lanes!(Medium, i32x16, i32, i64, 16);
lanes!(Wide, i64x8, i64, i128, 8);

/// One lane of a row of vectors.
#[inline(always)]
pub(crate) fn lane<V: Lanes>(row: &[V], index: usize) -> i64 {
    row[index / V::LEN].get(index)
}

#[inline(always)]
pub(crate) fn set_lane<V: Lanes>(row: &mut [V], index: usize, value: i64) {
    row[index / V::LEN].set(index, value);
}

/// The bits of those lanes of vector `chunk` that lie before lane `end` of the row.
#[inline(always)]
pub(crate) fn bits_before<V: Lanes>(end: usize, chunk: usize) -> u64 {
    (1 << end.saturating_sub(chunk * V::LEN).min(V::LEN)) - 1
}
