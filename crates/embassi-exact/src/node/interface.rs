//! The engine as the search sees it.

use embassi_core::{Budget, Mapping, Pair, VertexPair};

use super::dispatch::Reusable;
use super::engine::Engine;
use super::lanes::{Lanes, vectorised};
use super::state::{Layout, State};
use super::{Bound, Cell, Decision, Guess, Node, Remains, Source, Stopped};
use crate::profits::Profit;

impl<V: Lanes> Reusable for Engine<V> {
    fn swap_source(&mut self, source: &mut Source) {
        self.columns.load(self.zero, source);
        self.degrees = None;
        self.refuting_duals.clear();
        self.release_saved();
        self.symmetries[1].clear();
    }
}

impl<V: Lanes> Node for Engine<V> {
    fn load(&mut self, pair: &Pair<'_>) {
        self.rows.load(pair.target());
        self.size = self.rows.len().max(self.columns.source.graph.len());
        self.width = self.size.div_ceil(V::LEN);

        self.has_shares = self.shares_pay(pair);
        (self.state.fixed, self.state.slots, self.is_stale) = (0, None, true);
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
    }

    fn pin(&mut self, pair: &Pair<'_>, pin: VertexPair) {
        let (row, column) = (
            pin.target.index() as u16,
            self.columns.source.column_of[pin.source.index()],
        );
        self.pin_cell(pair, Cell { row, column });
    }

    fn start_warm(&mut self) {
        if self.refuting_duals.len() == self.width {
            self.state
                .assignment
                .column_duals
                .copy_from_slice(&self.refuting_duals);
        }
    }

    fn baseline(&self, pair: &Pair<'_>) -> Profit {
        self.columns.source.profits.baseline(pair)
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

    fn is_ascent_dear(&self) -> bool {
        self.has_dear_shares()
    }

    fn evaluate(&mut self, target: Profit, budget: &Budget) -> Result<Bound, Stopped> {
        if !budget.step() {
            return Err(Stopped);
        }
        if self.has_shares {
            self.weigh_by_shares(budget)?;
        } else {
            self.weigh_by_degrees();
        }
        let (target, fixed) = (self.scaled_target(target), self.state.fixed);
        let free = vectorised!(self.zero, {
            let is_floored = self.floor_weights();
            let weights = if is_floored {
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
        if self.bound < target && self.state.slots.is_none() && self.trail.is_empty() {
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
            Guess::Assignment => self.guess_assignment(),
            Guess::Grown => self.guess_by_growth(),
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

    fn eliminate(&mut self, target: Profit) -> Option<Remains> {
        self.eliminate_pairs(target)
    }

    fn ascend(&mut self, budget: &Budget) -> Result<(), Stopped> {
        if self.has_shares {
            self.ascend_shares(budget)
        } else {
            Ok(())
        }
    }

    fn fix_forced(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<bool, Stopped> {
        self.fix_forced_rows(pair, budget)
    }

    fn smooth(&mut self, level: u32, rounds: usize, budget: &Budget) -> Result<(), Stopped> {
        self.smooth_shares(level, rounds, budget)
    }

    fn choose(&mut self) -> Option<Cell> {
        self.choose_cell()
    }

    fn decide(&mut self, pair: &Pair<'_>, decision: Decision) {
        match decision {
            Decision::Fix(cell) => self.fix(pair, cell),
            Decision::Exclude(cell) => self.exclude(cell),
        }
    }

    fn trail(&self) -> &[Decision] {
        &self.trail
    }

    fn state_bytes(&self) -> usize {
        (self.size * self.width + 3 * self.state.slots.unwrap_or(0) + 1) * size_of::<V>()
    }

    fn save(&mut self, slot: usize, budget: &Budget) -> Result<(), Stopped> {
        if slot == self.saved.len() {
            self.saved.push(State::new());
        }
        self.state.decisions = self.trail.len();
        let layout = Layout::new(&self.shared_links, self.width, &self.columns);
        self.saved[slot].pack(&self.state, layout, budget)
    }

    fn restore(&mut self, slot: usize) {
        let layout = Layout::new(&self.shared_links, self.width, &self.columns);
        self.state.unpack(&self.saved[slot], layout);
        self.trail.truncate(self.state.decisions);
        self.is_stale = true;
    }

    #[cfg(feature = "rayon")]
    fn fork(&mut self) -> alloc::boxed::Box<dyn Node> {
        let deeper = self.saved.split_off(1);
        let copy = self.clone();
        self.saved.extend(deeper);
        alloc::boxed::Box::new(copy)
    }
}
