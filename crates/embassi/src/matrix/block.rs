//! Computing a run of cells in one row, and storing them.

use alloc::vec::Vec;
use core::time::Duration;

use embassi_core::Cost;

use super::Cells;
use super::row::Row;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::stats::timed;
use crate::threads::{self, Lock};

/// The cells that are stored at once: enough to make storing cheap.
pub(super) const BLOCK: usize = 512;
/// A cell that took this long is stored at once, so that a kill loses half a second at most.
const DEAR: Duration = Duration::from_millis(1);

/// The cells, and how many of them this run has computed.
pub(super) struct Ledger<'a, S> {
    cells: &'a mut S,
    computed: u64,
    due: u64,
    observer: &'a (dyn Fn(u64, u64) + Sync),
}

impl<'a, S: Cells> Ledger<'a, S> {
    pub(super) fn new(cells: &'a mut S, due: u64, observer: &'a (dyn Fn(u64, u64) + Sync)) -> Self {
        Self {
            cells,
            computed: 0,
            due,
            observer,
        }
    }

    pub(super) fn cells(&mut self) -> &mut S {
        self.cells
    }

    pub(super) fn computed(&self) -> u64 {
        self.computed
    }

    /// Stores a run of cells, of which so many are new.
    fn store(
        &mut self,
        row: usize,
        column: usize,
        cells: &[Option<f64>],
        new: usize,
    ) -> Result<(), S::Error> {
        if new > 0 {
            self.cells.write(row, column, cells)?;
            self.computed += new as u64;
            (self.observer)(self.computed, self.due);
        }
        Ok(())
    }
}

pub(super) struct Block {
    pub(super) row: usize,
    pub(super) first: usize,
    pub(super) cells: Vec<Option<f64>>,
    /// The places of the cells to compute, with their targets.
    pub(super) open: Vec<(usize, GraphId)>,
}

impl Block {
    pub(super) fn compute<S: Cells>(
        self,
        source: &Row<'_, impl Cost>,
        ledger: &Lock<Ledger<'_, S>>,
        is_parallel: bool,
    ) -> Result<(), S::Error> {
        let Self {
            row,
            first,
            mut cells,
            mut open,
        } = self;
        let all = open.len();
        with_scratch(|scratch| {
            open.retain(|&(at, target)| {
                cells[at] = source.bound(target, scratch);
                cells[at].is_none()
            });
        });
        let held = Lock::new((cells, all - open.len()));
        threads::try_each(open.len(), is_parallel, |task| {
            let ((at, target), mut time) = (open[task], Duration::ZERO);
            let value = timed(&mut time, || source.verify(target))?;
            let is_stored = value.is_some() && time >= DEAR;
            held.with(|(cells, unstored)| {
                cells[at] = value;
                *unstored += usize::from(value.is_some() && !is_stored);
            });
            if is_stored {
                ledger.with(|ledger| ledger.store(row, first + at, &[value], 1))?;
            }
            Ok::<_, S::Error>(())
        })?;
        held.with(|(cells, unstored)| {
            ledger.with(|ledger| ledger.store(row, first, cells, *unstored))
        })
    }
}
