//! Branching: either a row is mapped to a column, or it is not.

use embassi_core::Pair;

use super::assignment::UNASSIGNED;
use super::buffers::grow;
use super::engine::Engine;
use super::lanes::{Lanes, lane, set_lane, vectorised};
use super::{Cell, Decision};
use crate::profits::{link_profit, vertex_profit};
use crate::skeleton::Class;

/// How many classes of link keep their row of profits while a pair is fixed.
const REMEMBERED_CLASSES: usize = 16;

impl<V: Lanes> Engine<V> {
    /// Prefers a row with few nearly tight columns, many free neighbours and a fixed one.
    pub fn choose_cell(&mut self) -> Option<Cell> {
        vectorised!(self.zero, {
            self.refresh();
            let (zero, width) = (self.zero, self.width);
            let near = (self.link_scaled() / 16).min(self.margin) + 1;
            let mut best: Option<(f32, u16)> = None;
            for &row in &self.stars.rows {
                let start = usize::from(row) * width;
                let (mut live, mut tightness) = (0, zero);
                for at in start..start + width {
                    let is_live = zero.splat(V::DEAD).below(self.state.base[at]);
                    live |= V::bits(is_live);
                    let closeness = (zero.splat(near) - self.slacks[at]).max(zero);
                    tightness = tightness.saturating_add(V::select(is_live, closeness, zero));
                }
                let free = self.stars.degrees[usize::from(row)];
                let is_anchored = self.rows.halves(row.into()).len() > free.into();
                let reach = if free == 0 {
                    0.001
                } else {
                    f32::from(free + u16::from(is_anchored))
                };
                let merit = reach / (tightness.sum() as f32 / near as f32 + 0.1);
                if live != 0 && best.is_none_or(|(most, _)| merit > most) {
                    best = Some((merit, row));
                }
            }
            best.map(|(_, row)| Cell {
                row,
                column: self.tightest_column(row.into()),
            })
        })
    }

    /// The assigned column if it is live, or else the live one of least slack.
    fn tightest_column(&self, row: usize) -> u16 {
        let (base, slacks) = (
            &self.state.base[row * self.width..],
            &self.slacks[row * self.width..],
        );
        let is_live = |&column: &u16| column != UNASSIGNED && lane(base, column.into()) > V::DEAD;
        let tightest = || {
            (0..self.size as u16)
                .filter(is_live)
                .min_by_key(|&column| lane(slacks, column.into()))
        };
        Some(self.state.assignment.column_of[row])
            .filter(is_live)
            .or_else(tightest)
            .unwrap_or(UNASSIGNED)
    }

    /// Fixes a pair at its true profit, which `base` may have lost.
    pub fn pin_cell(&mut self, pair: &Pair<'_>, cell: Cell) {
        let (row, column) = (usize::from(cell.row), usize::from(cell.column));
        let (source, before) = (&self.columns.source.graph, self.state.fixed);
        let mut profit = vertex_profit(pair.costs(), source.class(column), self.rows.class(row));
        for &half in self
            .rows
            .halves(row)
            .iter()
            .filter(|half| !self.state.row_is_free[usize::from(half.neighbour)])
        {
            let image = self.state.assignment.column_of[usize::from(half.neighbour)];
            if let Some(slot) = self.columns.source.half_between(column, image) {
                profit += link_profit(
                    pair.costs(),
                    source.half_class(slot),
                    self.rows.half_class(half),
                );
            }
        }
        self.fix(pair, cell);
        self.state.fixed = before + self.columns.scaled(profit);
    }

    /// Maps a row to a column. The whole profit of their links passes to the neighbours.
    pub fn fix(&mut self, pair: &Pair<'_>, cell: Cell) {
        let (row, column) = (usize::from(cell.row), usize::from(cell.column));
        self.trail.push(Decision::Fix(cell));
        self.state.fixed += i128::from(lane(&self.state.base[row * self.width..], column));
        self.state.row_is_free[row] = false;
        self.state.column_is_free[column] = false;
        set_lane(&mut self.state.assignment.free_columns, column, 0);
        for assigned in &mut self.state.assignment.column_of {
            *assigned = if *assigned == cell.column {
                UNASSIGNED
            } else {
                *assigned
            };
        }
        self.state.assignment.column_of[row] = cell.column;
        self.is_stale = true;

        if self.has_shares {
            self.anchor_singly(row, column);
        } else {
            self.anchor_by_class(pair, row, column);
        }
    }

    /// Credits each pair of neighbours with the profit of its link, one pair at a time.
    fn anchor_singly(&mut self, row: usize, column: usize) {
        for &half in self.rows.halves(row) {
            let neighbour = usize::from(half.neighbour);
            if !self.state.row_is_free[neighbour] {
                continue;
            }
            for &slot in self.columns.source.graph.halves(column) {
                let profit = self.open_link_profit(half.link(), slot.id as usize ^ half.end());
                let base = &mut self.state.base[neighbour * self.width..];
                let before = lane(base, slot.neighbour.into());
                let after = if before > V::DEAD {
                    before + profit
                } else {
                    before
                };
                set_lane(base, slot.neighbour.into(), after);
            }
        }
    }

    /// The same for dense graphs: links of one class add the same row of profits.
    fn anchor_by_class(&mut self, pair: &Pair<'_>, row: usize, column: usize) {
        let (zero, width, source) = (self.zero, self.width, &self.columns.source.graph);
        let mut known = [Class::DUMMY; REMEMBERED_CLASSES];
        let mut met = 0;
        grow(&mut self.spare, REMEMBERED_CLASSES * width, zero);
        for &half in self.rows.halves(row) {
            let (neighbour, class) = (usize::from(half.neighbour), self.rows.half_class(half));
            if !self.state.row_is_free[neighbour] {
                continue;
            }
            let position = known
                .iter()
                .position(|&other| other == class)
                .unwrap_or_else(|| {
                    let position = met % REMEMBERED_CLASSES;
                    (known[position], met) = (class, met + 1);
                    let profits = &mut self.spare[position * width..][..width];
                    profits.fill(zero);
                    let mut last = (Class::DUMMY, 0);
                    for &slot in source.halves(column) {
                        let own = source.half_class(slot);
                        if own != last.0 {
                            last = (
                                own,
                                self.columns.scaled(link_profit(pair.costs(), own, class)) as i64,
                            );
                        }
                        set_lane(profits, slot.neighbour.into(), last.1);
                    }
                    position
                });
            let base = &mut self.state.base[neighbour * width..][..width];
            vectorised!(zero, {
                for (base, &profit) in base.iter_mut().zip(&self.spare[position * width..]) {
                    *base = Self::weight(zero, *base, profit);
                }
            });
        }
    }

    /// Forbids a pair and its images under the symmetries of both graphs. A solution that holds one
    /// of those has a mirror image that holds the pair itself, and the other branch finds that.
    pub fn exclude(&mut self, cell: Cell) {
        self.trail.push(Decision::Exclude(cell));
        let [rows, columns] = &mut self.orbits;
        self.symmetries[0].orbit(&self.rows, cell.row.into(), &self.state.row_is_free, rows);
        self.symmetries[1].orbit(
            &self.columns.source.graph,
            cell.column.into(),
            &self.state.column_is_free,
            columns,
        );
        for &row in &*rows {
            for &column in &*columns {
                set_lane(
                    &mut self.state.base[usize::from(row) * self.width..],
                    column.into(),
                    V::DEAD,
                );
            }
        }
    }
}
