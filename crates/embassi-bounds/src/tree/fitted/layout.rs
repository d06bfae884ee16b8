//! Folding any number of features into the coordinates of a vector.
//!
//! Adding two counts can hide a difference but never make one. So any feature may go to any
//! coordinate whose weight is at most its own, or be dropped.

use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::CodedGraph;
use hashbrown::HashMap;

use crate::DIMENSIONS;
use crate::hash::mix;
use crate::tree::features::{Extractor, Forest, Key};

/// Rarer features than this many are treated like unseen ones, which keeps the saved state small.
const MOST_LISTED: usize = 1024;
/// Where no coordinate of a weight is empty, unseen features share this many of the least used.
const SHARED_BY_UNSEEN: usize = 4;

#[derive(Debug)]
pub(super) struct Layout {
    pub weights: [u8; DIMENSIONS],
    /// The coordinates of the features that were seen.
    pub listed: HashMap<Key, u8>,
    /// The coordinates for all others, by ascending weight.
    pub spare: Vec<u8>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            weights: [0; DIMENSIONS],
            listed: HashMap::new(),
            spare: Vec::new(),
        }
    }
}

impl Layout {
    /// Gives the heaviest features a coordinate each, and adds the others to the least used.
    pub fn fit(forest: &Forest<'_>, sample: &[CodedGraph]) -> Self {
        let mut layout = Self::default();
        let mut loads = [0; DIMENSIONS];
        let features = by_mass(forest, sample);
        for (rank, &(key, weight, count)) in features.iter().enumerate().take(MOST_LISTED) {
            let coordinate = if rank < DIMENSIONS {
                layout.weights[rank] = weight;
                Some(rank)
            } else {
                let allowed = (0..DIMENSIONS).filter(|&c| layout.weights[c] <= weight);
                allowed.min_by_key(|&c| (Reverse(layout.weights[c]), loads[c]))
            };
            if let Some(coordinate) = coordinate {
                loads[coordinate] += count;
                layout.listed.insert(key, coordinate as u8);
            }
        }

        let mut possible: Vec<_> = forest.weights().filter(|&weight| weight > 0).collect();
        possible.sort_unstable();
        possible.dedup();
        let empty = layout.weights.iter_mut().skip(features.len());
        for (weight, &possible) in empty.zip(possible.iter().cycle()) {
            *weight = possible as u8;
        }

        let mut order: Vec<_> = (0..DIMENSIONS).collect();
        order.sort_by_key(|&c| (layout.weights[c], loads[c]));
        for class in order.chunk_by(|&a, &b| layout.weights[a] == layout.weights[b]) {
            let empty = class.iter().take_while(|&&c| loads[c] == 0).count();
            let shared = if empty > 0 { empty } else { SHARED_BY_UNSEEN };
            layout
                .spare
                .extend(class.iter().take(shared).map(|&c| c as u8));
        }
        layout
    }

    #[inline]
    pub fn coordinate(&self, key: Key, weight: u64) -> Option<usize> {
        let coordinate = self
            .listed
            .get(&key)
            .copied()
            .or_else(|| self.spare_coordinate(key, weight))?;
        // Checked here, so that no saved layout can make the bound false.
        (self.weight(coordinate) <= weight).then_some(coordinate.into())
    }

    fn spare_coordinate(&self, key: Key, weight: u64) -> Option<u8> {
        let allowed = &self.spare[..self.spare.partition_point(|&c| self.weight(c) <= weight)];
        let heaviest = self.weight(*allowed.last()?);
        let class = &allowed[allowed.partition_point(|&c| self.weight(c) < heaviest)..];
        let choice = mix(key.0).checked_rem(class.len() as u64)?;
        Some(class[choice as usize])
    }

    fn weight(&self, coordinate: u8) -> u64 {
        self.weights[usize::from(coordinate)].into()
    }
}

/// The sample's features with their weights and total counts, by descending product of the two.
fn by_mass(forest: &Forest<'_>, sample: &[CodedGraph]) -> Vec<(Key, u8, u64)> {
    let mut totals = HashMap::new();
    let mut extractor = Extractor::default();
    for graph in sample {
        extractor.extract(forest, graph, |feature| {
            *totals
                .entry((feature.key, feature.weight as u8))
                .or_insert(0) += u64::from(feature.count);
        });
    }
    let mut features: Vec<_> = totals
        .into_iter()
        .map(|((key, weight), count)| (key, weight, count))
        .collect();
    features
        .sort_unstable_by_key(|&(key, weight, count)| (Reverse(u64::from(weight) * count), key));
    features
}
