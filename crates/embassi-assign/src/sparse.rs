//! Embeddings that store only their non-zero coordinates.

use alloc::vec::Vec;

use crate::weight::abs_diff;
use crate::{NodeId, Weight};

/// The non-zero coordinates of an embedding, made by [`TreeEmbedder`](crate::TreeEmbedder).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SparseVector<W> {
    entries: Vec<(NodeId, W)>,
}

impl<W: Weight> SparseVector<W> {
    pub(crate) fn new(entries: impl Iterator<Item = (NodeId, W)>) -> Self {
        let mut entries: Vec<_> = entries.filter(|(_, value)| !value.is_zero()).collect();
        sort_by_node(&mut entries);
        Self { entries }
    }

    /// The non-zero coordinates, in order of their nodes.
    pub fn entries(&self) -> &[(NodeId, W)] {
        &self.entries
    }

    /// The ℓ1 distance to an embedding in the same tree, in time linear in both.
    pub fn l1_distance(&self, other: &Self) -> W {
        let mut sum = W::zero();
        let mut others = other.entries.iter().peekable();
        for &(node, value) in &self.entries {
            while let Some(&(_, alone)) = others.next_if(|entry| entry.0 < node) {
                sum = sum + abs_diff(alone, W::zero());
            }
            let partner = others.next_if(|entry| entry.0 == node);
            sum = sum + abs_diff(value, partner.map_or_else(W::zero, |entry| entry.1));
        }
        others.fold(sum, |sum, entry| sum + abs_diff(entry.1, W::zero()))
    }
}

/// A radix sort, which keeps the embedding linear. Short lists are not worth its counters.
fn sort_by_node<W: Copy>(entries: &mut Vec<(NodeId, W)>) {
    const DIGITS: usize = 256;
    if entries.len() < DIGITS {
        entries.sort_unstable_by_key(|entry| entry.0);
        return;
    }
    let mut sorted = entries.clone();
    for shift in [0, 8, 16, 24] {
        let digit = |node: NodeId| (node.index() >> shift) % DIGITS;
        let mut ends = [0; DIGITS];
        for entry in entries.iter() {
            ends[digit(entry.0)] += 1;
        }
        for next in 1..DIGITS {
            ends[next] += ends[next - 1];
        }
        for &entry in entries.iter().rev() {
            ends[digit(entry.0)] -= 1;
            sorted[ends[digit(entry.0)]] = entry;
        }
        core::mem::swap(entries, &mut sorted);
    }
}
