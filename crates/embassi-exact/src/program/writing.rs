//! Writing out the program of a node.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::{CostTable, Pair};

use super::{GONE, Group, Placement, Program, UNITS, Way};
use crate::kernels::Precision;
use crate::model::Cell;
use crate::model::profits::{Profit, link_profit, vertex_profit};
use crate::model::skeleton::{HalfEdge, Skeleton};
use crate::prepared::Instance;
use crate::state::State;
use crate::tuning::program::{FIRST_BALANCE, MOST_WAYS};

/// Each of the four groups of a way starts with an equal part of its profit.
const FIRST_MULTIPLIER: f32 = 0.25;

impl Program {
    /// The program of a node whose links can earn something, unless it would be too large.
    pub fn new<P: Precision>(
        pair: &Pair<'_>,
        instance: &Instance<P>,
        state: &State<P>,
    ) -> Option<Self> {
        let ([target, source], profits) = (instance.graphs(), instance.columns.source.profits);
        if profits.most_link == 0 || target.len() * source.len() > MOST_WAYS {
            return None;
        }
        let mut program = Self {
            placements: Vec::new(),
            ways: Vec::new(),
            groups: vec![Group::default()],
            cuts: Vec::new(),
            lines: vec![0.0; 2 * instance.size()],
            balance: FIRST_BALANCE,
            penalty: 0,
            profits,
        };
        // The position of each cell's placement, and of its first group.
        let mut index = vec![[GONE; 2]; target.len() * source.len()];
        for (at, index) in index.iter_mut().enumerate() {
            let (row, column) = (at / source.len(), at % source.len());
            let cell = Cell {
                row: row as u16,
                column: column as u16,
            };
            if state.admits(cell) {
                *index = [program.placements.len(), program.groups.len()].map(|at| at as u32);
                let profit = vertex_profit(pair.costs(), source.class(column), target.class(row));
                let halves = target.halves(row).len() + source.halves(column).len();
                program.place(cell, profit, !state.row_is_free()[row], halves);
            }
            if program.groups.len() > 4 * MOST_WAYS {
                return None;
            }
        }
        for link in 0..target.links.len() {
            program.lay(link, [target, source], pair.costs(), &index);
            if program.ways.len() > MOST_WAYS {
                return None;
            }
        }
        program.follow(state);
        Some(program)
    }

    /// Rounded up, so that bounds hold.
    fn units(&self, profit: Profit) -> i32 {
        -(-i128::from(profit) * UNITS).div_euclid(self.profits.most_star.into()) as i32
    }

    /// Adds a cell, with a group for each half-edge of its row and then of its column.
    fn place(&mut self, cell: Cell, profit: Profit, is_fixed: bool, halves: usize) {
        let capped = profit.max(-self.profits.most_star);
        self.penalty += Profit::from(is_fixed) * (capped - profit);
        let group = Group {
            placement: self.placements.len() as u32,
            multiplier: FIRST_MULTIPLIER,
        };
        self.groups.resize(self.groups.len() + halves, group);
        self.placements.push(Placement {
            cell,
            value: 0.0,
            is_fixed,
            profit: self.units(capped),
        });
    }

    /// Adds the ways to lay one link of the target.
    fn lay(
        &mut self,
        link: usize,
        [target, source]: [&Skeleton; 2],
        costs: &CostTable,
        index: &[[u32; 2]],
    ) {
        let rows = target.links[link].ends.map(usize::from);
        let rank = |halves: &[HalfEdge], link| {
            halves.iter().take_while(|half| half.link() != link).count()
        };
        let ranks = rows.map(|row| rank(target.halves(row), link));
        for (position, image) in source.links.iter().enumerate() {
            for first in 0..2 {
                let columns = [first, 1 - first].map(|end| usize::from(image.ends[end]));
                let cells = [0, 1].map(|end| index[rows[end] * source.len() + columns[end]]);
                let profit =
                    link_profit(costs, image.classes[first], target.links[link].classes[0]);
                if cells.contains(&[GONE; 2]) || profit == 0 {
                    continue;
                }
                let [near, far] = [0, 1].map(|end| {
                    let own = target.halves(rows[end]).len()
                        + rank(source.halves(columns[end]), position);
                    [ranks[end], own].map(|rank| cells[end][1] + rank as u32)
                });
                self.ways.push(Way {
                    ends: cells.map(|[placement, _]| placement),
                    value: 0.0,
                    links: [link as u32, position as u32],
                    groups: [near[0], near[1], far[0], far[1]],
                    profit: self.units(profit),
                });
            }
        }
    }
}
