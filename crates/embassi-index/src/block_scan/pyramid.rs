//! Blocks of points under tiers of bounding boxes.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::array;
use core::panic::RefUnwindSafe;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x32};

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

    /// The box around those in all lanes.
    fn around(lows: &Rows<N>, highs: &Rows<N>) -> Self {
        let mut extent = Self::EMPTY;
        dispatch!(Level::try_detect().unwrap_or(Level::baseline()), simd => {
            for axis in 0..N {
                extent.low[axis] = u8x32::load_array_ref(simd, &lows[axis]).reduce_min();
                extent.high[axis] = u8x32::load_array_ref(simd, &highs[axis]).reduce_max();
            }
        });
        extent
    }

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

impl<const N: usize> Boxes<N> {
    /// The other lanes are empty.
    fn of(extents: &[Extent<N>]) -> Self {
        let mut boxes = Self {
            low: Block::filled(&Extent::EMPTY.low),
            high: Block::filled(&Extent::EMPTY.high),
        };
        for (lane, extent) in extents.iter().enumerate() {
            boxes.low.set(lane, &extent.low);
            boxes.high.set(lane, &extent.high);
        }
        boxes
    }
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
    /// The first points of some blocks, one for each id.
    pub(super) fn over(blocks: Blocks<N>, ids: Vec<PointId>) -> Self {
        // Spare lanes can only widen a box.
        let items = 0..ids.len().div_ceil(LANES);
        let mut below: Vec<_> = items
            .map(|item| Extent::around(blocks.get(item), blocks.get(item)))
            .collect();
        let mut tiers = Vec::new();
        while below.len() > 1 {
            let tier: Vec<_> = below.chunks(LANES).map(Boxes::of).collect();
            below = tier
                .iter()
                .map(|own| Extent::around(&own.low.0, &own.high.0))
                .collect();
            tiers.push(tier);
        }
        Self {
            ids,
            blocks,
            tiers,
            extent: below.pop().unwrap_or(Extent::EMPTY),
        }
    }

    pub(super) fn block_count(&self) -> usize {
        self.ids.len().div_ceil(LANES)
    }

    pub(super) fn push(&mut self, id: PointId, point: &[u8; N]) {
        let (block, lane) = (self.ids.len() / LANES, self.ids.len() % LANES);
        let blocks = self.blocks.to_mut(self.block_count());
        if lane == 0 {
            blocks.push(Block::filled(&[0; N]));
        }
        blocks[block].set(lane, point);
        self.ids.push(id);
        self.bound_last_block(&Extent::EMPTY.with(point));
    }

    /// Widens the boxes above the last block to hold `extent`, and adds those that are missing.
    fn bound_last_block(&mut self, extent: &Extent<N>) {
        let (mut item, mut tier) = (self.block_count() - 1, 0);
        while item > 0 {
            if tier == self.tiers.len() {
                // The former top, which holds all earlier points, has just got a sibling.
                self.tiers.push(alloc::vec![Boxes::of(&[self.extent])]);
            }
            let (parent, lane) = (item / LANES, item % LANES);
            self.tiers[tier].resize_with(parent + 1, || Boxes::of(&[]));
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
        let mut entries = entries.into_iter();
        let mut ids = Vec::with_capacity(entries.size_hint().0);
        let mut blocks = Vec::with_capacity(entries.size_hint().0.div_ceil(LANES));
        while let Some((id, first)) = entries.next() {
            let mut block = Block::filled(&first);
            ids.push(id);
            for (lane, (id, point)) in (1..LANES).zip(entries.by_ref()) {
                block.set(lane, &point);
                ids.push(id);
            }
            blocks.push(block);
        }
        Self::over(Blocks::Owned(blocks), ids)
    }
}
