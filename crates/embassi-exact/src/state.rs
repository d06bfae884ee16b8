//! What a node has decided and eliminated, and the trail of decisions that led there.

use alloc::vec::Vec;

use embassi_core::Budget;

use crate::buffers::{Excerpt, runs};
use crate::kernels::{
    AddProfits, Assignment, CloseColumns, Matrix, Packed, Precision, Stars, StartBase, lane,
    set_lane,
};
use crate::model::{Cell, UNASSIGNED};
use crate::prepared::Instance;
use crate::stop::Stopped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    /// The row is mapped to the column.
    Fix(Cell),
    /// It is not, and neither is any cell that a symmetry makes equivalent.
    Exclude(Cell),
}

/// Which rows and columns are free, and what the others earn.
#[derive(Clone, Default)]
struct Partial<P> {
    row_is_free: Vec<bool>,
    column_is_free: Vec<bool>,
    /// All ones in the lanes of free columns, and zero elsewhere.
    free_columns: Vec<P>,
    /// It holds the fixed cells, and the last assignment of the free rows.
    assignment: Assignment<P>,
    /// What the fixed cells earn, in lane units.
    earned: i128,
}

impl<P: Packed> Partial<P> {
    /// Like `clone_from`, whose derived form would allocate.
    fn copy_from(&mut self, other: &Self) {
        self.row_is_free.clone_from(&other.row_is_free);
        self.column_is_free.clone_from(&other.column_is_free);
        self.free_columns.clone_from(&other.free_columns);
        self.assignment
            .column_of
            .clone_from(&other.assignment.column_of);
        self.assignment
            .column_duals
            .clone_from(&other.assignment.column_duals);
        self.earned = other.earned;
    }
}

#[derive(Clone, Default)]
pub(crate) struct State<P> {
    partial: Partial<P>,
    /// What each free cell earns for certain: its own profit and that of its links to fixed cells.
    /// An eliminated cell has [`Packed::DEAD`].
    base: Matrix<P>,
    trail: Vec<Decision>,
    stars: Stars,
}

/// The parts of a state that bounding may change: it moves duals and kills cells, but decides nothing.
pub(crate) struct Bounding<'a, P> {
    pub rows: &'a [u16],
    pub free_columns: &'a [P],
    pub assignment: &'a mut Assignment<P>,
    pub base: &'a mut Matrix<P>,
}

/// A state as it was, with its free rows alone.
#[derive(Clone, Default)]
pub(crate) struct StateSnapshot<P> {
    partial: Partial<P>,
    base: Excerpt<P>,
    decisions: usize,
    #[cfg(debug_assertions)]
    trail: Vec<Decision>,
}

impl<P: Packed> StateSnapshot<P> {
    pub fn bytes(&self) -> usize {
        self.base.bytes()
    }
}

impl<P: Precision> State<P> {
    /// Becomes the root, with nothing decided.
    pub fn reset(&mut self, instance: &Instance<P>) {
        fn refill<T: Copy>(list: &mut Vec<T>, length: usize, value: T) {
            list.clear();
            list.resize(length, value);
        }

        let (size, width, partial) = (instance.size(), instance.width(), &mut self.partial);
        refill(&mut partial.row_is_free, size, true);
        refill(&mut partial.column_is_free, size, true);
        refill(&mut partial.assignment.column_of, size, UNASSIGNED);
        refill(&mut partial.assignment.column_duals, width, P::ZERO);
        partial.free_columns.clear();
        partial
            .free_columns
            .extend((0..width).map(|chunk| P::filled(size - chunk * P::LEN, -1)));
        partial.earned = 0;
        self.trail.clear();
        self.base.reshape(size, width);
        instance.run(StartBase {
            profits: instance.vertex_profits(),
            size,
            free_columns: &partial.free_columns,
            base: &mut self.base,
        });
    }

    /// Kills the cells of dummies. Where every cell is optional, they only repeat a solution.
    pub fn kill_dummies(&mut self, instance: &Instance<P>) {
        for row in 0..instance.size() {
            let is_real = row < instance.target().len();
            for column in usize::from(is_real) * instance.source().len()..instance.size() {
                self.base.set(row, column, P::DEAD);
            }
        }
    }

    /// Maps a free row to a free column, for this profit in lane units.
    pub fn fix(&mut self, cell: Cell, profit: i128) {
        let (row, column, partial) = (
            usize::from(cell.row),
            usize::from(cell.column),
            &mut self.partial,
        );
        debug_assert!(partial.row_is_free[row] && partial.column_is_free[column]);
        self.trail.push(Decision::Fix(cell));
        partial.earned += profit;
        partial.row_is_free[row] = false;
        partial.column_is_free[column] = false;
        set_lane(&mut partial.free_columns, column, 0);
        for assigned in &mut partial.assignment.column_of {
            *assigned = if *assigned == cell.column {
                UNASSIGNED
            } else {
                *assigned
            };
        }
        partial.assignment.column_of[row] = cell.column;
    }

    /// Excludes a cell by killing all of these rows and columns, which are its orbits.
    pub fn exclude(&mut self, cell: Cell, rows: &[u16], columns: &[u16]) {
        self.trail.push(Decision::Exclude(cell));
        self.kill_all(rows, columns);
    }

    pub fn kill_all(&mut self, rows: &[u16], columns: &[u16]) {
        for &row in rows {
            for &column in columns {
                self.base.set(row.into(), column.into(), P::DEAD);
            }
        }
    }

    /// Eliminates a free cell.
    pub fn kill(&mut self, cell: Cell) {
        self.base.set(cell.row.into(), cell.column.into(), P::DEAD);
    }

    /// Whether a cell is fixed or live.
    pub fn admits(&self, cell: Cell) -> bool {
        let row = usize::from(cell.row);
        if self.partial.row_is_free[row] {
            self.is_live(row, cell.column.into())
        } else {
            self.column_of()[row] == cell.column
        }
    }

    /// Adds to what a cell earns for certain, if it lives.
    #[inline]
    pub fn credit(&mut self, row: usize, column: usize, profit: i64) {
        let before = self.base.get(row, column);
        self.base.set(
            row,
            column,
            if before > P::DEAD {
                before + profit
            } else {
                before
            },
        );
    }

    /// The same for a whole row.
    pub fn credit_row(&mut self, instance: &Instance<P>, row: usize, profits: &[P]) {
        instance.run(AddProfits {
            profits,
            base: self.base.row_mut(row),
        });
    }

    /// Ends a batch of decisions: lists what is free, and kills whatever touches a fixed column.
    pub fn propagate(&mut self, instance: &Instance<P>) {
        let lists_hubs = instance.link_profits().is_some();
        self.stars
            .load(instance.target(), &self.partial.row_is_free, lists_hubs);
        if self.has_fixed_cells() {
            instance.run(CloseColumns {
                rows: &self.stars.rows,
                free_columns: &self.partial.free_columns,
                base: &mut self.base,
            });
        }
        debug_assert!(self.is_consistent());
    }

    /// Whether the fixed cells are one to one, are those of the trail, and leave no live cell in
    /// their columns.
    fn is_consistent(&self) -> bool {
        let Partial {
            row_is_free,
            column_is_free,
            free_columns,
            assignment,
            ..
        } = &self.partial;
        let fixed = || {
            self.fixed_cells()
                .map(|cell| (usize::from(cell.row), usize::from(cell.column)))
        };
        let taken = |is_free: &[bool]| is_free.iter().filter(|&&is_free| !is_free).count();
        [taken(row_is_free), taken(column_is_free)] == [fixed().count(); 2]
            && fixed().all(|(row, column)| {
                !row_is_free[row]
                    && !column_is_free[column]
                    && lane(free_columns, column) == 0
                    && usize::from(assignment.column_of[row]) == column
                    && self
                        .stars
                        .free_rows()
                        .all(|free| !self.is_live(free, column))
            })
    }

    pub fn save(&self, snapshot: &mut StateSnapshot<P>, budget: &Budget) -> Result<(), Stopped> {
        snapshot.partial.copy_from(&self.partial);
        snapshot.decisions = self.trail.len();
        #[cfg(debug_assertions)]
        snapshot.trail.clone_from(&self.trail);
        let is_free = &self.partial.row_is_free;
        snapshot.base.take(
            self.base.vectors(),
            runs(is_free.len(), self.base.width(), |row| is_free[row]),
            budget,
        )
    }

    /// Returns to an ancestor. No other will do, since the trail is only truncated.
    pub fn restore(&mut self, snapshot: &StateSnapshot<P>) {
        #[cfg(debug_assertions)]
        assert!(
            self.trail.starts_with(&snapshot.trail),
            "the snapshot is not of an ancestor"
        );
        self.trail.truncate(snapshot.decisions);
        self.partial.copy_from(&snapshot.partial);
        let (is_free, width) = (&self.partial.row_is_free, self.base.width());
        snapshot.base.put_back(
            self.base.vectors_mut(),
            runs(is_free.len(), width, |row| is_free[row]),
        );
    }

    #[inline]
    pub fn bounding(&mut self) -> Bounding<'_, P> {
        Bounding {
            rows: &self.stars.rows,
            free_columns: &self.partial.free_columns,
            assignment: &mut self.partial.assignment,
            base: &mut self.base,
        }
    }

    #[inline]
    pub fn base(&self) -> &Matrix<P> {
        &self.base
    }

    #[inline]
    pub fn is_live(&self, row: usize, column: usize) -> bool {
        self.base.get(row, column) > P::DEAD
    }

    #[inline]
    pub fn row_is_free(&self) -> &[bool] {
        &self.partial.row_is_free
    }

    #[inline]
    pub fn column_is_free(&self) -> &[bool] {
        &self.partial.column_is_free
    }

    #[inline]
    pub fn free_columns(&self) -> &[P] {
        &self.partial.free_columns
    }

    #[inline]
    pub fn has_fixed_cells(&self) -> bool {
        self.stars.rows.len() < self.partial.row_is_free.len()
    }

    /// The column of each fixed row, and that which the last assignment gave each free one.
    #[inline]
    pub fn column_of(&self) -> &[u16] {
        &self.partial.assignment.column_of
    }

    /// What the fixed cells earn, in lane units.
    #[inline]
    pub fn earned(&self) -> i128 {
        self.partial.earned
    }

    /// The free rows, with their free links.
    #[inline]
    pub fn stars(&self) -> &Stars {
        &self.stars
    }

    pub fn fixed_cells(&self) -> impl Iterator<Item = Cell> {
        self.trail.iter().filter_map(|&decision| match decision {
            Decision::Fix(cell) => Some(cell),
            Decision::Exclude(_) => None,
        })
    }

    /// The decisions since the root.
    #[inline]
    pub fn trail(&self) -> &[Decision] {
        &self.trail
    }
}
