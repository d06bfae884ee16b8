//! Elimination: a pair whose slack exceeds the bound's margin over the target is in no solution.

use embassi_core::{Budget, Pair};

use super::engine::Engine;
use super::lanes::{Lanes, vectorised};
use super::{Cell, Remains, Stopped};
use crate::profits::Profit;

impl<V: Lanes> Engine<V> {
    pub fn eliminate_pairs(&mut self, target: Profit) -> Option<Remains> {
        // Slacks saturate at the lanes' maximum, so a margin near it must rule out nothing.
        let margin = self.bound - self.scaled_target(target);
        self.margin = margin.min((V::MAX - 1).into()) as i64;
        self.forced.clear();
        let must_map = !self.has_unprofitable_pairs();
        vectorised!(self.zero, {
            let (zero, width) = (self.zero, self.width);
            let (dead, never) = (zero.splat(V::DEAD), zero.splat(V::MAX));
            let (margin, cap) = (zero.splat(self.margin), zero.splat(5 * V::HEAVIEST));
            let duals = &self.state.assignment.column_duals[..width];
            let mut total = 0;
            for &row in &self.stars.rows {
                let start = usize::from(row) * width;
                let dual = zero.splat(self.solver.row_duals[usize::from(row)]);
                let (base, slacks) = (
                    &mut self.state.base[start..][..width],
                    &mut self.slacks[start..][..width],
                );
                let weights = &self.weights[start..][..width];
                let (mut count, mut column) = (0, 0);
                for chunk in 0..width {
                    let slack = (dual + duals[chunk] - weights[chunk]).min(cap);
                    base[chunk] = V::select(margin.below(slack), dead, base[chunk]);
                    let live = dead.below(base[chunk]);
                    slacks[chunk] = V::select(live, slack, never);
                    let live = V::bits(live);
                    count += live.count_ones() as usize;
                    column = if live == 0 {
                        column
                    } else {
                        chunk * V::LEN + live.trailing_zeros() as usize
                    };
                }
                total += count;
                if must_map && count <= 1 {
                    if count == 0 {
                        return None;
                    }
                    self.forced.push(Cell {
                        row,
                        column: column as u16,
                    });
                }
            }
            Some(Remains {
                live_pairs: total,
                free_rows: self.stars.rows.len(),
                forced_rows: self.forced.len(),
            })
        })
    }

    pub fn fix_forced_rows(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<bool, Stopped> {
        for next in 0..self.forced.len() {
            let cell = self.forced[next];
            if !self.state.column_is_free[usize::from(cell.column)] {
                return Ok(false);
            }
            if !self.has_shares {
                Stopped::check(budget)?;
            }
            self.fix(pair, cell);
        }
        Ok(true)
    }
}
