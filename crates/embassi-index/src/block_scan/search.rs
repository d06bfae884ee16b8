//! One query's way down the pyramid.

use super::BlockScan;
use super::block::{LANES, Probe, point};
use super::pyramid::Boxes;
use crate::traversal::{Hierarchy, Visitor};
use crate::{Metric, Neighbor};

pub(super) struct Search<'a, const N: usize> {
    scan: &'a BlockScan<N>,
    probe: Probe<N>,
}

pub(super) enum Branch {
    Boxes {
        tier: u8,
        item: u32,
    },
    /// The points of a block that are at least `from` away.
    Block {
        item: u32,
        from: u32,
    },
}

impl Branch {
    /// The whole of an item that has `height` tiers at or below it.
    fn whole(height: usize, item: usize) -> Self {
        let item = item as u32;
        match height.checked_sub(1) {
            Some(tier) => Self::Boxes {
                tier: tier as u8,
                item,
            },
            None => Self::Block { item, from: 0 },
        }
    }
}

impl<'a, const N: usize> Search<'a, N> {
    pub(super) fn new(scan: &'a BlockScan<N>, query: &[u8; N]) -> Self {
        let extent = &scan.pyramid.extent;
        Self {
            scan,
            probe: Probe::new(&scan.metric, query, &extent.low, &extent.high),
        }
    }

    #[inline]
    fn expand_boxes(&self, tier: usize, item: usize, visitor: &mut impl Visitor<u32, Branch>) {
        let pyramid = &self.scan.pyramid;
        let Boxes { low, high } = &pyramid.tiers[tier][item];
        let below = tier
            .checked_sub(1)
            .map_or(pyramid.block_count(), |below| pyramid.tiers[below].len());
        let measured = self.probe.measure(&low.0, &high.0, visitor.radius());
        for lane in lanes(measured.within, below - item * LANES) {
            visitor.branch(
                measured.bounds[lane].into(),
                Branch::whole(tier, item * LANES + lane),
            );
        }
    }

    #[inline]
    fn expand_block(&self, item: usize, from: u32, visitor: &mut impl Visitor<u32, Branch>) {
        let BlockScan {
            metric, pyramid, ..
        } = self.scan;
        let (block, ids) = (pyramid.blocks.get(item), &pyramid.ids[item * LANES..]);
        let measured = self.probe.measure(block, block, visitor.radius());
        let horizon = visitor.horizon();
        let mut later = u32::MAX;
        for lane in lanes(measured.within, ids.len()) {
            let distance = match measured.bounds[lane] {
                u16::MAX => metric.distance(self.probe.query(), &point(block, lane)),
                exact => exact.into(),
            };
            if (from..=horizon).contains(&distance) {
                visitor.point(Neighbor::new(ids[lane], distance));
            }
            later = later.min(if distance > horizon {
                distance
            } else {
                u32::MAX
            });
        }
        // Measuring the block again is cheaper than queueing its points one by one.
        if later < u32::MAX {
            visitor.branch(
                later,
                Branch::Block {
                    item: item as u32,
                    from: later,
                },
            );
        }
    }
}

impl<const N: usize> Hierarchy<u32> for Search<'_, N> {
    type Branch = Branch;

    fn start(&self, visitor: &mut impl Visitor<u32, Branch>) {
        if !self.scan.pyramid.ids.is_empty() {
            visitor.branch(0, Branch::whole(self.scan.pyramid.tiers.len(), 0));
        }
    }

    #[inline]
    fn expand(&self, branch: Branch, visitor: &mut impl Visitor<u32, Branch>) {
        match branch {
            Branch::Boxes { tier, item } => self.expand_boxes(tier.into(), item as usize, visitor),
            Branch::Block { item, from } => self.expand_block(item as usize, from, visitor),
        }
    }
}

/// The lanes of `mask` among the first `occupied`, which is not zero. The highest comes first, so
/// that a stack of branches pushed in this order walks forwards through memory.
#[inline]
fn lanes(mask: u32, occupied: usize) -> impl Iterator<Item = usize> {
    let mut mask = mask & (u32::MAX >> LANES.saturating_sub(occupied));
    core::iter::from_fn(move || {
        let lane = mask.checked_ilog2()?;
        mask ^= 1 << lane;
        Some(lane as usize)
    })
}
