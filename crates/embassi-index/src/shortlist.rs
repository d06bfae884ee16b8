//! The running answer of a k-nearest-neighbour search.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::mem;

use crate::Neighbor;

/// The `k` nearest neighbours offered so far, and those tied with the farthest of them.
pub(crate) struct Shortlist<D> {
    k: usize,
    nearest: BinaryHeap<Neighbor<D>>,
    /// All at the distance of `nearest`'s top.
    ties: Vec<Neighbor<D>>,
    cutoff: Option<D>,
}

impl<D: Copy + Ord> Shortlist<D> {
    /// `None` if `k` is zero, when there is nothing to search for.
    pub(crate) fn new(k: usize) -> Option<Self> {
        (k > 0).then(|| Self {
            k,
            nearest: BinaryHeap::with_capacity(k.min(256)),
            ties: Vec::new(),
            cutoff: None,
        })
    }

    /// The distance of the k-th neighbour, once there are that many.
    #[inline]
    pub(crate) fn cutoff(&self) -> Option<D> {
        self.cutoff
    }

    pub(crate) fn offer(&mut self, neighbor: Neighbor<D>) {
        match self.cutoff {
            Some(cutoff) if neighbor.distance > cutoff => return,
            Some(cutoff) if neighbor.distance == cutoff => return self.ties.push(neighbor),
            Some(_) => {
                if let Some(mut farthest) = self.nearest.peek_mut() {
                    self.ties.push(mem::replace(&mut *farthest, neighbor));
                }
            }
            None => self.nearest.push(neighbor),
        }
        if self.nearest.len() == self.k {
            let cutoff = self.nearest.peek().map(|last| last.distance);
            if cutoff != self.cutoff {
                self.ties.clear();
                self.cutoff = cutoff;
            }
        }
    }

    pub(crate) fn into_sorted(self) -> Vec<Neighbor<D>> {
        let mut all = self.nearest.into_vec();
        all.extend(self.ties);
        all.sort_unstable();
        all
    }
}
