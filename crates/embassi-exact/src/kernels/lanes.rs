//! Vectors in registers: the operations that kernels are written in.

use core::ops::{Add, BitAnd, BitOr, Mul, Shr, Sub};

use fearless_simd::{
    Bytes, ExtractToken, Select, Simd, SimdBase, SimdInt, SimdMask, i16x32, i32x16, i64x8,
    mask16x32,
};

use super::packed::{Medium, Narrow, Packed, Wide};

/// A [`Packed`] type that kernels can run on: lanes of 16, 32 or 64 bits.
pub(crate) trait Precision: Packed {
    type Lanes<S: Simd>: Lanes<Packed = Self>;

    fn zero<S: Simd>(simd: S) -> Self::Lanes<S>;
}

/// A vector of signed integers, with the proof that the processor has its instructions. Single
/// lanes go in and out as `i64`.
pub(crate) trait Lanes:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shr<u32, Output = Self>
{
    type Packed: Packed;
    type Mask: Copy;

    /// The bytes in one of the processor's registers.
    const REGISTER: usize;
    /// Whether kernels get code for each small size. That takes long to compile, so it is kept for
    /// 16-bit lanes, which nearly all costs fit, and is not spent on x86 processors without AVX2.
    const IS_UNROLLED: bool =
        Self::Packed::LEN == 32 && (Self::REGISTER > 16 || !cfg!(target_arch = "x86_64"));

    /// A vector like this one, with these lanes.
    fn load(self, packed: &Self::Packed) -> Self;
    fn store(self) -> Self::Packed;
    /// Runs `work` as a function of its own, with this vector's instructions.
    fn apart<R>(self, work: impl FnOnce() -> R) -> R;
    /// Runs a few operations as one, which is optimised by itself before it is inlined.
    fn operate<R>(self, operation: impl FnOnce() -> R) -> R;
    /// A vector like this one, with `value` in every lane.
    fn splat(self, value: i64) -> Self;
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
    /// Picks bytes of one 16-byte block of `from`, by the indices in the bytes of `self`. With AVX2
    /// a negative index picks zero.
    fn pick_in_block(self, from: &Self::Packed, block: usize) -> Self;
    /// Exchanges each lane with the one `DISTANCE` away, a power of two.
    fn butterfly<const DISTANCE: usize>(self) -> Self;
}

/// Defines methods that are each optimised by themselves before they are inlined. Inlining the
/// vector library's layers straight into the kernels multiplies the compile time.
macro_rules! operations {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($this $(, $argument: $type)*) -> $result {
            $this.operate(#[inline(always)] move || $body)
        }
    )*};
}

#[inline(never)]
fn call<R>(operation: impl FnOnce() -> R) -> R {
    operation()
}

/// With AVX2 the library takes `pext`, which is very slow on AMD's processors before Zen 3.
#[inline(always)]
fn narrow_bits<S: Simd>(mask: mask16x32<S>) -> u64 {
    if <S::u8s as SimdBase<S>>::LEN != 32 {
        return mask.to_bitmask();
    }
    let simd = mask.token();
    let (low, high) = simd.split_mask16x32(mask);
    simd.narrow_mask16x16(low, high).to_bitmask()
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
    ($name:ident, $packed:ident, $vector:ident, $lane:ty, $sum:ty, $len:literal, $bits:path) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name<S: Simd>($vector<S>);

        impl Precision for $packed {
            type Lanes<S: Simd> = $name<S>;

            #[inline(always)]
            fn zero<S: Simd>(simd: S) -> $name<S> {
                $name($vector::splat(simd, 0))
            }
        }

        operator!($name: Add add, Sub sub, Mul mul, BitAnd bitand, BitOr bitor);

        impl<S: Simd> Shr<u32> for $name<S> {
            type Output = Self;

            operations! { fn shr(self, bits: u32) -> Self { Self(self.0 >> bits) } }
        }

        #[allow(clippy::cast_lossless, reason = "one body serves all precisions")]
        impl<S: Simd> Lanes for $name<S> {
            type Packed = $packed;
            type Mask = <$vector<S> as SimdBase<S>>::Mask;

            const REGISTER: usize = <S::u8s as SimdBase<S>>::LEN;

            // SSE2 lacks most operations on lanes wider than 16 bits. Inlining their emulation would
            // double the crate's compile time, for rare costs on rare processors.
            #[inline(always)]
            fn operate<R>(self, operation: impl FnOnce() -> R) -> R {
                if const { cfg!(target_arch = "x86_64") && Self::REGISTER == 16 && $len < 32 } {
                    call(operation)
                } else {
                    self.0.simd.vectorize(operation)
                }
            }

            #[inline(always)]
            fn apart<R>(self, work: impl FnOnce() -> R) -> R {
                self.0.simd.vectorize(work)
            }

            #[inline(always)]
            fn splat(self, value: i64) -> Self {
                let simd = self.0.simd;
                simd.vectorize(#[inline(always)] move || Self($vector::splat(simd, value as $lane)))
            }

            #[inline(always)]
            fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self {
                then.operate(#[inline(always)] move || Self(mask.select(then.0, otherwise.0)))
            }

            #[inline(always)]
            fn bits(mask: Self::Mask) -> u64 {
                mask.token().vectorize(#[inline(always)] move || $bits(mask))
            }

            operations! {
                fn load(self, packed: &$packed) -> Self { Self($vector::load_array_ref(self.0.simd, &packed.0)) }
                fn store(self) -> $packed { $packed(self.0.to_array()) }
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
                fn pick_in_block(self, from: &$packed, block: usize) -> Self {
                    let lanes = &from.0[block % 4 * ($len / 4)..][..$len / 4];
                    let block = SimdBase::from_slice(self.0.simd, lanes);
                    Self($vector::block_splat(block).swizzle_dyn_within_blocks(self.0.to_bytes()))
                }
                fn sum(self) -> i128 {
                    self.0.to_array().iter().map(|&lane| lane as $sum).sum::<$sum>() as i128
                }
            }

            #[inline(always)]
            fn butterfly<const DISTANCE: usize>(self) -> Self {
                self.operate(#[inline(always)] move || {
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

lanes!(NarrowLanes, Narrow, i16x32, i16, i32, 32, narrow_bits);
lanes!(
    MediumLanes,
    Medium,
    i32x16,
    i32,
    i64,
    16,
    SimdMask::to_bitmask
);
lanes!(WideLanes, Wide, i64x8, i64, i128, 8, SimdMask::to_bitmask);
