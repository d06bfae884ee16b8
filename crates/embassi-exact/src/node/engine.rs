//! The memory of a node, and how it is loaded. The steps of an evaluation have a file each.

use alloc::vec::Vec;

use embassi_core::{Budget, Mapping, Pair, VertexId};

use super::assignment::Solver;
use super::columns::Columns;
use super::degrees::Degrees;
use super::dispatch::Reusable;
use super::lanes::{Lanes, grow, vectorised};
use super::stars::Stars;
use super::state::{Layout, State};
use super::{Bound, Cell, Decision, Elimination, Guess, Node, Source, Stopped};
use crate::profits::Profit;
use crate::skeleton::Skeleton;
use crate::symmetry::Symmetry;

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
    pub baseline: Profit,
    pub has_shares: bool,
    /// Where the cache has the profits of each real row, and of each link.
    pub vertex_rows: Vec<u32>,
    pub link_rows: Vec<[u32; 2]>,
    /// Whether shares are yet to be written, being still the halves of those profits.
    pub awaits_shares: bool,

    pub state: State<V>,
    pub saved: Vec<State<V>>,
    pub trail: Vec<Decision>,

    /// Whether pairs were fixed since `stars` was made.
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
}

impl<V: Lanes> Engine<V> {
    pub fn new(zero: V) -> Self {
        Self {
            zero,
            columns: Columns::new(),
            rows: Skeleton::default(),
            size: 0,
            width: 0,
            baseline: 0,
            has_shares: false,
            vertex_rows: Vec::new(),
            link_rows: Vec::new(),

            state: State::new(),
            saved: Vec::new(),
            trail: Vec::new(),
            is_stale: true,
            stars: Stars::default(),
            awaits_shares: false,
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
    fn load_base(&mut self, pair: &Pair<'_>) {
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

    /// Lists what is free, and kills whatever touches a fixed column.
    pub fn refresh(&mut self) {
        if !core::mem::take(&mut self.is_stale) {
            return;
        }
        let (is_free, slot_width) = (&self.state.row_is_free, self.columns.slot_width());
        if self.has_shares && self.awaits_shares {
            self.stars.load(&self.rows, is_free, |half| {
                self.link_rows[half / 2][half % 2]
            });
        } else {
            self.stars.load(&self.rows, is_free, |half| {
                half.wrapping_mul(slot_width) as u32
            });
        }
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
            if self.has_shares {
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

    /// The weights to assign by: `weights`, or a floored copy of them, which borrows `slacks`.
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

impl<V: Lanes> Reusable for Engine<V> {
    fn set_source(&mut self, source: &Source) {
        self.columns.load(self.zero, source);
        self.degrees = None;
        self.refuting_duals.clear();
        self.symmetries[1].clear();
    }
}

impl<V: Lanes> Node for Engine<V> {
    fn load(&mut self, pair: &Pair<'_>) {
        self.rows.load(pair.target(), VertexId::index);
        self.size = self.rows.len().max(self.columns.source.graph.len());
        self.width = self.size.div_ceil(V::LEN);
        self.baseline = self.columns.source.profits.baseline(pair);
        self.has_shares = self.shares_pay(pair);
        (self.state.fixed, self.is_stale) = (0, true);
        self.trail.clear();
        self.symmetries[0].clear();
        self.columns.trim_caches();
        vectorised!(self.zero, {
            self.load_base(pair);
            self.find_link_rows(pair);
        });

        if !self.has_shares {
            self.load_degrees(pair);
        }
        for pin in pair.pins() {
            self.load_shares();
            self.pin(
                pair,
                Cell {
                    row: pin.target.index() as u16,
                    column: self.columns.source.column_of[pin.source.index()],
                },
            );
        }
    }

    fn start_warm(&mut self) {
        if self.refuting_duals.len() == self.width {
            self.state
                .assignment
                .column_duals
                .copy_from_slice(&self.refuting_duals);
        }
    }

    fn baseline(&self) -> Profit {
        self.baseline
    }

    fn link_profit(&self) -> Profit {
        let profits = &self.columns.source.profits;
        profits.most_link.max(profits.step)
    }

    fn profit_step(&self) -> Profit {
        self.columns.source.profits.step
    }

    fn has_shares(&self) -> bool {
        self.has_shares
    }

    fn evaluate(&mut self, target: Profit, budget: &Budget) -> Result<Bound, Stopped> {
        if !budget.step() {
            return Err(Stopped);
        }
        if self.has_shares {
            self.weigh_by_shares();
        } else {
            self.weigh_by_degrees();
        }
        let (target, fixed) = (self.scaled_target(target), self.state.fixed);
        let free = vectorised!(self.zero, {
            let weights = if self.floor_weights() {
                &self.slacks
            } else {
                &self.weights
            };
            self.solver.solve(
                weights,
                &self.stars.rows,
                &mut self.state.assignment,
                target - fixed,
                budget,
            )
        })?;
        self.bound = fixed + free;
        if self.bound < target && self.awaits_shares {
            self.refuting_duals
                .clone_from(&self.state.assignment.column_duals);
        }
        let link = self.link_scaled().max(1);
        let margin = (self.bound - target).clamp(-1, i64::MAX.into()) as i64;
        Ok(Bound {
            profit: self.unscaled(self.bound),
            margin: (margin as f32 + 1.0) / link as f32,
        })
    }

    fn guess(&mut self, pair: &Pair<'_>, method: Guess) -> Profit {
        match method {
            Guess::Grown if self.has_shares => self.guess_by_growth(),
            _ => self.guess_assignment(),
        }
        self.score_guess(pair)
    }

    fn improve(&mut self, pair: &Pair<'_>, budget: &Budget) -> Profit {
        if self.has_shares {
            self.improve_guess(budget);
        }
        self.score_guess(pair)
    }

    fn mapping(&self) -> Mapping {
        self.guess_as_mapping()
    }

    fn eliminate(&mut self, target: Profit) -> Elimination {
        self.eliminate_pairs(target)
    }

    fn ascend(&mut self) {
        self.load_shares();
        if self.has_shares {
            self.ascend_shares();
        }
    }

    fn fix_forced(&mut self, pair: &Pair<'_>) -> Option<usize> {
        self.fix_forced_rows(pair)
    }

    fn smooth(&mut self, level: u32, rounds: usize, budget: &Budget) -> Result<(), Stopped> {
        if self.has_shares {
            self.smooth_shares(level, rounds, budget)
        } else {
            Ok(())
        }
    }

    fn choose(&mut self) -> Option<Cell> {
        self.choose_cell()
    }

    fn decide(&mut self, pair: &Pair<'_>, decision: Decision) {
        self.load_shares();
        match decision {
            Decision::Fix(cell) => self.fix(pair, cell),
            Decision::Exclude(cell) => self.exclude(cell),
        }
    }

    fn trail(&self) -> &[Decision] {
        &self.trail
    }

    fn state_bytes(&self) -> usize {
        (self.size * self.width + 3 * self.state.slots + 1) * size_of::<V>()
    }

    fn save(&mut self, slot: usize) {
        self.load_shares();
        if slot == self.saved.len() {
            self.saved.push(State::new());
        }
        self.state.decisions = self.trail.len();
        let layout = Layout::new(
            &self.rows,
            self.has_shares,
            self.width,
            self.columns.slot_width(),
        );
        self.saved[slot].pack(&self.state, layout);
    }

    fn restore(&mut self, slot: usize) {
        let layout = Layout::new(
            &self.rows,
            self.has_shares,
            self.width,
            self.columns.slot_width(),
        );
        self.state.unpack(&self.saved[slot], layout);
        self.trail.truncate(self.state.decisions);
        self.is_stale = true;
    }

    #[cfg(feature = "rayon")]
    fn fork(&self) -> alloc::boxed::Box<dyn Node> {
        let mut copy = self.clone();
        copy.saved.truncate(1);
        alloc::boxed::Box::new(copy)
    }
}
