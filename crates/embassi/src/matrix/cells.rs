//! Where a matrix is kept.

use embassi_core::Error;

/// The storage of a [`Matrix`](crate::Matrix), such as a file. It is read and written in *blocks*:
/// runs of cells in one row. `None` is a cell that is still empty.
pub trait Cells: Send {
    /// Why the storage, or the computation, failed.
    type Error: From<Error> + Send;

    /// Copies out the block that begins at this row and column.
    ///
    /// # Errors
    ///
    /// Any that should end the run.
    fn read(
        &mut self,
        row: usize,
        column: usize,
        block: &mut [Option<f64>],
    ) -> Result<(), Self::Error>;

    /// Stores the block that begins at this row and column.
    ///
    /// # Errors
    ///
    /// Any that should end the run.
    fn write(
        &mut self,
        row: usize,
        column: usize,
        block: &[Option<f64>],
    ) -> Result<(), Self::Error>;
}

/// Cells in memory.
pub(super) struct Buffer<'a> {
    values: &'a mut [f64],
    width: usize,
}

/// A NaN other than that of an unproven cell.
const EMPTY: u64 = f64::NAN.to_bits() ^ 1;

impl<'a> Buffer<'a> {
    pub(super) fn empty(values: &'a mut [f64], width: usize) -> Self {
        values.fill(f64::from_bits(EMPTY));
        Self { values, width }
    }

    fn from(&mut self, row: usize, column: usize) -> &mut [f64] {
        &mut self.values[row * self.width + column..]
    }
}

impl Cells for Buffer<'_> {
    type Error = Error;

    fn read(&mut self, row: usize, column: usize, block: &mut [Option<f64>]) -> Result<(), Error> {
        for (cell, value) in block.iter_mut().zip(self.from(row, column)) {
            *cell = Some(*value).filter(|value| value.to_bits() != EMPTY);
        }
        Ok(())
    }

    fn write(&mut self, row: usize, column: usize, block: &[Option<f64>]) -> Result<(), Error> {
        for (cell, value) in block.iter().zip(self.from(row, column)) {
            *value = cell.unwrap_or(f64::from_bits(EMPTY));
        }
        Ok(())
    }
}
