//! Blocks of points under tiers of bounding boxes.

use alloc::vec::Vec;
use core::array;

use super::block::{Block, LANES};
use crate::PointId;

/// A bounding box.
#[derive(Clone, Copy)]
pub(super) struct Extent<const N: usize> {
    pub(super) low: [u8; N],
    pub(super) high: [u8; N],
}

impl<const N: usize> Extent<N> {
    const EMPTY: Self = Self {
        low: [u8::MAX; N],
        high: [0; N],
    };

    fn with(self, point: &[u8; N]) -> Self {
        Self {
            low: array::from_fn(|i| self.low[i].min(point[i])),
            high: array::from_fn(|i| self.high[i].max(point[i])),
        }
    }
}

/// The bounding boxes of up to [`LANES`] blocks, or of as many `Boxes` of the tier below.
#[derive(Clone)]
pub(super) struct Boxes<const N: usize> {
    pub(super) low: Block<N>,
    pub(super) high: Block<N>,
}

/// Points in the order in which they came. Lane `l` of `tiers[t][i]` bounds item `i * LANES + l`
/// of the tier below, or of `blocks`, and the last tier has one item.
#[derive(Clone)]
pub(super) struct Pyramid<const N: usize> {
    pub(super) ids: Vec<PointId>,
    pub(super) blocks: Vec<Block<N>>,
    pub(super) tiers: Vec<Vec<Boxes<N>>>,
    pub(super) extent: Extent<N>,
}

impl<const N: usize> Default for Pyramid<N> {
    fn default() -> Self {
        Self {
            ids: Vec::new(),
            blocks: Vec::new(),
            tiers: Vec::new(),
            extent: Extent::EMPTY,
        }
    }
}

impl<const N: usize> Pyramid<N> {
    pub(super) fn push(&mut self, id: PointId, point: &[u8; N]) {
        self.push_unbounded(id, point);
        self.bound_last_block(&Extent::EMPTY.with(point));
    }

    fn push_unbounded(&mut self, id: PointId, point: &[u8; N]) {
        let (block, lane) = (self.ids.len() / LANES, self.ids.len() % LANES);
        if lane == 0 {
            self.blocks.push(Block::filled(&[0; N]));
        }
        self.blocks[block].set(lane, point);
        self.ids.push(id);
    }

    /// Widens the boxes above the last block to hold `extent`, and adds those that are missing.
    fn bound_last_block(&mut self, extent: &Extent<N>) {
        let empty = || Boxes {
            low: Block::filled(&Extent::EMPTY.low),
            high: Block::filled(&Extent::EMPTY.high),
        };
        let (mut item, mut tier) = (self.blocks.len() - 1, 0);
        while item > 0 {
            if tier == self.tiers.len() {
                // The former top, which holds all earlier points, has just got a sibling.
                let mut top = empty();
                top.low.set(0, &self.extent.low);
                top.high.set(0, &self.extent.high);
                self.tiers.push(alloc::vec![top]);
            }
            let (parent, lane) = (item / LANES, item % LANES);
            self.tiers[tier].resize_with(parent + 1, empty);
            let Boxes { low, high } = &mut self.tiers[tier][parent];
            let widened = Extent {
                low: low.get(lane),
                high: high.get(lane),
            }
            .with(&extent.low)
            .with(&extent.high);
            low.set(lane, &widened.low);
            high.set(lane, &widened.high);
            (item, tier) = (parent, tier + 1);
        }
        self.extent = self.extent.with(&extent.low).with(&extent.high);
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (PointId, [u8; N])> {
        self.ids
            .iter()
            .enumerate()
            .map(|(at, &id)| (id, self.blocks[at / LANES].get(at % LANES)))
    }
}

impl<const N: usize> FromIterator<(PointId, [u8; N])> for Pyramid<N> {
    fn from_iter<I: IntoIterator<Item = (PointId, [u8; N])>>(entries: I) -> Self {
        let mut entries = entries.into_iter().peekable();
        let mut pyramid = Self::default();
        pyramid.ids.reserve(entries.size_hint().0);
        pyramid
            .blocks
            .reserve(entries.size_hint().0.div_ceil(LANES));
        while entries.peek().is_some() {
            let mut extent = Extent::EMPTY;
            for (id, point) in entries.by_ref().take(LANES) {
                pyramid.push_unbounded(id, &point);
                extent = extent.with(&point);
            }
            pyramid.bound_last_block(&extent);
        }
        pyramid
    }
}
