//! The memory of a node, and the arithmetic that its steps share. The steps of an evaluation have a file each.

use alloc::vec::Vec;

use embassi_core::Pair;

use super::assignment::Solver;
use super::buffers::grow;
use super::columns::Columns;
use super::degrees::Degrees;
use super::lanes::{Lanes, vectorised};
use super::stars::Stars;
use super::state::State;
use super::{Cell, Decision};
use crate::profits::Profit;
use crate::skeleton::{Link, Skeleton};
use crate::symmetry::Symmetry;

/// The most memory for saved states that is kept from one source to the next.
const MOST_KEPT_BYTES: usize = 16 << 20;

#[derive(Clone)]
pub(super) struct Engine<V: Lanes> {
    pub zero: V,
    pub columns: Columns<V>,
    /// The target.
    pub rows: Skeleton,
    /// The number of rows and of columns, dummies included.
    pub size: usize,
    /// The number of vectors in a row of the matrix.
    pub width: usize,

    pub has_shares: bool,
    /// Where the cache has the profits of each real row, and of each link.
    pub vertex_rows: Vec<u32>,
    pub link_rows: Vec<[u32; 2]>,
    /// The links that were free when shares were written. Only they have any.
    pub shared_links: Vec<Link>,
    /// Where the shares of each half of those links start, by the link's position in the target.
    pub share_rows: Vec<[u32; 2]>,

    pub state: State<V>,
    pub saved: Vec<State<V>>,
    pub trail: Vec<Decision>,

    /// Whether `stars`, or the closing of fixed columns, lags behind the state.
    pub is_stale: bool,
    pub stars: Stars,

    pub weights: Vec<V>,
    pub solver: Solver<V>,
    /// The bound of the last evaluation, and its margin over the target of the last elimination.
    pub bound: i128,
    pub margin: i64,
    /// How far the bound would fall if each pair were forced. [`Lanes::MAX`] for a dead pair.
    pub slacks: Vec<V>,
    /// The same for each share, within its local matching.
    pub losses: Vec<V>,
    pub momenta: Vec<V>,
    pub forced: Vec<Cell>,
    /// The column of each row in the last guess, and the memory to make one.
    pub guess: Vec<u16>,
    pub is_vacant: Vec<bool>,
    pub queue: Vec<u16>,
    /// Made when a target of this source first needs it.
    pub degrees: Option<Degrees>,
    pub symmetries: [Symmetry; 2],
    pub orbits: [Vec<u16>; 2],
    /// The column duals that refuted the last target at once. They often refute the next as well.
    pub refuting_duals: Vec<V>,
    pub spare: Vec<V>,
    pub hub_rows: Vec<u32>,
}

impl<V: Lanes> Engine<V> {
    pub fn new(zero: V) -> Self {
        Self {
            zero,
            columns: Columns::new(),
            rows: Skeleton::default(),
            size: 0,
            width: 0,

            has_shares: false,
            vertex_rows: Vec::new(),
            link_rows: Vec::new(),
            shared_links: Vec::new(),
            share_rows: Vec::new(),

            state: State::new(),
            saved: Vec::new(),
            trail: Vec::new(),
            is_stale: true,
            stars: Stars::default(),

            weights: Vec::new(),
            solver: Solver::new(),
            bound: 0,
            margin: 0,
            slacks: Vec::new(),
            losses: Vec::new(),
            momenta: Vec::new(),
            forced: Vec::new(),
            guess: Vec::new(),
            is_vacant: Vec::new(),
            queue: Vec::new(),
            degrees: None,
            symmetries: Default::default(),
            orbits: Default::default(),
            refuting_duals: Vec::new(),
            spare: Vec::new(),
            hub_rows: Vec::new(),
        }
    }

    /// What a row earns with each column of a chunk, before any link.
    #[inline(always)]
    pub fn vertex_profits(&self, row: usize, chunk: usize) -> V {
        match self.vertex_rows.get(row) {
            Some(&start) if chunk < self.columns.chunks.len() => {
                self.columns.vertex_rows.vectors[start as usize + chunk]
            }
            _ => self.zero,
        }
    }

    /// Whether some pairs do better unmapped. Otherwise mapping a pair never hurts, so solutions
    /// can be taken to map every row, and an eliminated pair cannot be assigned at all.
    #[inline(always)]
    pub fn has_unprofitable_pairs(&self) -> bool {
        self.columns.source.profits.least_vertex < 0
    }

    #[inline(always)]
    pub fn load_base(&mut self, pair: &Pair<'_>) {
        let zero = self.zero;
        self.vertex_rows.clear();
        for &class in &self.rows.classes {
            self.vertex_rows
                .push(self.columns.vertex_row(zero, pair.costs(), class) as u32);
        }
        self.state.assignment.reset(zero, self.size);
        for matrix in [&mut self.state.base, &mut self.weights, &mut self.slacks] {
            grow(matrix, self.size * self.width, zero);
        }
        for chunk in 0..self.width {
            let exists = self.state.assignment.free_columns[chunk].below(zero);
            for row in 0..self.size {
                self.state.base[row * self.width + chunk] =
                    V::select(exists, self.vertex_profits(row, chunk), zero.splat(V::DEAD));
            }
        }
        for free in [&mut self.state.row_is_free, &mut self.state.column_is_free] {
            free.clear();
            free.resize(self.size, true);
        }
    }

    /// Frees the saved states if they are large. Each slot keeps the most room that it ever needed.
    pub fn release_saved(&mut self) {
        if self.saved.iter().map(State::bytes).sum::<usize>() > MOST_KEPT_BYTES {
            self.saved.clear();
        }
    }

    /// Lists what is free, and kills whatever touches a fixed column.
    pub fn refresh(&mut self) {
        if !core::mem::take(&mut self.is_stale) {
            return;
        }
        self.stars
            .load(&self.rows, &self.state.row_is_free, self.has_shares);
        if self.stars.rows.len() == self.size {
            return;
        }
        vectorised!(self.zero, {
            for (chunk, free) in self.state.assignment.free_columns.iter().enumerate() {
                for &row in &self.stars.rows {
                    let base = &mut self.state.base[usize::from(row) * self.width + chunk];
                    *base = V::select(free.below(self.zero), *base, self.zero.splat(V::DEAD));
                }
            }
            if self.state.slots.is_some() {
                self.close_slots();
            }
        });
    }

    /// The weight of pairs with this `base` whose links earn at most `links`.
    #[inline(always)]
    pub fn weight(zero: V, base: V, links: V) -> V {
        let dead = zero.splat(V::DEAD);
        V::select(dead.below(base), base + links, dead)
    }

    /// Lets a pair with a negative profit be assigned for nothing: both vertices stay unmapped.
    #[inline(always)]
    pub fn floored(&self, weight: V, row: usize, chunk: usize) -> V {
        let free = self.state.assignment.free_columns[chunk];
        V::select(
            (self.vertex_profits(row, chunk) & free).below(self.zero),
            weight.max(self.zero),
            weight,
        )
    }

    /// Writes floored weights into `slacks` if any pair needs them, and tells whether it did.
    #[inline(always)]
    pub fn floor_weights(&mut self) -> bool {
        if self.has_unprofitable_pairs() {
            for &row in &self.stars.rows {
                for chunk in 0..self.width {
                    let at = usize::from(row) * self.width + chunk;
                    self.slacks[at] = self.floored(self.weights[at], row.into(), chunk);
                }
            }
        }
        self.has_unprofitable_pairs()
    }

    /// The most that one link can earn, in lane units.
    #[inline]
    pub fn link_scaled(&self) -> i64 {
        self.columns.most_link
    }

    /// The least total in lane units that reaches `target`.
    #[inline]
    pub fn scaled_target(&self, target: Profit) -> i128 {
        let step = self.columns.source.profits.step;
        i128::from((target + step - 1).div_euclid(step)) * i128::from(self.columns.scale)
    }

    #[inline]
    pub fn unscaled(&self, total: i128) -> Profit {
        let scale = self.columns.scale;
        let steps = i64::try_from(total).map_or_else(
            |_| total.div_euclid(scale.into()),
            |total| total.div_euclid(scale).into(),
        );
        let limit = i128::from(Profit::MAX / 4);
        (steps * i128::from(self.columns.source.profits.step)).clamp(-limit, limit) as Profit
    }
}
