//! The kernels that treat each cell by itself.

use alloc::vec::Vec;

use super::fixture::{Fixture, weight};
use crate::kernels::{
    AddProfits, CloseColumns, Count, Eliminate, Floor, Matrix, Precision, StartBase, Tightness,
    VertexProfits, lane,
};
use crate::model::Cell;

compare!(bases_equal_the_reference, bases);
compare!(counted_weights_equal_the_reference, counts);
compare!(elimination_equals_the_reference, elimination);

fn bases<P: Precision>(case: &mut Fixture<P>) {
    let (own, added) = (
        case.matrix(P::DEAD, P::HEAVIEST / 2),
        case.row(0, P::HEAVIEST / 2 - 1),
    );
    let (weights, mut base) = (case.cells(P::HEAVIEST - 1), case.matrix(0, 1));
    let (real_rows, chunks) = (case.rng.usize(..=case.size), case.rng.usize(..=own.width()));
    let starts: Vec<_> = (0..real_rows)
        .map(|row| (row * own.width()) as u32)
        .collect();
    let profits = VertexProfits {
        vectors: own.vectors(),
        starts: &starts,
        chunks,
    };
    let (rows, free_columns, mut floored) = (&case.stars.rows, &case.free_columns, base.clone());
    case.run(StartBase {
        profits,
        size: case.size,
        free_columns,
        base: &mut base,
    });
    case.run(Floor {
        least: 0,
        profits,
        rows,
        free_columns,
        weights: &weights,
        floored: &mut floored,
    });
    let (mut closed, mut credited) = (own.clone(), own.clone());
    case.run(CloseColumns {
        rows,
        free_columns,
        base: &mut closed,
    });
    for row in 0..case.size {
        case.run(AddProfits {
            profits: &added,
            base: credited.row_mut(row),
        });
    }
    for (row, column) in case.free_cells() {
        let (own, is_free) = (own.get(row, column), case.column_is_free[column]);
        let profit = if row < real_rows && column < chunks * P::LEN {
            own
        } else {
            0
        };
        let floor = if profit < 0 && is_free { 0 } else { i64::MIN };
        assert_eq!(
            base.get(row, column),
            if is_free { profit } else { P::DEAD }
        );
        assert_eq!(
            floored.get(row, column),
            weights.get(row, column).max(floor)
        );
        assert_eq!(closed.get(row, column), if is_free { own } else { P::DEAD });
        assert_eq!(
            credited.get(row, column),
            weight::<P>(own, lane(&added, column))
        );
    }
}

fn counts<P: Precision>(case: &mut Fixture<P>) {
    let (kinds, most) = (case.rng.usize(..4), 9);
    let mut profit = || case.value(0, P::HEAVIEST / 8 / most);
    let profits: Vec<_> = (0..kinds).map(|_| [profit(), profit(), profit()]).collect();
    let limit = |figure| if figure < kinds { most } else { P::HEAVIEST };
    let figures = (0..case.stars.rows.len()).flat_map(|_| 0..=kinds);
    let row_counts: Vec<_> = figures.map(|figure| case.value(0, limit(figure))).collect();
    let mut column_counts = Matrix::default();
    column_counts.reshape(kinds + 1, case.free_columns.len());
    for figure in 0..=kinds {
        column_counts
            .row_mut(figure)
            .copy_from_slice(&case.row(0, limit(figure)));
    }
    let (base, mut weights) = (case.cells(P::HEAVIEST / 2), case.matrix(0, 1));
    case.run(Count {
        rows: &case.stars.rows,
        row_counts: &row_counts,
        column_counts: &column_counts,
        profits: &profits,
        base: &base,
        weights: &mut weights,
    });
    for (row, counts) in case.stars.free_rows().zip(row_counts.chunks(kinds + 1)) {
        for column in 0..case.size {
            let common = |kind: usize| counts[kind].min(column_counts.get(kind, column));
            let starts = [0, column_counts.get(kinds, column), counts[kinds]];
            let sum = |sum: usize| {
                starts[sum]
                    + (0..kinds)
                        .map(|kind| common(kind) * profits[kind][sum])
                        .sum::<i64>()
            };
            let least = sum(0).min(sum(1)).min(sum(2));
            assert_eq!(
                weights.get(row, column),
                weight::<P>(base.get(row, column), least)
            );
        }
    }
}

fn elimination<P: Precision>(case: &mut Fixture<P>) {
    let (weights, before) = (case.cells(P::HEAVIEST - 1), case.cells(0));
    let column_duals = case.row(0, 4 * P::HEAVIEST);
    let row_duals: Vec<_> = (0..case.size).map(|_| case.value(0, P::HEAVIEST)).collect();
    let (margin, near) = (case.value(0, P::MAX - 1), case.value(1, P::HEAVIEST / 16));
    let reduced_cost = |row: usize, column| {
        (row_duals[row] + lane(&column_duals, column) - weights.get(row, column))
            .min(5 * P::HEAVIEST)
    };
    let live = |row| {
        (0..case.size)
            .filter(|&column| {
                before.get(row, column) > P::DEAD && reduced_cost(row, column) <= margin
            })
            .collect::<Vec<_>>()
    };
    let (rows, mut forced, mut sums) = (&case.stars.rows, Vec::new(), Vec::new());
    let eliminate = |forced: Option<&mut Vec<Cell>>| {
        let (mut base, mut reduced_costs) = (before.clone(), before.clone());
        let count = case.run(Eliminate {
            rows,
            weights: &weights,
            row_duals: &row_duals,
            column_duals: &column_duals,
            margin,
            base: &mut base,
            reduced_costs: &mut reduced_costs,
            forced,
        });
        (count, base, reduced_costs)
    };
    let (count, base, reduced_costs) = eliminate(None);
    assert_eq!(
        count,
        Some(case.stars.free_rows().map(|row| live(row).len()).sum())
    );
    case.run(Tightness {
        rows,
        reduced_costs: &reduced_costs,
        near,
        sums: &mut sums,
    });
    for (row, sum) in case.stars.free_rows().zip(sums) {
        let (live, mut lanes) = (live(row), alloc::vec![0_i128; P::LEN]);
        for column in 0..case.size {
            let expected = if live.contains(&column) {
                [before.get(row, column), reduced_cost(row, column)]
            } else {
                [P::DEAD, P::MAX]
            };
            assert_eq!(
                [base.get(row, column), reduced_costs.get(row, column)],
                expected
            );
            lanes[column % P::LEN] += (i128::from(near) - i128::from(expected[1])).max(0);
        }
        let total: i128 = lanes.iter().map(|&lane| lane.min(P::MAX.into())).sum();
        assert_eq!(sum, (!live.is_empty()).then_some(total as f32));
    }
    let is_feasible = case.stars.free_rows().all(|row| !live(row).is_empty());
    assert_eq!(
        eliminate(Some(&mut forced)).0,
        count.filter(|_| is_feasible)
    );
    let alone = |&row: &u16| {
        Some(Cell {
            row,
            column: <[usize; 1]>::try_from(live(row.into())).ok()?[0] as u16,
        })
    };
    assert!(!is_feasible || forced == rows.iter().filter_map(alone).collect::<Vec<_>>());
}
