//! Copying the own cells to the rest. It changes no own cell, so it can be cut short and run again.

use alloc::vec;

use embassi_core::Limits;

use super::Cells;
use super::copies::Copies;

/// The side of a square that is transposed in memory. Its rows are long enough to read from a disk.
const TILE: usize = 1024;

/// Copies the upper triangle of a square matrix to the lower.
pub(super) fn mirror<S: Cells>(
    cells: &mut S,
    side: usize,
    limits: &Limits,
) -> Result<(), S::Error> {
    let most = TILE.min(side);
    let (mut tile, mut line) = (vec![None; most * most], vec![None; most]);
    for top in (0..side).step_by(TILE) {
        for left in (top..side)
            .step_by(TILE)
            .take_while(|_| !limits.is_cancelled())
        {
            let (height, width) = (TILE.min(side - top), TILE.min(side - left));
            for (row, block) in (top..top + height).zip(tile.chunks_mut(width)) {
                cells.read(row, left, block)?;
            }
            for across in 0..width {
                let line = &mut line[..height.min(left + across - top)];
                for (down, cell) in line.iter_mut().enumerate() {
                    *cell = tile[down * width + across];
                }
                cells.write(left + across, top, line)?;
            }
        }
    }
    Ok(())
}

/// Gives each copy the values of its original. Returns how many cells are unproven, unless the run
/// has been cancelled.
pub(super) fn to_copies<S: Cells>(
    cells: &mut S,
    rows: &Copies,
    columns: &Copies,
    limits: &Limits,
) -> Result<Option<u64>, S::Error> {
    let has_copies = columns.originals().len() < columns.len();
    let (mut line, mut unproven) = (vec![None; columns.len()], 0);
    for row in 0..rows.len() {
        if limits.is_cancelled() {
            return Ok(None);
        }
        cells.read(rows.original_of(row), 0, &mut line)?;
        if has_copies || rows.original_of(row) != row {
            for column in 0..line.len() {
                line[column] = line[columns.original_of(column)];
            }
            cells.write(row, 0, &line)?;
        }
        // Only a cancel flag that was set and cleared again leaves one empty.
        if line.contains(&None) {
            return Ok(None);
        }
        unproven += line.iter().flatten().filter(|value| value.is_nan()).count() as u64;
    }
    Ok(Some(unproven))
}
