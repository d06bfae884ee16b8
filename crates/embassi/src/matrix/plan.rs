//! Computing the own cells.

use alloc::vec;
use alloc::vec::Vec;

use embassi_bounds::internal::BranchCensus;
use embassi_core::{EditCosts, Error, GraphView};

use super::block::{BLOCK, Block, Ledger};
use super::copies::Copies;
use super::row::{Horizon, Row};
use super::{Cells, Filled, Matrix, spread};
use crate::sweep::Scope;
use crate::threads::{self, Lock};
use crate::{Database, GraphId};

/// A matrix with all that its rows share.
pub(super) struct Plan<'a, G: GraphView, C: EditCosts<G::VertexLabel, G::EdgeLabel>> {
    matrix: &'a Matrix<'a, G, C>,
    rows: Copies,
    columns: Copies,
    /// The originals of the columns.
    targets: Database<G::VertexLabel, G::EdgeLabel, &'a C>,
    census: Option<BranchCensus>,
    is_symmetric: bool,
}

impl<'a, G, C> Plan<'a, G, C>
where
    G: GraphView<VertexLabel: Sync, EdgeLabel: Sync> + Sync,
    C: EditCosts<G::VertexLabel, G::EdgeLabel> + Sync,
{
    pub(super) fn new(matrix: &'a Matrix<'a, G, C>) -> Result<Self, Error> {
        let rows = Copies::among(matrix.rows, &matrix.limits)?;
        let (graphs, columns) = match matrix.columns {
            Some(graphs) => (graphs, Copies::among(graphs, &matrix.limits)?),
            None => (matrix.rows, rows.clone()),
        };
        let mut builder = Database::builder().costs(&matrix.costs);
        if matrix.horizon.radius().is_none() {
            builder = builder.without_sketch();
        }
        let originals = columns.originals();
        let targets = builder.build(originals.iter().map(|&position| &graphs[position]));
        let targets = targets.map_err(|error| match error {
            Error::InGraph { graph, cause, .. } => Error::in_graph(originals[graph], *cause),
            error => error,
        })?;
        // A fault of a late row must not wait for the hours that the others take.
        for &row in rows.originals() {
            let checked = targets.compile(&matrix.rows[row]).and_then(|query| {
                let graph = query.graph();
                (targets.engine().graphs)
                    .check_direction(graph.is_directed(), graph.edge_count() > 0)
            });
            checked.map_err(|cause| Error::in_graph(row, cause))?;
        }
        let mut census = matches!(matrix.horizon, Horizon::Myopic(_)).then(BranchCensus::default);
        if let Some(census) = &mut census {
            for id in targets.ids() {
                census.push(&targets.engine().graphs.graph(id)?);
            }
        }
        Ok(Self {
            is_symmetric: matrix.columns.is_none() && targets.has_symmetric_costs(),
            targets,
            matrix,
            rows,
            columns,
            census,
        })
    }

    pub(super) fn run<S: Cells>(&self, cells: &mut S) -> Result<Filled, S::Error> {
        let (limits, originals) = (&self.matrix.limits, self.rows.originals());
        let (mut unfinished, mut due, mut line) = (Vec::new(), 0, Vec::new());
        for &row in originals.iter().take_while(|_| !limits.is_cancelled()) {
            let first = self.first_column(row);
            line.resize(self.columns.len() - first, None);
            cells.read(row, first, &mut line)?;
            let missing = self.missing(first, &line).count() as u64;
            unfinished.extend((missing > 0).then_some(row));
            due += missing;
        }
        let ledger = Lock::new(Ledger::new(cells, due, &*self.matrix.observer));
        threads::try_each(unfinished.len(), self.is_parallel(), |task| {
            self.compute_row(unfinished[task], &ledger)
        })?;
        ledger.with(|ledger| {
            if self.is_symmetric {
                spread::mirror(ledger.cells(), self.rows.len(), limits)?;
            }
            let unproven = spread::to_copies(ledger.cells(), &self.rows, &self.columns, limits)?;
            Ok(Filled {
                is_complete: unproven.is_some(),
                computed: ledger.computed(),
                unproven: unproven.unwrap_or(0),
            })
        })
    }

    fn is_parallel(&self) -> bool {
        self.matrix.limits.start().is_parallel()
    }

    fn first_column(&self, row: usize) -> usize {
        if self.is_symmetric { row } else { 0 }
    }

    /// The own cells of a block that are empty: their places in it, and their targets.
    fn missing(
        &self,
        first: usize,
        block: &[Option<f64>],
    ) -> impl Iterator<Item = (usize, GraphId)> {
        let empty = block.iter().enumerate().filter(|(_, cell)| cell.is_none());
        empty.filter_map(move |(at, _)| Some((at, self.columns.as_original(first + at)?)))
    }

    fn compute_row<S: Cells>(
        &self,
        row: usize,
        ledger: &Lock<Ledger<'_, S>>,
    ) -> Result<(), S::Error> {
        let Matrix {
            rows,
            horizon,
            limits,
            ..
        } = self.matrix;
        if limits.is_cancelled() {
            return Ok(());
        }
        let (first, width) = (self.first_column(row), self.columns.len());
        let before = self
            .columns
            .as_original(first)
            .and_then(|id| id.index().checked_sub(1));
        let scope = Scope {
            after: before.map(GraphId::new),
            ..Scope::default()
        };
        let (engine, census) = (self.targets.engine(), self.census.as_ref());
        let query = self.targets.compile(&rows[row])?;
        let source = Row::new(engine, query, scope, *horizon, census, limits)?;

        // Threads that find no row left take blocks, and then single cells, from the others.
        let (blocks, is_parallel) = ((width - first).div_ceil(BLOCK), self.is_parallel());
        threads::try_each(blocks, is_parallel, |task| {
            if limits.is_cancelled() {
                return Ok(());
            }
            let first = first + task * BLOCK;
            let mut cells = vec![None; BLOCK.min(width - first)];
            ledger.with(|ledger| ledger.cells().read(row, first, &mut cells))?;
            let open = self.missing(first, &cells).collect();
            Block {
                row,
                first,
                cells,
                open,
            }
            .compute(&source, ledger, is_parallel)
        })
    }
}
