//! Rows of profits, each computed when its class is first met in a target.

use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::kernels::Packed;
use crate::model::skeleton::Class;
use crate::tuning::memory::CACHED_VECTORS;
use crate::tuning::size::FREQUENT_CLASSES;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Cache<P> {
    vectors: Vec<P>,
    /// Where the rows of the classes with the smallest codes start.
    frequent: Vec<u32>,
    others: HashMap<Class, u32>,
}

impl<P: Packed> Cache<P> {
    pub fn clear(&mut self) {
        self.vectors.clear();
        self.frequent.clear();
        self.frequent.resize(FREQUENT_CLASSES, ABSENT);
        self.others.clear();
    }

    /// Forgets every row if there are many.
    #[inline]
    pub fn trim(&mut self) {
        if self.vectors.len() > CACHED_VECTORS {
            self.clear();
        }
    }

    #[inline]
    pub fn vectors(&self) -> &[P] {
        &self.vectors
    }

    /// Where the row of a class starts. A new one has `width` vectors of zeros for `fill` to write.
    #[inline]
    pub fn start(&mut self, class: Class, width: usize, fill: impl FnOnce(&mut [P])) -> u32 {
        let known = match self.frequent.get(Self::code(class)) {
            Some(&start) => start,
            None => self.others.get(&class).copied().unwrap_or(ABSENT),
        };
        if known == ABSENT {
            self.add(class, width, fill)
        } else {
            known
        }
    }

    #[cold]
    fn add(&mut self, class: Class, width: usize, fill: impl FnOnce(&mut [P])) -> u32 {
        let start = self.vectors.len();
        *match self.frequent.get_mut(Self::code(class)) {
            Some(known) => known,
            None => self.others.entry(class).or_default(),
        } = start as u32;
        self.vectors.resize(start + width, P::ZERO);
        fill(&mut self.vectors[start..]);
        start as u32
    }

    #[inline]
    fn code(class: Class) -> usize {
        class.code().try_into().unwrap_or(usize::MAX)
    }
}
