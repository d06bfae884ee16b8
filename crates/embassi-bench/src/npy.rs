//! The square matrices that `embassi matrix` writes.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

const HEADER: usize = 128;

pub struct Square {
    cells: Vec<f64>,
    side: usize,
}

impl Square {
    pub fn read(path: &Path, side: usize) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let cells = bytes.get(HEADER..).unwrap_or_default().as_chunks().0.iter();
        let cells: Vec<_> = cells.map(|&cell| f64::from_le_bytes(cell)).collect();
        ensure!(cells.len() == side * side, "the matrix has another size");
        Ok(Self { cells, side })
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.side + column]
    }

    /// How many unordered pairs it has, each graph with itself among them.
    pub fn pairs(&self) -> usize {
        self.side * (self.side + 1) / 2
    }
}
