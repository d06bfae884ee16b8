//! The assignment, and its smooth stand-in.

use alloc::vec::Vec;

use embassi_core::Budget;
use pathfinding::prelude::{Matrix, kuhn_munkres};

use super::fixture::Fixture;
use crate::kernels::{Assign, AssignMemory, Assignment, Normalise, Precision, Softness, lane};
use crate::model::UNASSIGNED;

compare!(the_assignment_is_the_heaviest, assignment);
compare!(normalising_equals_the_reference, normalising);

fn assignment<P: Precision>(case: &mut Fixture<P>) {
    let columns: Vec<_> = (0..case.size)
        .filter(|&column| case.column_is_free[column])
        .collect();
    let column_duals = case.row(0, 2 * P::HEAVIEST);
    let mut assignment = Assignment {
        column_of: alloc::vec![UNASSIGNED; case.size],
        column_duals,
    };
    let (mut memory, mut row_duals) = (AssignMemory::default(), alloc::vec![0; case.size]);
    // Each round starts warm from the one before, and the second is cut short.
    for shortfall in [0, 1, -1] {
        let (weights, rows) = (case.cells(P::HEAVIEST - 1), &case.stars.rows);
        let weight = |row: usize, column| i128::from(weights.get(row, column));
        let square = Matrix::from_fn(rows.len(), rows.len(), |(row, column)| {
            weight(rows[row].into(), columns[column])
        });
        let best = kuhn_munkres(&square).0;
        let assign = Assign {
            weights: &weights,
            rows,
            free_columns: &case.free_columns,
            assignment: &mut assignment,
            row_duals: &mut row_duals,
            cutoff: best + shortfall,
            budget: &Budget::unlimited(),
            memory: &mut memory,
        };
        assert_eq!(case.run(assign).unwrap(), best);
        for (row, column) in case.free_cells().filter(|cell| case.column_is_free[cell.1]) {
            let cover = i128::from(row_duals[row] + lane(&assignment.column_duals, column));
            let is_assigned = shortfall <= 0 && usize::from(assignment.column_of[row]) == column;
            assert!(cover == weight(row, column) || !is_assigned && cover > weight(row, column));
        }
        let total = case
            .stars
            .free_rows()
            .map(|row| weight(row, assignment.column_of[row].into()));
        assert!(shortfall > 0 || total.sum::<i128>() == best);
    }
}

fn smooth_maximum(Softness { power }: Softness, one: i64, other: i64) -> i64 {
    let overlap = (i128::from(1_i64 << power) - (i128::from(one) - i128::from(other)).abs()).max(0);
    let dropped = power.saturating_sub(7);
    one.max(other) + ((overlap * (overlap >> dropped)) >> (power + 2 - dropped)) as i64
}

fn normalising<P: Precision>(case: &mut Fixture<P>) {
    let softness = Softness::new::<P>(case.value(0, P::HEAVIEST / 64));
    let (weights, mut reduced_costs) = (case.cells(P::HEAVIEST - 1), case.matrix(0, 1));
    let (mut column_duals, mut row_duals) =
        (case.row(0, 2 * P::HEAVIEST), alloc::vec![0; case.size]);
    let (lanes, max) = (weights.width() * P::LEN, |one, other| {
        smooth_maximum(softness, one, other)
    });
    let free = |column: usize| {
        (case.column_is_free.get(column) == Some(&true)).then(|| lane(&column_duals, column))
    };
    let least = (0..lanes).filter_map(free).min().unwrap();
    let centred: Vec<_> = (0..lanes)
        .map(|column| free(column).map_or(4 * P::HEAVIEST, |dual| dual - least))
        .collect();
    case.run(Normalise {
        rows: &case.stars.rows,
        free_columns: &case.free_columns,
        base: &weights,
        weights: &weights,
        floored: &weights,
        softness,
        row_duals: &mut row_duals,
        column_duals: &mut column_duals,
        reduced_costs: &mut reduced_costs,
        memory: &mut case.free_columns.clone(),
    });
    for row in case.stars.free_rows() {
        let across = |first| {
            (first..lanes)
                .step_by(P::LEN)
                .map(|column| weights.get(row, column) - centred[column])
                .reduce(max)
                .unwrap()
        };
        let mut best: Vec<_> = (0..P::LEN).map(across).collect();
        while let half @ 1.. = best.len() / 2 {
            best = (0..half)
                .map(|lane| max(best[lane], best[lane + half]))
                .collect();
        }
        assert_eq!(row_duals[row], best[0]);
    }
    for column in 0..case.size {
        let needs = case
            .stars
            .free_rows()
            .map(|row| weights.get(row, column) - row_duals[row]);
        assert_eq!(
            lane(&column_duals, column),
            needs.fold(-4 * P::HEAVIEST, max)
        );
    }
    for (row, column) in case.free_cells() {
        let weight = weights.get(row, column);
        let cost = (row_duals[row] + lane(&column_duals, column) - weight).clamp(0, P::HEAVIEST);
        assert_eq!(
            reduced_costs.get(row, column),
            if weight > P::DEAD { cost } else { P::MAX }
        );
    }
}
