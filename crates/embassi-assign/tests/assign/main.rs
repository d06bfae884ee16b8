//! Seeded comparisons with brute force and with other libraries.

mod linkage;
mod solver;
mod traits;
mod tree;

use pathfinding::prelude::{Matrix, kuhn_munkres_min};

/// The optimum of a square matrix, by `pathfinding`.
fn reference_optimum(size: usize, cost: impl Fn(usize, usize) -> i64) -> i64 {
    if size == 0 {
        return 0;
    }
    kuhn_munkres_min(&Matrix::from_fn(size, size, |(row, column)| {
        cost(row, column)
    }))
    .0
}
