//! Vectors in memory, which know nothing of instruction sets.
//!
//! They have 512 bits on every processor, so that all take the same steps to the same mapping.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::{Index, IndexMut};

use crate::buffers::grow;

/// 512 bits of signed integers. Single lanes go in and out as `i64`.
pub(crate) trait Packed: Copy + Debug + Default + Eq + Send + Sync + 'static {
    const LEN: usize;
    const MAX: i64;
    const ZERO: Self;
    /// No cell weighs this much. Duals and reduced costs stay within six times it.
    const HEAVIEST: i64 = Self::MAX / 13 * 2;
    /// The weight of an eliminated cell.
    const DEAD: i64 = -Self::HEAVIEST;

    /// The lane at this index, modulo [`Self::LEN`].
    fn get(&self, lane: usize) -> i64;
    fn set(&mut self, lane: usize, value: i64);
    /// `value` in the first `count` lanes, and zero in the others.
    fn filled(count: usize, value: i64) -> Self;
}

macro_rules! packed {
    ($name:ident, $lane:ty, $len:literal) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[repr(align(64))]
        pub(crate) struct $name(pub(super) [$lane; $len]);

        #[allow(clippy::cast_lossless, reason = "one body serves all precisions")]
        impl Packed for $name {
            const LEN: usize = $len;
            const MAX: i64 = <$lane>::MAX as i64;
            const ZERO: Self = Self([0; $len]);

            #[inline(always)]
            fn get(&self, lane: usize) -> i64 {
                self.0[lane % $len] as i64
            }

            #[inline(always)]
            fn set(&mut self, lane: usize, value: i64) {
                debug_assert_eq!(value as $lane as i64, value, "a lane overflows");
                self.0[lane % $len] = value as $lane;
            }

            #[inline]
            fn filled(count: usize, value: i64) -> Self {
                let count = count.min($len) as $lane;
                Self(core::array::from_fn(|lane| {
                    if (lane as $lane) < count {
                        value as $lane
                    } else {
                        0
                    }
                }))
            }
        }
    };
}

packed!(Narrow, i16, 32);
packed!(Medium, i32, 16);
packed!(Wide, i64, 8);

/// One lane of a row of vectors.
#[inline(always)]
pub(crate) fn lane<P: Packed>(row: &[P], index: usize) -> i64 {
    row[index / P::LEN].get(index)
}

#[inline(always)]
pub(crate) fn set_lane<P: Packed>(row: &mut [P], index: usize, value: i64) {
    row[index / P::LEN].set(index, value);
}

/// Rows of equally many vectors. It is indexed by row and chunk.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix<P> {
    vectors: Vec<P>,
    width: usize,
}

impl<P: Packed> Matrix<P> {
    /// Makes room for this shape, and leaves the contents arbitrary.
    #[inline]
    pub fn reshape(&mut self, rows: usize, width: usize) {
        self.width = width;
        grow(&mut self.vectors, rows * width, P::ZERO);
    }

    /// The number of vectors in a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows end to end, and perhaps some room after them.
    #[inline(always)]
    pub fn vectors(&self) -> &[P] {
        &self.vectors
    }

    #[inline(always)]
    pub fn vectors_mut(&mut self) -> &mut [P] {
        &mut self.vectors
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[P] {
        &self.vectors[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [P] {
        &mut self.vectors[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> i64 {
        self[(row, column / P::LEN)].get(column)
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: i64) {
        self[(row, column / P::LEN)].set(column, value);
    }
}

impl<P> Index<(usize, usize)> for Matrix<P> {
    type Output = P;

    #[inline(always)]
    fn index(&self, (row, chunk): (usize, usize)) -> &P {
        &self.vectors[row * self.width + chunk]
    }
}

impl<P> IndexMut<(usize, usize)> for Matrix<P> {
    #[inline(always)]
    fn index_mut(&mut self, (row, chunk): (usize, usize)) -> &mut P {
        &mut self.vectors[row * self.width + chunk]
    }
}
