//! Solving the program roughly, by the primal-dual hybrid gradient method.
//!
//! Each iteration is reflected and pulled towards the start of its run, as in Lu and Yang's
//! restarted Halpern scheme. The *stride*, or step size, of a variable or a constraint is inverse to
//! its number of terms, as Pock and Chambolle propose. Nothing here needs to be accurate for a
//! bound to hold.

use alloc::vec::Vec;

use embassi_core::Budget;
use num_traits::Float;

use super::{NO_GROUP, Program};
use crate::stop::Stopped;
use crate::tuning::program::{BALANCE_BIAS, BALANCES, CUT_BOOST, LINE_BOOST};

/// The values of all variables, or the multipliers of all constraints.
#[derive(Clone, Default)]
struct Iterate {
    now: Vec<f32>,
    start: Vec<f32>,
    /// The part of each slope that does not depend on the other iterate.
    constants: Vec<f32>,
    strides: Vec<f32>,
    /// The slopes before a move, and the point as far past the move again after it.
    work: Vec<f32>,
}

impl Iterate {
    fn load(&mut self, items: impl Iterator<Item = (f32, f32)>) {
        self.now.clear();
        self.constants.clear();
        for (value, constant) in items {
            self.now.push(value);
            self.constants.push(constant);
        }
        self.start.clone_from(&self.now);
        self.work.clone_from(&self.now);
        self.strides.clear();
        self.strides.resize(self.now.len(), 0.0);
    }

    /// Moves up the slopes, to at least zero. The new point mixes the reflection, the old point and
    /// the start in these proportions.
    fn advance(&mut self, [reflected, old, first]: [f32; 3]) {
        let items = self.now.iter_mut().zip(&mut self.work);
        for ((now, work), (stride, start)) in items.zip(self.strides.iter().zip(&self.start)) {
            let moved = *now + stride * *work;
            *work = 2.0 * if moved > 0.0 { moved } else { 0.0 } - *now;
            *now = reflected * *work + old * *now + first * start;
        }
    }

    /// How far it has come, in the norm of its strides.
    fn distance(&self) -> f32 {
        let items = self.now.iter().zip(&self.start).zip(&self.strides);
        let squares = items
            .filter(|&(_, &stride)| stride > 0.0)
            .map(|((now, start), stride)| (now - start) * (now - start) / stride);
        Float::sqrt(squares.sum::<f32>())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pdhg {
    /// The placements, and then the ways.
    values: Iterate,
    /// The groups, the lines, and then the cuts.
    multipliers: Iterate,
    /// The groups of each way, and the placement of each group, packed for speed.
    groups: Vec<[u32; 4]>,
    owners: Vec<u32>,
}

impl Pdhg {
    /// Improves the values and multipliers by one run of so many iterations.
    pub fn run(
        &mut self,
        program: &mut Program,
        iterations: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        self.load(program);
        self.choose_strides(program);
        for iteration in 1..=iterations {
            Stopped::step(budget)?;
            let pull = 1.0 / (iteration + 1) as f32;
            // Halfway to the reflection is the move itself, which is feasible.
            let mix = if iteration == iterations {
                [0.5, 0.5, 0.0]
            } else {
                [1.0 - pull, 0.0, pull]
            };
            self.price(program);
            self.multipliers
                .work
                .copy_from_slice(&self.multipliers.constants);
            self.values.advance(mix);
            self.measure(program);
            self.multipliers.advance(mix);
        }
        self.store(program);
        Ok(())
    }

    fn load(&mut self, program: &Program) {
        let Program {
            placements,
            ways,
            groups,
            cuts,
            lines,
            ..
        } = program;
        let scale = program.link_units().recip();
        let cells = placements
            .iter()
            .map(|own| (if own.is_fixed { 1.0 } else { own.value }, own.profit));
        let variables = cells.chain(ways.iter().map(|way| (way.value, way.profit)));
        self.values
            .load(variables.map(|(value, profit)| (value, profit as f32 * scale)));
        self.multipliers.load(
            groups
                .iter()
                .map(|group| (group.multiplier, 0.0))
                .chain(lines.iter().map(|&multiplier| (multiplier, -1.0)))
                .chain(cuts.iter().map(|cut| (cut.multiplier, 0.0))),
        );
        self.groups.clear();
        self.groups.extend(ways.iter().map(|way| way.groups));
        self.owners.clear();
        self.owners
            .extend(groups[1..].iter().map(|group| group.placement));
    }

    fn choose_strides(&mut self, program: &Program) {
        let Program {
            placements,
            ways,
            groups,
            cuts,
            lines,
            ..
        } = program;
        // First the boosted terms of each variable, and the terms of each constraint.
        let (columns, rows) = (&mut self.values.strides, &mut self.multipliers.strides);
        let mut term = |variable: usize, constraint: usize, boost: f32| {
            let is_fixed = placements.get(variable).is_some_and(|own| own.is_fixed);
            if constraint != NO_GROUP as usize && !is_fixed {
                columns[variable] += boost;
                rows[constraint] += boost.recip();
            }
        };
        for (at, own) in placements.iter().enumerate() {
            for line in program.lines_of(own.cell) {
                term(at, groups.len() + line, LINE_BOOST);
            }
        }
        for (at, way) in (placements.len()..).zip(ways) {
            for group in way.groups {
                term(at, group as usize, 1.0);
            }
        }
        for (at, group) in groups.iter().enumerate() {
            term(group.placement as usize, at, 1.0);
        }
        for (at, cut) in (groups.len() + lines.len()..).zip(cuts) {
            for &way in &cut.ways {
                term(placements.len() + way as usize, at, CUT_BOOST);
            }
            for &placement in &cut.placements {
                term(placement as usize, at, CUT_BOOST);
            }
        }
        for (strides, pace) in [(columns, program.balance.recip()), (rows, program.balance)] {
            for stride in strides.iter_mut().filter(|stride| **stride > 0.0) {
                *stride = pace / *stride;
            }
        }
    }

    /// Writes each variable's reduced profit as its slope.
    fn price(&mut self, program: &Program) {
        let (groups, rest) = self.multipliers.now.split_at(program.groups.len());
        let (lines, cuts) = rest.split_at(program.lines.len());
        let (placements, ways) = self.values.work.split_at_mut(program.placements.len());
        let (own_profits, way_profits) = self.values.constants.split_at(placements.len());
        for ((slope, profit), own) in placements
            .iter_mut()
            .zip(own_profits)
            .zip(&program.placements)
        {
            let [row, column] = program.lines_of(own.cell);
            *slope = profit - lines[row] - lines[column];
        }
        for (&owner, multiplier) in self.owners.iter().zip(&groups[1..]) {
            placements[owner as usize] += multiplier;
        }
        for ((slope, profit), own) in ways.iter_mut().zip(way_profits).zip(&self.groups) {
            let of = |at: usize| groups[own[at] as usize];
            *slope = profit - (of(0) + of(1)) - (of(2) + of(3));
        }
        for (cut, &multiplier) in program
            .cuts
            .iter()
            .zip(cuts)
            .filter(|&(_, &multiplier)| multiplier != 0.0)
        {
            for &way in &cut.ways {
                ways[way as usize] -= multiplier;
            }
            for &placement in &cut.placements {
                placements[placement as usize] += multiplier;
            }
        }
    }

    /// Adds to each constraint's slope what the reflected values use of it.
    fn measure(&mut self, program: &Program) {
        let (groups, rest) = self.multipliers.work.split_at_mut(program.groups.len());
        let (lines, cuts) = rest.split_at_mut(program.lines.len());
        let (placements, ways) = self.values.work.split_at(program.placements.len());
        for (slope, &owner) in groups[1..].iter_mut().zip(&self.owners) {
            *slope = -placements[owner as usize];
        }
        for (own, &value) in program
            .placements
            .iter()
            .zip(placements)
            .filter(|&(_, &value)| value != 0.0)
        {
            for line in program.lines_of(own.cell) {
                lines[line] += value;
            }
        }
        for (own, &value) in self
            .groups
            .iter()
            .zip(ways)
            .filter(|&(_, &value)| value != 0.0)
        {
            for &group in own {
                groups[group as usize] += value;
            }
        }
        for (cut, slope) in program.cuts.iter().zip(cuts) {
            *slope += sum(ways, &cut.ways) - sum(placements, &cut.placements);
        }
    }

    fn store(&self, program: &mut Program) {
        let placements = program.placements.iter_mut().map(|own| &mut own.value);
        let values = placements.chain(program.ways.iter_mut().map(|way| &mut way.value));
        let multipliers = (program.groups.iter_mut().map(|group| &mut group.multiplier))
            .chain(&mut program.lines)
            .chain(program.cuts.iter_mut().map(|cut| &mut cut.multiplier));
        values
            .zip(&self.values.now)
            .for_each(|(to, &from)| *to = from);
        multipliers
            .zip(&self.multipliers.now)
            .for_each(|(to, &from)| *to = from);
        // The method is fastest when both iterates are about equally far from their optima.
        let ratio = BALANCE_BIAS * self.multipliers.distance() / self.values.distance();
        if ratio.is_normal() {
            program.balance = (program.balance * Float::sqrt(ratio)).clamp(BALANCES.0, BALANCES.1);
        }
    }
}

/// Four sums side by side, since each addition waits for the last.
fn sum(values: &[f32], positions: &[u32]) -> f32 {
    let (fours, rest) = positions.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        for (sum, &position) in sums.iter_mut().zip(four) {
            *sum += values[position as usize];
        }
    }
    sums.into_iter()
        .chain(rest.iter().map(|&position| values[position as usize]))
        .sum()
}
