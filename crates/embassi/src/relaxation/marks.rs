//! A set of indices as bits, which numbers its members.

use alloc::vec;
use alloc::vec::Vec;

pub(super) struct Marks(Vec<u64>);

/// [`Marks`] that no longer change.
pub(super) struct Ranked {
    words: Vec<u64>,
    /// The members before each word, and then all.
    before: Vec<u32>,
}

impl Marks {
    pub(super) fn new(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    #[inline]
    pub(super) fn set(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// Adds all that the members need, and all that those need. An index needs only lower ones.
    #[inline]
    pub(super) fn close<I: Iterator<Item = usize>>(&mut self, needs: impl Fn(usize) -> I) {
        for word in (0..self.0.len()).rev() {
            let mut unvisited = u64::MAX;
            while let Some(bit) = (self.0[word] & unvisited).checked_ilog2() {
                unvisited = (1 << bit) - 1;
                needs(64 * word + bit as usize).for_each(|index| self.set(index));
            }
        }
    }

    pub(super) fn ranked(self) -> Ranked {
        let mut count = 0;
        let counts = self.0.iter().map(|word| {
            count += word.count_ones();
            count
        });
        Ranked {
            before: [0].into_iter().chain(counts).collect(),
            words: self.0,
        }
    }
}

impl Ranked {
    pub(super) fn count(&self) -> usize {
        self.before[self.words.len()] as usize
    }

    /// How many members are less than `index`.
    #[inline]
    pub(super) fn rank(&self, index: usize) -> usize {
        let below = self.words[index / 64] & ((1 << (index % 64)) - 1);
        (self.before[index / 64] + below.count_ones()) as usize
    }

    /// Visits the members in ascending order.
    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (position, mut word) in self.words.iter().copied().enumerate() {
            while word != 0 {
                visit(64 * position + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}
