//! Weights by shares.
//!
//! Laying a link on a link pays a share to the pair at each end. Whatever the split, a mapping earns
//! no more at a pair than the best matching of that pair's shares. Equal halves give the Branch
//! bound, and the best split gives the linear relaxation.

use embassi_core::Pair;

use super::engine::Engine;
use super::lanes::{Lanes, vectorised};
use super::matching::{Block, Hard, Max};

/// The most vectors of link profits. Shares, losses and momenta take five times as many again.
const MOST_VECTORS: usize = 1 << 18;
/// The most vectors of link profits for each vector of the matrix. Denser pairs do better without.
const MOST_VECTORS_PER_WEIGHT: usize = 64;

impl<V: Lanes> Engine<V> {
    pub fn shares_pay(&self) -> bool {
        let vectors = self.rows.links.len() * self.columns.slot_width();
        vectors > 0
            && vectors
                <= MOST_VECTORS.min(
                    crate::knob(0, MOST_VECTORS_PER_WEIGHT as i64) as usize
                        * self.size
                        * self.width,
                )
    }

    #[inline(always)]
    pub fn load_shares(&mut self, pair: &Pair<'_>) {
        let (zero, width) = (self.zero, self.columns.slot_width());
        let links = if self.has_shares {
            &self.rows.links[..]
        } else {
            &[]
        };
        self.link_rows.clear();
        self.state.link_profits.resize(links.len() * width, zero);
        self.state.shares.resize(2 * links.len() * width, zero);
        for (position, link) in links.iter().enumerate() {
            let first = self.columns.link_row(zero, pair.costs(), link.classes[0]);
            let second = self.columns.link_row(zero, pair.costs(), link.classes[1]);
            self.link_rows.push(first as u32);
            let cached = &self.columns.link_rows.vectors;
            let (first, second) = (&cached[first..][..width], &cached[second..][..width]);
            let profits = &mut self.state.link_profits[position * width..][..width];
            let (near, far) =
                self.state.shares[2 * position * width..][..2 * width].split_at_mut(width);
            for vector in 0..width {
                (profits[vector], near[vector], far[vector]) =
                    (first[vector], first[vector] >> 1, second[vector] >> 1);
            }
        }
    }

    /// Zeroes the profits and shares of the slots that have a fixed column at either end.
    #[inline(always)]
    pub fn close_slots(&mut self) {
        let width = self.columns.slot_width();
        self.spare.resize(2 * width, self.zero);
        let (near, open) = self.spare.split_at_mut(width);
        for (near, &chunk) in near.iter_mut().zip(&self.columns.chunk_of) {
            *near = self.state.assignment.free_columns[chunk as usize];
        }
        self.columns.mirror.reflect(near, open);
        for (open, &near) in open.iter_mut().zip(&*near) {
            *open = *open & near;
        }
        for (position, link) in self.rows.links.iter().enumerate() {
            if link
                .ends
                .iter()
                .all(|&end| self.state.row_is_free[usize::from(end)])
            {
                let profits = &mut self.state.link_profits[position * width..][..width];
                let (near, far) =
                    self.state.shares[2 * position * width..][..2 * width].split_at_mut(width);
                for (vector, &open) in open[..width].iter().enumerate() {
                    profits[vector] = profits[vector] & open;
                    near[vector] = near[vector] & open;
                    far[vector] = far[vector] & open;
                }
            }
        }
    }

    pub fn weigh_by_shares(&mut self) {
        vectorised!(self.zero, {
            self.refresh();
            self.match_links::<false>(Hard);
        });
    }

    /// Solves every local matching, for the weights and, on request, the losses.
    #[inline(always)]
    pub fn match_links<const LOSSES: bool>(&mut self, max: impl Max<V>) {
        let (zero, width) = (self.zero, self.width);
        if LOSSES && self.losses.len() < self.state.shares.len() {
            self.losses.resize(self.state.shares.len(), zero);
        }
        let (shares, losses) = (&self.state.shares[..], &mut self.losses[..]);
        let (base, weights, free_links) = (
            &self.state.base[..],
            &mut self.weights[..],
            &self.free_links[..],
        );
        for chunk in 0..width {
            let (start, depth) = self
                .columns
                .chunks
                .get(chunk)
                .map_or((0, 0), |chunk| (chunk.start, chunk.depth));
            let degrees = self.columns.degrees.get(chunk).copied().unwrap_or(zero);
            for (&row, ends) in self.free_rows.iter().zip(self.free_starts.windows(2)) {
                let links = &free_links[ends[0] as usize..ends[1] as usize];
                let matching = Block {
                    shares,
                    losses,
                    links,
                    start,
                    depth,
                }
                .solve::<LOSSES>(max, degrees);
                let at = usize::from(row) * width + chunk;
                weights[at] = Self::weight(zero, base[at], matching);
            }
        }
    }

    /// Lets `rule` move the shares of every free link, and drops the profit of each way to lay it
    /// that would cost the bound more than `margin`.
    #[inline(always)]
    pub fn shift_shares(&mut self, rule: &mut impl Shift<V>, margin: i64) {
        let (zero, width) = (self.zero, self.columns.slot_width());
        // With the width a constant, a link's rows stay in registers.
        match width {
            3 if V::IS_NARROW => self.shift_links(rule, margin, &mut [zero; 6]),
            4 if V::IS_NARROW => self.shift_links(rule, margin, &mut [zero; 8]),
            6 if V::IS_NARROW => self.shift_links(rule, margin, &mut [zero; 12]),
            _ => {
                let mut spare = core::mem::take(&mut self.spare);
                spare.resize(2 * width, zero);
                self.shift_links(rule, margin, &mut spare);
                self.spare = spare;
            }
        }
    }

    #[inline(always)]
    fn shift_links(&mut self, rule: &mut impl Shift<V>, margin: i64, spare: &mut [V]) {
        let (zero, width) = (self.zero, spare.len() / 2);
        let (outgoing, incoming) = spare.split_at_mut(width);
        let (margin, dead) = (zero.splat(margin), zero.splat(-1));
        let chunk_of = &self.columns.chunk_of[..width];
        for (position, link) in self.rows.links.iter().enumerate() {
            let ends = link.ends.map(usize::from);
            if !(self.state.row_is_free[ends[0]] && self.state.row_is_free[ends[1]]) {
                continue;
            }
            rule.begin([
                self.free_degrees[ends[0]].into(),
                self.free_degrees[ends[1]].into(),
            ]);
            let profits = &mut self.state.link_profits[position * width..][..width];
            let (near, far) =
                self.state.shares[2 * position * width..][..2 * width].split_at_mut(width);
            let (near_losses, far_losses) =
                self.losses[2 * position * width..][..2 * width].split_at(width);
            let near_slacks = &self.slacks[ends[0] * self.width..][..self.width];
            let far_slacks = &self.slacks[ends[1] * self.width..][..self.width];
            for vector in 0..width {
                let chunk = chunk_of[vector] as usize;
                let loss = far_slacks[chunk].saturating_add(far_losses[vector].max(zero));
                outgoing[vector] = V::select(margin.below(loss), dead, rule.room(1, chunk, loss));
            }
            self.columns.mirror.reflect(outgoing, incoming);
            for vector in 0..width {
                let chunk = chunk_of[vector] as usize;
                let loss = near_slacks[chunk].saturating_add(near_losses[vector].max(zero));
                let room = V::select(margin.below(loss), dead, rule.room(0, chunk, loss));
                let profit =
                    V::select((room | incoming[vector]).below(zero), zero, profits[vector]);
                let step = rule.step(position * width + vector, room - incoming[vector]);
                let share = (near[vector] + step).max(zero).min(profit);
                (profits[vector], near[vector], outgoing[vector]) = (profit, share, profit - share);
            }
            self.columns.mirror.reflect(outgoing, far);
        }
    }
}

/// A way to move shares. Any is valid, since the result is clamped to the profit.
pub(super) trait Shift<V> {
    /// Starts on a link whose ends have these numbers of free links.
    fn begin(&mut self, degrees: [usize; 2]);
    /// How much room one end has for a larger share, given what using it would cost. Not negative.
    fn room(&self, end: usize, chunk: usize, loss: V) -> V;
    /// The change to the first end's share, given how much more room it has than the second.
    fn step(&mut self, vector: usize, surplus: V) -> V;
}
