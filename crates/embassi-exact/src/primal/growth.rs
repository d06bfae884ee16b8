//! Mappings guessed from the last evaluation. Each is an upper bound on the distance.
//!
//! The assignment breaks ties blindly, so it tears symmetric parts apart. Growing a mapping along
//! the links breaks them consistently, and exchanging images repairs what is left.

use embassi_core::Budget;

use super::assignment::UNASSIGNED;
use super::engine::Engine;
use super::lanes::{Lanes, lane};

impl<V: Lanes> Engine<V> {
    pub fn guess_assignment(&mut self) {
        self.guess.clone_from(&self.state.assignment.column_of);
    }

    /// Starts from the fixed pairs, or else from the pair to branch on, and maps neighbours to neighbours.
    pub fn guess_by_growth(&mut self) {
        self.guess.clear();
        self.guess.resize(self.size, UNASSIGNED);
        self.is_vacant.clear();
        self.is_vacant.resize(self.size, true);
        self.queue.clear();
        for row in 0..self.size {
            if !self.state.row_is_free[row] {
                self.place(row, self.state.assignment.column_of[row]);
            }
        }
        if self.queue.is_empty()
            && let Some(seed) = self.choose_cell()
        {
            self.place(seed.row.into(), seed.column);
        }
        let mut grown = self.grow(0);
        for row in 0..self.size {
            let column = self.state.assignment.column_of[row];
            if self.guess[row] == UNASSIGNED
                && self.is_vacant.get(usize::from(column)) == Some(&true)
            {
                self.place(row, column);
                grown = self.grow(grown);
            }
        }
        for row in 0..self.size {
            if self.guess[row] == UNASSIGNED {
                let vacant = (0..self.size).filter(|&column| self.is_vacant[column]);
                if let Some(column) = vacant.min_by_key(|&column| self.slack(row, column)) {
                    self.place(row, column as u16);
                    grown = self.grow(grown);
                }
            }
        }
    }

    #[inline]
    fn slack(&self, row: usize, column: usize) -> i64 {
        lane(&self.slacks[row * self.width..], column)
    }

    #[inline]
    fn place(&mut self, row: usize, column: u16) {
        self.guess[row] = column;
        self.is_vacant[usize::from(column)] = false;
        self.queue.push(row as u16);
    }

    /// Maps the neighbours of the queued rows from `next` on, and returns the queue's length.
    fn grow(&mut self, mut next: usize) -> usize {
        let limit = self.link_scaled() / 4;
        while let Some(row) = self.queue.get(next).map(|&row| usize::from(row)) {
            next += 1;
            for half in 0..self.rows.halves(row).len() {
                let neighbour = usize::from(self.rows.halves(row)[half].neighbour);
                if self.guess[neighbour] != UNASSIGNED {
                    continue;
                }
                let assigned = self.state.assignment.column_of[neighbour];
                let mut best = (2 * limit + 2, UNASSIGNED);
                for slot in self.columns.source.graph.halves(self.guess[row].into()) {
                    let column = usize::from(slot.neighbour);
                    let slack = if self.is_vacant[column] {
                        self.slack(neighbour, column).min(limit + 1)
                    } else {
                        limit + 1
                    };
                    let rank = 2 * slack + i64::from(slot.neighbour != assigned);
                    if rank < best.0 {
                        best = (rank, slot.neighbour);
                    }
                }
                if best.1 != UNASSIGNED {
                    self.place(neighbour, best.1);
                }
            }
        }
        next
    }

    /// Local search: exchanges the columns of two free rows for as long as that earns more.
    pub fn improve_guess(&mut self, budget: &Budget) {
        self.queue.clear();
        self.queue
            .extend((0..self.size as u16).filter(|&row| self.state.row_is_free[usize::from(row)]));
        let mut has_improved = !self.guess.contains(&UNASSIGNED);
        while core::mem::take(&mut has_improved) {
            for (next, &one) in self.queue.iter().enumerate() {
                if budget.is_exhausted() {
                    return;
                }
                let one = usize::from(one);
                let mut own = self.star_profit(one, one);
                for other in self.queue[..next].iter().map(|&other| usize::from(other)) {
                    let before = own + self.star_profit(other, one);
                    self.guess.swap(one, other);
                    let after = self.star_profit(one, one);
                    if after + self.star_profit(other, one) > before {
                        (own, has_improved) = (after, true);
                    } else {
                        self.guess.swap(one, other);
                    }
                }
            }
        }
    }

    /// What a row earns under the guess, with all its links but that to `counted`.
    fn star_profit(&self, row: usize, counted: usize) -> i128 {
        let links = self
            .rows
            .halves(row)
            .iter()
            .filter(|half| usize::from(half.neighbour) != counted);
        let column = usize::from(self.guess[row]);
        let own = if row < self.rows.len() && column < self.columns.source.graph.len() {
            self.own_profit(row, column)
        } else {
            0
        };
        let laid = links.filter_map(|&half| {
            let slot = self
                .columns
                .source
                .half_between(column, self.guess[usize::from(half.neighbour)])?;
            Some(i128::from(self.cached_link_profit(
                half.link(),
                slot.id as usize ^ half.end(),
            )))
        });
        i128::from(own) + laid.sum::<i128>()
    }
}
