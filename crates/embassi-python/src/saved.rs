//! A saved index, in a file or in a pickle.

use std::path::{Path, PathBuf};

use embassi::{FileError, SavedIndex};
use embassi_frontend::model;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::database::labels;
use crate::errors::in_index;
use crate::running::Running;
use crate::tariff::Tariff;

/// What errors call an index that is no file.
pub const PICKLE: &str = "the pickle";

#[derive(FromPyObject)]
pub enum Saved {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

impl Saved {
    pub fn index(&self) -> Result<SavedIndex, FileError> {
        match self {
            Self::Bytes(bytes) => SavedIndex::from_bytes(bytes),
            Self::Path(path) => SavedIndex::open(path),
        }
    }

    pub fn blame(&self, error: FileError) -> PyErr {
        match self {
            Self::Bytes(_) => in_index(Path::new(PICKLE), error),
            Self::Path(path) => in_index(path, error),
        }
    }
}

/// The labels and the metadata of a saved index, which cost functions need before it is opened.
#[pyfunction]
pub fn saved_labels(
    py: Python<'_>,
    source: Saved,
    running: Running<'_>,
) -> PyResult<([Vec<String>; 2], Vec<u8>)> {
    running.run(py, move |_| {
        let engine = source.index().and_then(|index| {
            let costs = index.costs().unwrap_or_else(|_| model::unit_costs());
            let builder = embassi::Database::builder().without_sketch();
            builder.costs(Tariff::new(costs.into())).load(index)
        });
        let engine = engine.map_err(|error| source.blame(error))?;
        Ok((labels(&engine), engine.metadata().into()))
    })
}
