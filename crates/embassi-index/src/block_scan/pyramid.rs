//! Blocks of points under tiers of bounding boxes.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::array;
use core::panic::RefUnwindSafe;

use super::block::{Block, LANES, Rows, point};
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

#[derive(Clone)]
pub(super) enum Blocks<const N: usize> {
    Owned(Vec<Block<N>>),
    /// Whole blocks in another's memory.
    Packed(Arc<dyn AsRef<[u8]> + Send + Sync + RefUnwindSafe>),
}

impl<const N: usize> Blocks<N> {
    #[inline]
    pub(super) fn get(&self, item: usize) -> &Rows<N> {
        match self {
            Self::Owned(blocks) => &blocks[item].0,
            Self::Packed(bytes) => (**bytes).as_ref().as_chunks().0[item * N..]
                .first_chunk()
                .expect("the length was checked"),
        }
    }

    /// The first `count`, which are copied if they were packed.
    fn to_mut(&mut self, count: usize) -> &mut Vec<Block<N>> {
        if matches!(self, Self::Packed(_)) {
            *self = Self::Owned((0..count).map(|item| Block(*self.get(item))).collect());
        }
        match self {
            Self::Owned(blocks) => blocks,
            Self::Packed(_) => unreachable!("they have just been copied"),
        }
    }
}

/// Points in the order in which they came. Lane `l` of `tiers[t][i]` bounds item `i * LANES + l`
/// of the tier below, or of `blocks`, and the last tier has one item.
#[derive(Clone)]
pub(super) struct Pyramid<const N: usize> {
    pub(super) ids: Vec<PointId>,
    pub(super) blocks: Blocks<N>,
    pub(super) tiers: Vec<Vec<Boxes<N>>>,
    pub(super) extent: Extent<N>,
}

impl<const N: usize> Default for Pyramid<N> {
    fn default() -> Self {
        Self {
            ids: Vec::new(),
            blocks: Blocks::Owned(Vec::new()),
            tiers: Vec::new(),
            extent: Extent::EMPTY,
        }
    }
}

impl<const N: usize> Pyramid<N> {
    /// The first `len` points of some blocks, with their positions as ids.
    pub(super) fn over(blocks: Blocks<N>, len: usize) -> Self {
        let mut pyramid = Self {
            ids: (0..len).map(PointId::new).collect(),
            blocks,
            ..Self::default()
        };
        for item in 0..pyramid.block_count() {
            // Spare lanes can only widen a box.
            let rows = pyramid.blocks.get(item);
            let extent = Extent {
                low: array::from_fn(|axis| rows[axis].iter().copied().fold(u8::MAX, u8::min)),
                high: array::from_fn(|axis| rows[axis].iter().copied().fold(0, u8::max)),
            };
            pyramid.bound_last_block(item, &extent);
        }
        pyramid
    }

    pub(super) fn block_count(&self) -> usize {
        self.ids.len().div_ceil(LANES)
    }

    pub(super) fn push(&mut self, id: PointId, point: &[u8; N]) {
        self.push_unbounded(id, point);
        self.bound_last_block(self.block_count() - 1, &Extent::EMPTY.with(point));
    }

    fn push_unbounded(&mut self, id: PointId, point: &[u8; N]) {
        let (block, lane) = (self.ids.len() / LANES, self.ids.len() % LANES);
        let blocks = self.blocks.to_mut(self.block_count());
        if lane == 0 {
            blocks.push(Block::filled(&[0; N]));
        }
        blocks[block].set(lane, point);
        self.ids.push(id);
    }

    /// Widens the boxes above the last block so far to hold `extent`, and adds those that are missing.
    fn bound_last_block(&mut self, block: usize, extent: &Extent<N>) {
        let empty = || Boxes {
            low: Block::filled(&Extent::EMPTY.low),
            high: Block::filled(&Extent::EMPTY.high),
        };
        let (mut item, mut tier) = (block, 0);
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
            .map(|(at, &id)| (id, point(self.blocks.get(at / LANES), at % LANES)))
    }
}

impl<const N: usize> FromIterator<(PointId, [u8; N])> for Pyramid<N> {
    fn from_iter<I: IntoIterator<Item = (PointId, [u8; N])>>(entries: I) -> Self {
        let mut entries = entries.into_iter().peekable();
        let mut pyramid = Self::default();
        pyramid.ids.reserve(entries.size_hint().0);
        pyramid
            .blocks
            .to_mut(0)
            .reserve(entries.size_hint().0.div_ceil(LANES));
        while entries.peek().is_some() {
            let mut extent = Extent::EMPTY;
            for (id, point) in entries.by_ref().take(LANES) {
                pyramid.push_unbounded(id, &point);
                extent = extent.with(&point);
            }
            pyramid.bound_last_block(pyramid.block_count() - 1, &extent);
        }
        pyramid
    }
}
