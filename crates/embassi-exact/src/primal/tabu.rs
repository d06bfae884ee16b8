//! Tabu search over exchanges of two images, after Taillard's for the quadratic assignment problem.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::{Budget, CostTable};

use super::guess::Guess;
use crate::evaluation::View;
use crate::kernels::Precision;
use crate::model::UNASSIGNED;
use crate::model::memo::Memo;
use crate::model::profits::{Profit, link_profit, vertex_profit};
use crate::model::skeleton::Skeleton;
use crate::model::symmetry::scatter;
use crate::tuning::effort::TABU_MOVES;
use crate::tuning::size::TABU_VERTICES;

/// Makes many exchanges, each the best that undoes no recent one even if it loses, and leaves the best
/// mapping that it met.
pub(crate) fn tabu<P: Precision>(
    view: View<'_, P>,
    costs: &CostTable,
    guess: &mut Guess,
    budget: &Budget,
) {
    let size = view.instance.size();
    if size > TABU_VERTICES || guess.column_of.contains(&UNASSIGNED) {
        return;
    }
    let mut walk = Walk::new(view.instance.graphs(), costs, &guess.column_of);
    for row in (0..size).take_while(|_| !budget.is_exhausted()) {
        walk.credit(row, 1);
    }
    let rows: Vec<_> = view.state.stars().free_rows().collect();
    // The move from which each row may return to each column.
    let mut allowed = vec![0; size * size];
    // How far the mapping is below the best.
    let mut deficit = 0;
    for now in (0..TABU_MOVES * size).take_while(|_| !budget.is_exhausted()) {
        let dice = scatter(now as u64) as usize;
        let is_tabu = |row: usize, column: usize| allowed[row * size + column] > now;
        let Some(ends) = walk.best_exchange(&rows, dice, deficit, is_tabu) else {
            break;
        };
        for row in ends {
            allowed[row * size + walk.column_of[row]] = now + 2 + (dice >> 8) % size;
        }
        deficit -= walk.exchange(ends);
        if deficit <= 0 {
            deficit = 0;
            guess.column_of.clear();
            guess
                .column_of
                .extend(walk.column_of.iter().map(|&column| column as u16));
        }
    }
}

/// A mapping of every row, with what each cell would earn beside the others.
struct Walk<'a> {
    target: &'a Skeleton,
    source: &'a Skeleton,
    costs: &'a CostTable,
    column_of: Vec<usize>,
    /// By row and column.
    earnings: Vec<Profit>,
    /// By two rows: what the link between them earns now.
    laid: Vec<Profit>,
}

impl<'a> Walk<'a> {
    /// No row has been credited yet.
    fn new([target, source]: [&'a Skeleton; 2], costs: &'a CostTable, column_of: &[u16]) -> Self {
        let size = column_of.len();
        // A cell that loses is left unmapped, or else pays by its links: either way this only guides.
        let own =
            |at: usize| vertex_profit(costs, source.class(at % size), target.class(at / size));
        Self {
            target,
            source,
            costs,
            column_of: column_of.iter().map(|&column| column.into()).collect(),
            earnings: (0..size * size).map(own).collect(),
            laid: vec![0; size * size],
        }
    }

    /// Adds to the cells of neighbours, or takes away, what their links to a row's cell earn.
    fn credit(&mut self, row: usize, sign: Profit) {
        let (size, mut memo) = (self.column_of.len(), Memo::new());
        for &half in self.target.halves(row) {
            let (neighbour, class) = (usize::from(half.neighbour), self.target.half_class(half));
            let mut laid = 0;
            for &image in self.source.halves(self.column_of[row]) {
                let (column, own) = (usize::from(image.neighbour), self.source.half_class(image));
                let profit = memo.get([own, class], || link_profit(self.costs, own, class));
                self.earnings[neighbour * size + column] += sign * profit;
                laid += Profit::from(column == self.column_of[neighbour]) * profit;
            }
            self.laid[row * size + neighbour] = laid;
            self.laid[neighbour * size + row] = laid;
        }
    }

    /// Returns the gain.
    fn exchange(&mut self, [one, other]: [usize; 2]) -> Profit {
        let size = self.column_of.len();
        let both = |walk: &Self| walk.held(one) + walk.held(other) - walk.laid[one * size + other];
        let before = both(self);
        self.credit(one, -1);
        self.credit(other, -1);
        self.column_of.swap(one, other);
        self.credit(one, 1);
        self.credit(other, 1);
        both(self) - before
    }

    fn held(&self, row: usize) -> Profit {
        self.earnings[row * self.column_of.len() + self.column_of[row]]
    }

    /// The exchange of greatest gain that is not tabu, or that makes up the deficit. `dice` breaks ties.
    fn best_exchange(
        &self,
        rows: &[usize],
        dice: usize,
        deficit: Profit,
        is_tabu: impl Fn(usize, usize) -> bool,
    ) -> Option<[usize; 2]> {
        let size = self.column_of.len();
        let held: Vec<_> = (0..size).map(|row| self.held(row)).collect();
        let mut best = (Profit::MIN, None);
        for next in (0..rows.len()).map(|next| (next + dice % rows.len()) % rows.len()) {
            let (one, own) = (rows[next], self.column_of[rows[next]]);
            let (earnings, laid) = (
                &self.earnings[one * size..][..size],
                &self.laid[one * size..][..size],
            );
            for &other in &rows[..next] {
                let theirs = self.column_of[other];
                let [to_one, to_other] = [
                    earnings[theirs] - held[one],
                    self.earnings[other * size + own] - held[other],
                ];
                // Each end counts the link between them as lost, but it is only turned round.
                let (to_one, to_other) = (to_one + laid[other], to_other + laid[other]);
                let gain = to_one + to_other;
                // Exchanging twins changes nothing, and would go on for ever.
                if gain > best.0
                    && (to_one != 0 || to_other != 0)
                    && (gain > deficit || !is_tabu(one, theirs) && !is_tabu(other, own))
                {
                    best = (gain, Some([one, other]));
                }
            }
        }
        best.1
    }
}
