//! Rounding the values of the linear program to a mapping.

use alloc::vec;
use alloc::vec::Vec;

use super::guess::Guess;
use crate::evaluation::View;
use crate::kernels::Precision;
use crate::model::{Cell, UNASSIGNED};
use crate::program::Program;
use crate::tuning::program::NEGLIGIBLE;

/// Grows a mapping from the cells of greatest value along the ways of greatest value. Values mix
/// mappings that tie, and following the ways keeps to one of them.
pub(crate) fn round<P: Precision>(view: View<'_, P>, program: &Program, guess: &mut Guess) {
    let (size, placements, guess) = (
        view.instance.size(),
        program.placements(),
        &mut guess.column_of,
    );
    let mut ways: Vec<_> = program
        .ways()
        .iter()
        .filter(|way| way.value > NEGLIGIBLE)
        .collect();
    ways.sort_unstable_by(|one, other| other.value.total_cmp(&one.value));
    let mut seeds: Vec<_> = placements
        .iter()
        .filter(|own| own.value > NEGLIGIBLE)
        .collect();
    seeds.sort_unstable_by(|one, other| other.value.total_cmp(&one.value));

    let mut is_vacant = view.state.column_is_free().to_vec();
    *guess = vec![UNASSIGNED; size];
    for row in (0..size).filter(|&row| !view.state.row_is_free()[row]) {
        guess[row] = view.state.column_of()[row];
    }
    let mut seeds = seeds.into_iter().map(|own| own.cell);
    loop {
        let is_open = |cell: &Cell| {
            guess[usize::from(cell.row)] == UNASSIGNED && is_vacant[usize::from(cell.column)]
        };
        let is_held = |cell: Cell| guess[usize::from(cell.row)] == cell.column;
        let grown = ways.iter().find_map(|way| {
            let [near, far] = way.ends.map(|end| placements[end as usize].cell);
            [(near, far), (far, near)]
                .into_iter()
                .find(|(from, to)| is_held(*from) && is_open(to))
        });
        let Some(cell) = grown.map(|(_, to)| to).or_else(|| seeds.find(is_open)) else {
            break;
        };
        guess[usize::from(cell.row)] = cell.column;
        is_vacant[usize::from(cell.column)] = false;
    }
    let vacant = (0..size as u16).filter(|&column| is_vacant[usize::from(column)]);
    for (left, column) in guess
        .iter_mut()
        .filter(|left| **left == UNASSIGNED)
        .zip(vacant)
    {
        *left = column;
    }
}
