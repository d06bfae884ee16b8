//! Weights by shares.
//!
//! Laying a link on a link pays a share to the pair at each end. Whatever the split, a mapping earns
//! no more at a pair than the best matching of that pair's shares. Equal halves give the Branch
//! bound, and the best split gives the linear relaxation.

use embassi_core::{Budget, Pair};

use super::Stopped;
use super::buffers::{grow, make_room};
use super::degrees::Degrees;
use super::engine::Engine;
use super::lanes::{Lanes, lane, vectorised};
use super::matching::{Block, Hard, Max};

/// The most vectors of link profits. Shares, losses and momenta take five times as many again.
const MOST_VECTORS: usize = 1 << 18;
/// The most vectors of link profits for each vector of the matrix. Denser pairs do better without,
/// if they have few edge labels.
const MOST_VECTORS_PER_WEIGHT: usize = 16;

/// From this many vectors in a row of slots, moving the shares is long enough to watch the clock.
const SLOW_WIDTH: usize = 32;
/// From this many vectors of link profits for each row, an ascent costs many guesses.
const DEAR_VECTORS_PER_ROW: usize = 12;

impl<V: Lanes> Engine<V> {
    pub fn has_dear_shares(&self) -> bool {
        self.rows.links.len() * self.columns.slot_width() >= DEAR_VECTORS_PER_ROW * self.size
    }

    pub fn shares_pay(&self, pair: &Pair<'_>) -> bool {
        let vectors = self.rows.links.len() * self.columns.slot_width();
        let is_sparse = vectors <= MOST_VECTORS_PER_WEIGHT * self.size * self.width;
        (1..=MOST_VECTORS).contains(&vectors) && (is_sparse || !Degrees::count_labels(pair))
    }

    /// Looks up the profits of the links. Their shares are written when first needed.
    #[inline(always)]
    pub fn find_link_rows(&mut self, pair: &Pair<'_>) {
        let links = if self.has_shares {
            &self.rows.links[..]
        } else {
            &[]
        };
        self.link_rows.resize(links.len(), [0; 2]);
        for (rows, link) in self.link_rows.iter_mut().zip(links) {
            rows[0] = self
                .columns
                .link_row(self.zero, pair.costs(), link.classes[0]) as u32;
            let is_undirected = link.classes[0] == link.classes[1];
            rows[1] = if is_undirected {
                rows[0]
            } else {
                self.columns
                    .link_row(self.zero, pair.costs(), link.classes[1]) as u32
            };
        }
    }

    /// Makes the shares ready to be read and moved, and returns the number of their slots' vectors.
    pub fn prepare_shares(&mut self, budget: &Budget) -> Result<usize, Stopped> {
        let slots = match self.state.slots {
            Some(slots) => slots,
            None => self.write_shares(budget)?,
        };
        self.refresh();
        Ok(slots)
    }

    /// What laying a free link's first end on a half of the source earns, unless that is eliminated.
    #[inline]
    pub fn open_link_profit(&self, link: usize, half: usize) -> i64 {
        if self.state.slots.is_none() {
            return self.cached_link_profit(link, half);
        }
        let start = self.share_rows[link][0] as usize / 2;
        lane(
            &self.state.link_profits[start..],
            self.columns.slots[half] as usize,
        )
    }

    /// Gives each end of each free link half the profit.
    fn write_shares(&mut self, budget: &Budget) -> Result<usize, Stopped> {
        let (links, is_free) = (&self.rows.links, &self.state.row_is_free);
        let (width, is_root) = (self.columns.slot_width(), self.trail.is_empty());
        let rows =
            |position: usize| [2 * position, 2 * position + 1].map(|half| (half * width) as u32);
        self.shared_links.clear();
        self.share_rows.clear();
        if is_root {
            self.shared_links.extend_from_slice(links);
            self.share_rows.extend((0..links.len()).map(rows));
        } else {
            for link in links {
                self.share_rows.push(rows(self.shared_links.len()));
                self.shared_links
                    .extend(link.is_free(is_free).then_some(link));
            }
        }
        let slots = self.shared_links.len() * width;
        make_room(&mut self.state.link_profits, slots, self.zero, budget)?;
        make_room(&mut self.state.shares, 2 * slots, self.zero, budget)?;
        make_room(&mut self.losses, 2 * slots, self.zero, budget)?;
        self.state.slots = Some(slots);
        // The slots of fixed columns are yet to be closed.
        self.is_stale |= !is_root;
        vectorised!(self.zero, {
            let (cached, is_free) = (&self.columns.link_rows.vectors, &self.state.row_is_free);
            let rows = self
                .state
                .link_profits
                .chunks_exact_mut(width)
                .zip(self.state.shares.chunks_exact_mut(2 * width));
            let free = self
                .link_rows
                .iter()
                .zip(&self.rows.links)
                .filter(|(_, link)| is_root || link.is_free(is_free));
            for ((profits, shares), (starts, _)) in rows.zip(free) {
                let (first, second) = (
                    &cached[starts[0] as usize..][..width],
                    &cached[starts[1] as usize..][..width],
                );
                let (near, far) = shares.split_at_mut(width);
                for ((profit, near), &first) in profits.iter_mut().zip(near).zip(first) {
                    (*profit, *near) = (first, first >> 1);
                }
                for (far, &second) in far.iter_mut().zip(second) {
                    *far = second >> 1;
                }
            }
        });
        Ok(slots)
    }

    /// Zeroes the profits and shares of the slots that have a fixed column at either end.
    #[inline(always)]
    pub fn close_slots(&mut self) {
        let width = self.columns.slot_width();
        grow(&mut self.spare, 2 * width, self.zero);
        let (near, open) = self.spare[..2 * width].split_at_mut(width);
        for (near, &chunk) in near.iter_mut().zip(&self.columns.chunk_of) {
            *near = self.state.assignment.free_columns[chunk as usize];
        }
        self.columns.mirror.reflect(near, open);
        for (open, &near) in open.iter_mut().zip(&*near) {
            *open = *open & near;
        }
        for (position, link) in self.shared_links.iter().enumerate() {
            if link.is_free(&self.state.row_is_free) {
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

    pub fn weigh_by_shares(&mut self, budget: &Budget) -> Result<(), Stopped> {
        // The cached profits serve until there are slots to close.
        if self.state.row_is_free.contains(&false) {
            self.prepare_shares(budget)?;
        }
        self.refresh();
        vectorised!(self.zero, { self.match_links::<false>(Hard) });
        Ok(())
    }

    /// Solves every local matching, for the weights and, on request, the losses.
    #[inline(always)]
    pub fn match_links<const LOSSES: bool>(&mut self, max: impl Max<V>) {
        let (zero, width) = (self.zero, self.width);
        let is_whole = self.state.slots.is_none();
        grow(&mut self.spare, self.size, zero);
        // Under equal halves, matching the whole profits gives twice the value.
        let (shares, starts) = if is_whole {
            (&self.columns.link_rows.vectors, &self.link_rows)
        } else {
            (&self.state.shares, &self.share_rows)
        };
        for chunk in 0..width {
            let (start, depth) = self
                .columns
                .chunks
                .get(chunk)
                .map_or((0, 0), |chunk| (chunk.start, chunk.depth));
            let degrees = self.columns.degrees.get(chunk).copied().unwrap_or(zero);
            let losses = if LOSSES {
                self.losses.get_mut(start..).unwrap_or_default()
            } else {
                &mut []
            };
            let values = &mut self.spare[..];
            Block {
                stars: &self.stars,
                starts: starts.as_flattened(),
                shares: shares.get(start..).unwrap_or_default(),
                losses,
                values,
                degrees,
                depth,
            }
            .solve::<LOSSES>(max, &mut self.hub_rows);
            let (base, weights) = (&self.state.base[..], &mut self.weights[..]);
            for &row in &self.stars.rows {
                let (at, value) = (usize::from(row) * width + chunk, values[usize::from(row)]);
                weights[at] =
                    Self::weight(zero, base[at], if is_whole { value >> 1 } else { value });
            }
        }
    }

    /// Lets `rule` move the shares of every free link, and drops the profit of each way to lay it
    /// that would cost the bound more than `margin`.
    #[inline(always)]
    pub fn shift_shares(
        &mut self,
        rule: &mut impl Shift<V>,
        margin: i64,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (zero, width) = (self.zero, self.columns.slot_width());
        // With the width a constant, a link's rows stay in registers.
        match width {
            3 if V::IS_NARROW => self.shift_links(rule, margin, budget, &mut [zero; 6]),
            4 if V::IS_NARROW => self.shift_links(rule, margin, budget, &mut [zero; 8]),
            6 if V::IS_NARROW => self.shift_links(rule, margin, budget, &mut [zero; 12]),
            _ => {
                let mut spare = core::mem::take(&mut self.spare);
                grow(&mut spare, 2 * width, zero);
                let outcome = self.shift_links(rule, margin, budget, &mut spare[..2 * width]);
                self.spare = spare;
                outcome
            }
        }
    }

    #[inline(always)]
    fn shift_links(
        &mut self,
        rule: &mut impl Shift<V>,
        margin: i64,
        budget: &Budget,
        rows: &mut [V],
    ) -> Result<(), Stopped> {
        let (zero, width) = (self.zero, rows.len() / 2);
        let (outgoing, incoming) = rows.split_at_mut(width);
        let (margin, dead) = (zero.splat(margin), zero.splat(-1));
        let chunk_of = &self.columns.chunk_of[..width];
        for (position, link) in self.shared_links.iter().enumerate() {
            let ends = link.ends.map(usize::from);
            if !link.is_free(&self.state.row_is_free) {
                continue;
            }
            if width >= SLOW_WIDTH {
                Stopped::check(budget)?;
            }
            rule.begin([
                self.stars.degrees[ends[0]].into(),
                self.stars.degrees[ends[1]].into(),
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
        Ok(())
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
