//! Whole distance matrices.
//!
//! Only the first of each set of isomorphic graphs, its *original*, is compared, and under symmetric
//! costs only with later ones. These *own* cells are computed row by row, and then copied to the rest.

mod block;
mod cells;
mod copies;
mod plan;
mod row;
mod spread;

use alloc::boxed::Box;
use core::fmt;

use embassi_core::{EditCosts, Error, GraphView, Limits, Mces};

use self::cells::Buffer;
pub use self::cells::Cells;
use self::plan::Plan;
use self::row::Horizon;

/// The distance from each of some graphs to each of others, or of the same.
///
/// A cell holds the distance, infinity beyond the [threshold](Self::threshold), or NaN if a limit
/// or the size of the graphs left it unproven. Isomorphic graphs are compared once, and so is each
/// unordered pair of a square matrix under symmetric costs. Besides the cells, memory grows only
/// with the number of graphs. With the `rayon` feature, all threads of the current pool take part.
///
/// ```
/// use embassi::{Costs, Graph, Matrix};
///
/// let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
/// let graphs = [chain("CCO")?, chain("CCN")?, chain("CCCCO")?];
/// let mut distances = [0.0; 9];
/// Matrix::new(&graphs, Costs::unit()).threshold(4).fill(&mut distances)?;
/// assert_eq!(distances[3..6], [1.0, 0.0, f64::INFINITY]);
/// # Ok::<(), embassi::Error>(())
/// ```
#[must_use]
pub struct Matrix<'a, G: GraphView, C: EditCosts<G::VertexLabel, G::EdgeLabel>> {
    rows: &'a [G],
    /// `None` if they are the rows.
    columns: Option<&'a [G]>,
    costs: C,
    horizon: Horizon<C::Cost>,
    limits: Limits,
    observer: Box<dyn Fn(u64, u64) + Send + Sync + 'a>,
}

/// What a run did to the cells of a [`Matrix`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filled {
    /// Whether every cell has its value. It is false if the cancel flag was set first.
    pub is_complete: bool,
    /// The cells that were computed, and not copied or there already.
    pub computed: u64,
    /// The cells of a complete matrix that are NaN.
    pub unproven: u64,
}

impl<'a, G, C> Matrix<'a, G, C>
where
    G: GraphView<VertexLabel: Sync, EdgeLabel: Sync> + Sync,
    C: EditCosts<G::VertexLabel, G::EdgeLabel> + Sync,
{
    /// The square matrix of these graphs.
    pub fn new(graphs: &'a [G], costs: C) -> Self {
        Self {
            rows: graphs,
            columns: None,
            costs,
            horizon: Horizon::None,
            limits: Limits::none(),
            observer: Box::new(|_, _| {}),
        }
    }

    /// The matrix from each source, in the rows, to each target.
    pub fn between(rows: &'a [G], columns: &'a [G], costs: C) -> Self {
        Self {
            columns: Some(columns),
            ..Self::new(rows, costs)
        }
    }

    /// Asks only for the distances up to `threshold`. An index then rules out most other pairs.
    pub fn threshold(mut self, threshold: C::Cost) -> Self {
        self.horizon = Horizon::Threshold(threshold);
        self
    }

    /// Sets the limits, which start afresh with each pair. Their cancel flag ends the whole run.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Calls `observer` after each write, from any thread, with the number of cells that this run
    /// has computed and the number that it has to in all.
    pub fn observer(mut self, observer: impl Fn(u64, u64) + Send + Sync + 'a) -> Self {
        self.observer = Box::new(observer);
        self
    }

    /// Overwrites a buffer with the matrix, in row order. A cancelled run leaves NaN in the rest.
    ///
    /// # Errors
    ///
    /// Those of [`Database::new`](crate::Database::new) and [`range`](crate::Database::range), but
    /// a pair that is too large is only unproven.
    ///
    /// # Panics
    ///
    /// If the buffer has another length than the matrix.
    pub fn fill(&self, buffer: &mut [f64]) -> Result<Filled, Error> {
        let width = self.columns.unwrap_or(self.rows).len();
        let cells = self.rows.len().checked_mul(width);
        assert_eq!(Some(buffer.len()), cells, "the buffer must fit the matrix");
        self.resume(&mut Buffer::empty(buffer, width))
    }

    /// Completes the cells that are still empty, block by block, wherever they are kept.
    ///
    /// All cells begin empty. With `std`, a run that fails or is killed loses the pairs in hand and
    /// about half a second for each thread. The next one on the same cells ends with the same values
    /// as an unbroken run. To retry unproven cells, have them read as empty.
    ///
    /// # Errors
    ///
    /// Those of [`fill`](Self::fill), and of the cells.
    pub fn resume<S: Cells>(&self, cells: &mut S) -> Result<Filled, S::Error> {
        Plan::new(self)?.run(cells)
    }
}

impl<G: GraphView<EdgeLabel: AsRef<str>>> Matrix<'_, G, Mces> {
    /// Asks for the [myopic distance](crate::myopic_mces) at this threshold.
    pub fn myopic(mut self, threshold: f64) -> Self {
        self.horizon = Horizon::Myopic(threshold);
        self
    }
}

impl<G: GraphView, C: EditCosts<G::VertexLabel, G::EdgeLabel>> fmt::Debug for Matrix<'_, G, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix")
            .field("rows", &self.rows.len())
            .field("columns", &self.columns.unwrap_or(self.rows).len())
            .field("horizon", &self.horizon)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
