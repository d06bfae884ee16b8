//! A node that waits to be searched, as the decisions that lead to it.

use alloc::boxed::Box;
use core::cmp::Ordering;

use crate::model::profits::Profit;
use crate::state::Decision;

/// The best bound compares greatest, and then the longest trail.
#[derive(Debug)]
pub(super) struct Open {
    pub bound: Profit,
    pub decisions: Box<[Decision]>,
}

impl Open {
    /// The heap's spare capacity can double the fixed part.
    pub fn bytes(decisions: usize) -> usize {
        2 * size_of::<Self>() + decisions * size_of::<Decision>()
    }

    fn priority(&self) -> (Profit, usize) {
        (self.bound, self.decisions.len())
    }
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority().cmp(&other.priority())
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.priority() == other.priority()
    }
}

impl Eq for Open {}
