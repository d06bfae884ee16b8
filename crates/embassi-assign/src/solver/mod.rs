//! The assignment problem for arbitrary costs.

mod augment;
mod outcome;

use alloc::vec::Vec;

use fearless_simd::{Level, dispatch};

use crate::Error;
use augment::{LANES, Matching, Workspace};
pub use outcome::{Assignment, Outcome};

/// How [`Solver::solve_with`] starts and when it stops. The default starts cold and never stops.
#[derive(Clone, Copy, Default)]
pub struct SolveOptions<'a> {
    cutoff: Option<i64>,
    column_duals: Option<&'a [i64]>,
    interrupt: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl<'a> SolveOptions<'a> {
    /// Stops as soon as the optimum is proven to exceed `cutoff`.
    #[must_use]
    pub fn with_cutoff(mut self, cutoff: i64) -> Self {
        self.cutoff = Some(cutoff);
        self
    }

    /// Starts from these column duals, usually [those](Assignment::column_duals) of a similar
    /// matrix. Any values give the optimum; good ones give it sooner. Missing ones count as zero.
    #[must_use]
    pub fn with_warm_start(mut self, column_duals: &'a [i64]) -> Self {
        self.column_duals = Some(column_duals);
        self
    }

    /// Stops once `interrupt` returns true. It is asked before each augmenting path.
    #[must_use]
    pub fn with_interrupt(mut self, interrupt: &'a (dyn Fn() -> bool + Sync)) -> Self {
        self.interrupt = Some(interrupt);
        self
    }
}

impl core::fmt::Debug for SolveOptions<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("SolveOptions")
            .field("cutoff", &self.cutoff)
            .field("column_duals", &self.column_duals)
            .finish_non_exhaustive()
    }
}

/// Finds cheapest assignments by shortest augmenting paths, and keeps its memory between them.
///
/// With `n` the longer side of the matrix, it takes O(n³) time at worst and O(n²) memory. The inner
/// loop runs on the processor's vector unit, in 32-bit lanes where the costs allow. The result is
/// the same on every processor.
///
/// ```
/// use embassi_assign::{Outcome, SolveOptions, Solver};
///
/// let costs = [[4, 1, 3], [2, 0, 5], [3, 2, 2]];
/// let mut solver = Solver::new();
/// let best = solver.solve(3, 3, |row, column| costs[row][column])?;
/// assert_eq!(best.cost(), 5);
/// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 2)]);
///
/// // Is it still at most 5 when the first row costs more?
/// let duals = best.column_duals().to_vec();
/// let options = SolveOptions::default().with_warm_start(&duals).with_cutoff(5);
/// let dearer = |row: usize, column: usize| costs[row][column] + i64::from(row == 0);
/// let outcome = solver.solve_with(3, 3, dearer, options)?;
/// assert!(matches!(outcome, Outcome::Stopped { lower_bound: 6, .. }));
/// # Ok::<(), embassi_assign::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    narrow: Workspace<i32>,
    wide: Workspace<i64>,
    /// The matrix, padded with zeros to a square and to whole vectors.
    costs: Vec<i64>,
    matching: Matching,
}

impl Solver {
    /// A solver that holds no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Assigns every row, or every column if those are fewer, at the least total cost.
    /// `cost(row, column)` is called once for each entry, row by row, and may be negative.
    ///
    /// # Errors
    ///
    /// If the matrix does not fit in memory, or a cost's magnitude exceeds [`Solver::max_cost`].
    pub fn solve(
        &mut self,
        rows: usize,
        columns: usize,
        cost: impl FnMut(usize, usize) -> i64,
    ) -> Result<Assignment<'_>, Error> {
        let magnitude = self.load(rows, columns, cost)?;
        self.run(rows.max(columns), magnitude, SolveOptions::default());
        Ok(Assignment::new(&mut self.matching, rows, columns))
    }

    /// [`solve`](Self::solve), with a warm start, a cutoff or an interrupt.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn solve_with(
        &mut self,
        rows: usize,
        columns: usize,
        cost: impl FnMut(usize, usize) -> i64,
        options: SolveOptions<'_>,
    ) -> Result<Outcome<'_>, Error> {
        let magnitude = self.load(rows, columns, cost)?;
        Ok(if self.run(rows.max(columns), magnitude, options) {
            Outcome::Optimal(Assignment::new(&mut self.matching, rows, columns))
        } else {
            let lower_bound = self.matching.dual_value;
            Outcome::Stopped { lower_bound }
        })
    }

    /// The greatest magnitude of a cost in a matrix whose longer side is `size`: about 2⁵⁷ / `size`.
    pub fn max_cost(size: usize) -> i64 {
        Workspace::<i64>::max_cost(size)
    }

    /// Copies the matrix, and returns the greatest magnitude in it.
    fn load(
        &mut self,
        rows: usize,
        columns: usize,
        mut cost: impl FnMut(usize, usize) -> i64,
    ) -> Result<i64, Error> {
        let size = rows.max(columns);
        let stride = size.checked_next_multiple_of(LANES);
        let stride = stride.ok_or(Error::TooLarge)?;
        let cells = size.checked_mul(stride).ok_or(Error::TooLarge)?;
        self.costs.clear();
        self.costs.try_reserve(cells).map_err(|_| Error::TooLarge)?;
        self.costs.resize(cells, 0);
        let mut magnitude = 0;
        for row in 0..rows {
            for (column, cell) in self.costs[row * stride..][..columns].iter_mut().enumerate() {
                *cell = cost(row, column);
                magnitude = magnitude.max(cell.unsigned_abs());
            }
        }
        match i64::try_from(magnitude) {
            Ok(magnitude) if magnitude <= Self::max_cost(size) => Ok(magnitude),
            _ => Err(Error::CostOverflow),
        }
    }

    /// Returns whether the matching is complete.
    fn run(&mut self, size: usize, magnitude: i64, options: SolveOptions<'_>) -> bool {
        let level = Level::try_detect().unwrap_or(Level::baseline());
        let Self {
            narrow,
            wide,
            costs,
            matching,
        } = self;
        matching.reset(size, magnitude, options.column_duals);
        if magnitude <= Workspace::<i32>::max_cost(size) {
            dispatch!(level, simd => narrow.solve(simd, costs, matching, options))
        } else {
            dispatch!(level, simd => wide.solve(simd, costs, matching, options))
        }
    }
}
