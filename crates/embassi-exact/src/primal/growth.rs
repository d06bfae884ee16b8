//! Growing a mapping along the links, over the cells of least reduced cost.

use alloc::vec::Vec;

use super::guess::Guess;
use crate::evaluation::View;
use crate::kernels::Precision;
use crate::model::{Cell, UNASSIGNED};
use crate::tuning::search::GROWTH_DIVISOR;

#[derive(Clone, Default)]
pub(crate) struct Growth {
    is_vacant: Vec<bool>,
    /// The rows that are placed. Those from `grown` on have yet to place their neighbours.
    queue: Vec<u16>,
    grown: usize,
}

impl Growth {
    /// Starts from the fixed cells and the seed, and maps neighbours to neighbours.
    pub fn grow<P: Precision>(&mut self, view: View<'_, P>, seed: Option<Cell>, guess: &mut Guess) {
        let (size, assigned, guess) = (
            view.instance.size(),
            view.state.column_of(),
            &mut guess.column_of,
        );
        guess.clear();
        guess.resize(size, UNASSIGNED);
        self.is_vacant.clear();
        self.is_vacant.resize(size, true);
        self.queue.clear();
        self.grown = 0;
        for row in (0..size).filter(|&row| !view.state.row_is_free()[row]) {
            self.place(guess, row, assigned[row]);
        }
        if let Some(seed) = seed {
            self.place(guess, seed.row.into(), seed.column);
        }
        self.spread(view, guess);
        for (row, &column) in assigned.iter().enumerate() {
            if guess[row] == UNASSIGNED && self.is_vacant.get(usize::from(column)) == Some(&true) {
                self.place(guess, row, column);
                self.spread(view, guess);
            }
        }
        for row in 0..size {
            if guess[row] == UNASSIGNED {
                let vacant = (0..size).filter(|&column| self.is_vacant[column]);
                if let Some(column) =
                    vacant.min_by_key(|&column| view.evaluator.reduced_costs.get(row, column))
                {
                    self.place(guess, row, column as u16);
                    self.spread(view, guess);
                }
            }
        }
    }

    #[inline]
    fn place(&mut self, guess: &mut [u16], row: usize, column: u16) {
        guess[row] = column;
        self.is_vacant[usize::from(column)] = false;
        self.queue.push(row as u16);
    }

    /// Maps the neighbours of the queued rows, and theirs in turn.
    fn spread<P: Precision>(&mut self, view: View<'_, P>, guess: &mut [u16]) {
        let View {
            instance,
            state,
            evaluator,
        } = view;
        let limit = instance.columns.most_link / GROWTH_DIVISOR;
        while let Some(row) = self.queue.get(self.grown).map(|&row| usize::from(row)) {
            self.grown += 1;
            let images = instance.source().halves(guess[row].into());
            for half in instance.target().halves(row) {
                let neighbour = usize::from(half.neighbour);
                if guess[neighbour] != UNASSIGNED {
                    continue;
                }
                let assigned = state.column_of()[neighbour];
                let mut best = (2 * limit + 2, UNASSIGNED);
                for image in images
                    .iter()
                    .filter(|image| self.is_vacant[usize::from(image.neighbour)])
                {
                    let cost = evaluator
                        .reduced_costs
                        .get(neighbour, image.neighbour.into());
                    let rank = 2 * cost.min(limit + 1) + i64::from(image.neighbour != assigned);
                    if rank < best.0 {
                        best = (rank, image.neighbour);
                    }
                }
                if best.1 != UNASSIGNED {
                    self.place(guess, neighbour, best.1);
                }
            }
        }
    }
}
