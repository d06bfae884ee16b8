//! An array that is used in place in a saved index, until it is changed.

use alloc::vec::Vec;
use core::ops::Deref;

use bytes::Bytes;
use zerocopy::{FromBytes, Immutable, IntoBytes, Unaligned};

/// A value whose bytes are the same in memory and in a file, on every processor.
pub(crate) trait Plain: Copy + FromBytes + IntoBytes + Immutable + Unaligned {}

impl<T: Copy + FromBytes + IntoBytes + Immutable + Unaligned> Plain for T {}

#[derive(Clone)]
pub(crate) enum Column<T> {
    Owned(Vec<T>),
    /// A whole number of items.
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "nothing is opened")
    )]
    Shared(Bytes),
}

impl<T: Plain> Column<T> {
    /// `None` if the bytes end within an item.
    #[cfg(feature = "serde")]
    pub(crate) fn shared(bytes: Bytes) -> Option<Self> {
        (bytes.len().is_multiple_of(size_of::<T>())).then_some(Self::Shared(bytes))
    }

    /// The items, which are copied if they were shared.
    #[inline]
    pub(crate) fn to_mut(&mut self) -> &mut Vec<T> {
        if matches!(self, Self::Shared(_)) {
            *self = Self::Owned(self.to_vec());
        }
        match self {
            Self::Owned(items) => items,
            Self::Shared(_) => unreachable!("it has just been copied"),
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        match self {
            Self::Owned(items) => items.capacity() * size_of::<T>(),
            Self::Shared(bytes) => bytes.len(),
        }
    }
}

impl<T: Plain> Deref for Column<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Shared(bytes) => <[T]>::ref_from_bytes(bytes).unwrap_or_default(),
        }
    }
}

impl<T> Default for Column<T> {
    fn default() -> Self {
        Self::Owned(Vec::new())
    }
}

impl<T> From<Vec<T>> for Column<T> {
    fn from(items: Vec<T>) -> Self {
        Self::Owned(items)
    }
}
