//! From estimated multipliers to a proven bound, in integers.
//!
//! The multipliers are rounded, and raised until those of each way cover its profit. A cell then
//! weighs its own profit and the multipliers of its groups and cuts, and no solution earns more than
//! the heaviest assignment. That holds for any multipliers that are not negative.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::{NO_GROUP, Program, UNITS};
use crate::kernels::{
    Assign, AssignMemory, Assignment, Instructions, Matrix, Medium, Packed, Precision, lane,
    set_lane,
};
use crate::model::profits::Profit;
use crate::model::{Cell, UNASSIGNED};
use crate::state::State;
use crate::stop::Stopped;

/// A bound on the solutions of a program's node. Its duals stay in the [`Certifier`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Certificate {
    pub bound: Profit,
    /// The bound in units, before it was rounded down.
    total: i128,
}

#[derive(Clone, Default)]
pub(crate) struct Certifier {
    multipliers: Vec<i64>,
    /// The weight of each placement.
    weights: Vec<i64>,
    /// How far the multipliers of each way exceed its profit.
    slacks: Vec<i64>,
    /// How far the multipliers of each group could all fall.
    spare: Vec<i64>,
    reduced_costs: Vec<i64>,
    matrix: Matrix<Medium>,
    rows: Vec<u16>,
    free_columns: Vec<Medium>,
    assignment: Assignment<Medium>,
    row_duals: Vec<i64>,
    memory: AssignMemory<Medium>,
}

impl Program {
    pub(super) fn lines_of(&self, cell: Cell) -> [usize; 2] {
        [
            cell.row.into(),
            self.lines.len() / 2 + usize::from(cell.column),
        ]
    }

    /// How far a bound lies above `cutoff`, in units.
    fn margin(&self, certificate: Certificate, cutoff: Profit) -> i128 {
        let needed = i128::from(cutoff + self.penalty) * UNITS;
        certificate.total - needed.div_euclid(self.profits.most_star.into())
    }

    /// The same in the profits of one link.
    pub fn excess(&self, certificate: Certificate, cutoff: Profit) -> f32 {
        self.margin(certificate, cutoff) as f32 / self.link_units()
    }
}

impl Certifier {
    /// Proves a bound, unless the multipliers are too large for the assignment.
    pub fn certify(
        &mut self,
        program: &Program,
        instructions: Instructions,
        budget: &Budget,
    ) -> Result<Option<Certificate>, Stopped> {
        self.weigh(program);
        let mut total = 0;
        if self
            .weights
            .iter()
            .any(|&weight| weight >= Medium::HEAVIEST)
        {
            return Ok(None);
        }
        let size = program.lines.len() / 2;
        let width = size.div_ceil(Medium::LEN);
        self.matrix.reshape(size, width);
        self.matrix.vectors_mut()[..size * width].fill(Medium::ZERO);
        for (own, &weight) in program.placements.iter().zip(&self.weights) {
            // A fixed cell is alone in its row and its column, and stays even if it loses.
            if own.is_fixed {
                total += i128::from(weight);
            } else {
                self.matrix
                    .set(own.cell.row.into(), own.cell.column.into(), weight.max(0));
            }
        }
        if self.rows.len() != size {
            self.rows = (0..size as u16).collect();
            self.row_duals.resize(size, 0);
            self.free_columns = (0..width)
                .map(|chunk| Medium::filled(size - chunk * Medium::LEN, -1))
                .collect();
        }
        self.assignment.column_of.clear();
        self.assignment.column_of.resize(size, UNASSIGNED);
        self.assignment.column_duals.clear();
        self.assignment.column_duals.resize(width, Medium::ZERO);
        for (column, &multiplier) in program.lines[size..].iter().enumerate() {
            let dual = in_units(program, multiplier);
            set_lane(&mut self.assignment.column_duals, column, dual);
        }
        total += instructions.run(Assign {
            weights: &self.matrix,
            rows: &self.rows,
            free_columns: &self.free_columns,
            assignment: &mut self.assignment,
            row_duals: &mut self.row_duals,
            cutoff: 0,
            budget,
            memory: &mut self.memory,
        })?;
        let grain = i128::from(program.profits.grain);
        let bound = (total * i128::from(program.profits.most_star)).div_euclid(UNITS)
            - i128::from(program.penalty);
        let limit = i128::from(Profit::MAX / 4);
        Ok(Some(Certificate {
            bound: (bound.div_euclid(grain) * grain).clamp(-limit, limit) as Profit,
            total,
        }))
    }

    /// Writes the weights and the slacks.
    fn weigh(&mut self, program: &Program) {
        let Self {
            multipliers,
            weights,
            slacks,
            spare,
            ..
        } = self;
        weights.clear();
        weights.extend(program.placements.iter().map(|own| i64::from(own.profit)));
        slacks.clear();
        slacks.extend(program.ways.iter().map(|way| -i64::from(way.profit)));
        for cut in &program.cuts {
            let multiplier = in_units(program, cut.multiplier);
            for &way in &cut.ways {
                slacks[way as usize] += multiplier;
            }
            for &placement in &cut.placements {
                weights[placement as usize] += multiplier;
            }
        }

        multipliers.clear();
        multipliers.extend(
            program
                .groups
                .iter()
                .map(|group| in_units(program, group.multiplier)),
        );
        let cover = |multipliers: &[i64], groups: [u32; 4]| {
            groups
                .map(|group| multipliers[group as usize])
                .iter()
                .sum::<i64>()
        };
        // Each group gives up some of what none of its ways needs, and then takes on what they lack.
        spare.clone_from(multipliers);
        for (way, slack) in program.ways.iter().zip(&*slacks) {
            let part = (slack + cover(multipliers, way.groups)).max(0) / 2;
            for group in way.groups {
                spare[group as usize] = spare[group as usize].min(part);
            }
        }
        for at in 1..program.groups.len() {
            multipliers[at] -= spare[at];
            weights[program.groups[at].placement as usize] += multipliers[at];
        }
        for (way, slack) in program.ways.iter().zip(&*slacks) {
            let lack = -slack - cover(multipliers, way.groups);
            if lack > 0 {
                // The end that is further from being assigned pays.
                let [near, far] = way.ends.map(|end| {
                    let own = program.placements[end as usize];
                    let duals = program.lines_of(own.cell).map(|line| program.lines[line]);
                    let room = in_units(program, duals[0] + duals[1]) - weights[end as usize];
                    if own.is_fixed { 0 } else { room }
                });
                let end = usize::from(far > near);
                let group = way.groups[2 * end].max(way.groups[2 * end + 1]);
                debug_assert_ne!(group, NO_GROUP);
                multipliers[group as usize] += lack;
                weights[way.ends[end] as usize] += lack;
            }
        }
        for (way, slack) in program.ways.iter().zip(slacks) {
            *slack += cover(multipliers, way.groups);
            debug_assert!(*slack >= 0, "the multipliers do not cover a way");
        }
    }

    /// Gives a new program the duals of the last assignment, which it would be slow to find.
    pub fn start(&self, program: &mut Program) {
        let columns =
            (0..self.rows.len()).map(|column| lane(&self.assignment.column_duals, column));
        let (least, scale) = (columns.clone().min().unwrap_or(0), program.link_units());
        let duals = (self.row_duals.iter().map(|dual| dual + least))
            .chain(columns.map(|dual| dual - least));
        for (line, dual) in program.lines.iter_mut().zip(duals) {
            *line = dual as f32 / scale;
        }
    }

    /// Kills the cells and the ways that would take the last bound below `cutoff`.
    pub fn eliminate<P: Precision>(
        &mut self,
        program: &mut Program,
        state: &mut State<P>,
        certificate: Certificate,
        cutoff: Profit,
    ) {
        let margin = program.margin(certificate, cutoff);
        let costs = &mut self.reduced_costs;
        costs.clear();
        for (own, weight) in program.placements.iter().zip(&self.weights) {
            let Cell { row, column } = own.cell;
            let duals = self.row_duals[usize::from(row)]
                + lane(&self.assignment.column_duals, column.into());
            let cost = if own.is_fixed { 0 } else { duals - weight };
            debug_assert!(cost >= 0, "the duals do not cover a weight");
            costs.push(cost);
            if i128::from(cost) > margin && !own.is_fixed {
                state.kill(own.cell);
            }
        }
        for (way, slack) in program.ways.iter_mut().zip(&self.slacks) {
            if i128::from(slack + costs[way.ends[0] as usize] + costs[way.ends[1] as usize])
                > margin
            {
                way.kill();
            }
        }
        program.follow(state);
    }
}

/// Whatever the estimate, even NaN, the result is neither negative nor near overflow.
fn in_units(program: &Program, multiplier: f32) -> i64 {
    ((multiplier * program.link_units()) as i64).clamp(0, Medium::HEAVIEST)
}
