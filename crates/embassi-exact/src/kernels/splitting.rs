//! How the profit of each way to lay a link is split between its two ends.

use alloc::vec::Vec;

use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::slots::Slots;
use crate::model::skeleton::Link;

/// The Lagrange multipliers. The two shares of a way to lay a link add up to its profit, and
/// neither is negative.
#[derive(Clone, Debug, Default)]
pub(crate) struct Split<P> {
    /// The links of the target that have shares.
    pub links: Vec<Link>,
    /// For each of them, a row of slots: what laying it there earns, with its first end on the
    /// slot's column. Zero if that is eliminated.
    pub profits: Vec<P>,
    /// For each of their ends, a row of slots: that end's share if it goes to the slot's column.
    pub shares: Vec<P>,
}

/// The rows of slots of one link.
pub(super) struct LinkRows<'a, P> {
    pub profits: &'a mut [P],
    pub near: &'a mut [P],
    pub far: &'a mut [P],
}

impl<P> Split<P> {
    #[inline(always)]
    pub(super) fn rows(&mut self, link: usize, width: usize) -> LinkRows<'_, P> {
        let (near, far) = self.shares[2 * link * width..][..2 * width].split_at_mut(width);
        LinkRows {
            profits: &mut self.profits[link * width..][..width],
            near,
            far,
        }
    }
}

/// Gives each end of each link half the profit.
pub(crate) struct Halve<'a, P> {
    /// Rows of `width` vectors, and where those of the two ends of each link of the split start.
    pub profits: &'a [P],
    pub starts: &'a [[u32; 2]],
    pub width: usize,
    pub split: &'a mut Split<P>,
}

impl<P: Precision> Kernel<P> for Halve<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        let width = self.width;
        for (link, starts) in self.starts.iter().enumerate() {
            let LinkRows { profits, near, far } = self.split.rows(link, width);
            let first = &self.profits[starts[0] as usize..][..width];
            let second = &self.profits[starts[1] as usize..][..width];
            for vector in 0..width {
                let profit = zero.load(&first[vector]);
                (profits[vector], near[vector]) = (profit.store(), (profit >> 1).store());
                far[vector] = (zero.load(&second[vector]) >> 1).store();
            }
        }
    }
}

/// Zeroes the profits and shares of the free links in the slots that have a fixed column at either end.
pub(crate) struct CloseSlots<'a, P> {
    pub slots: &'a Slots<P>,
    pub row_is_free: &'a [bool],
    pub free_columns: &'a [P],
    pub split: &'a mut Split<P>,
    /// Room for two rows of slots.
    pub memory: &'a mut [P],
}

impl<P: Precision> Kernel<P> for CloseSlots<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        let width = self.slots.width();
        let (own, open) = self.memory[..2 * width].split_at_mut(width);
        for (own, &chunk) in own.iter_mut().zip(&self.slots.chunk_of) {
            *own = self.free_columns[chunk as usize];
        }
        self.slots.mirror.reflect(zero, own, open);
        for (open, own) in open.iter_mut().zip(&*own) {
            *open = (zero.load(open) & zero.load(own)).store();
        }
        for link in 0..self.split.links.len() {
            if self.split.links[link].is_free(self.row_is_free) {
                let LinkRows { profits, near, far } = self.split.rows(link, width);
                for (vector, open) in open.iter().enumerate() {
                    let open = zero.load(open);
                    profits[vector] = (zero.load(&profits[vector]) & open).store();
                    near[vector] = (zero.load(&near[vector]) & open).store();
                    far[vector] = (zero.load(&far[vector]) & open).store();
                }
            }
        }
    }
}
