//! Local search by exchanging two images.

use embassi_core::Budget;

use super::guess::Guess;
use crate::evaluation::View;
use crate::kernels::Precision;
use crate::model::UNASSIGNED;
use crate::prepared::{Instance, LinkProfits};

/// Exchanges the columns of two free rows for as long as that earns more and the budget lasts.
pub(crate) fn exchange<P: Precision>(view: View<'_, P>, guess: &mut Guess, budget: &Budget) {
    let (rows, guess) = (&view.state.stars().rows, &mut guess.column_of);
    let Some(table) = view.instance.link_profits() else {
        return;
    };
    let profit =
        |guess: &[u16], row, counted| star_profit(view.instance, &table, guess, row, counted);
    let mut has_improved = !guess.contains(&UNASSIGNED);
    while core::mem::take(&mut has_improved) {
        for (next, &one) in rows.iter().enumerate() {
            if budget.is_exhausted() {
                return;
            }
            let one = usize::from(one);
            let mut own = profit(guess, one, one);
            for other in rows[..next].iter().map(|&other| usize::from(other)) {
                let before = own + profit(guess, other, one);
                guess.swap(one, other);
                let after = profit(guess, one, one);
                if after + profit(guess, other, one) > before {
                    (own, has_improved) = (after, true);
                } else {
                    guess.swap(one, other);
                }
            }
        }
    }
}

/// What a row earns under the guess, with all its links but that to `counted`.
fn star_profit<P: Precision>(
    instance: &Instance<P>,
    table: &LinkProfits<'_, P>,
    guess: &[u16],
    row: usize,
    counted: usize,
) -> i128 {
    let (source, column) = (&instance.columns.source, usize::from(guess[row]));
    if row >= instance.target().len() || column >= source.graph.len() {
        return 0;
    }
    let halves = instance.target().halves(row).iter();
    let laid = halves
        .filter(|half| usize::from(half.neighbour) != counted)
        .filter_map(|&half| {
            let image = source.half_between(column, guess[usize::from(half.neighbour)])?;
            Some(i128::from(
                table.get(half.link(), image.id as usize ^ half.end()),
            ))
        });
    i128::from(instance.vertex_profit(row, column)) + laid.sum::<i128>()
}
