//! Graphs into files.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use embassi::Replacement;
use embassi_io::{Format, Record, Writer};
use pyo3::prelude::*;

use crate::errors::{in_file, invalid};
use crate::graph::Graph;
use crate::running::Running;

/// Each graph comes with its name and its class. A failure leaves the old file whole.
#[pyfunction]
pub fn write(
    py: Python<'_>,
    graphs: Vec<(Graph, String, String)>,
    path: PathBuf,
    format: &str,
    running: Running<'_>,
) -> PyResult<()> {
    let format: Format = format.parse().map_err(invalid)?;
    running.run(py, move |job| {
        let blame = |error: io::Error| match error.kind() {
            ErrorKind::Unsupported | ErrorKind::InvalidData => invalid(error),
            _ => in_file(&path, &error),
        };
        let file = Replacement::begin(&path).map_err(blame)?;
        let mut writer = Writer::new(file, format).map_err(blame)?;
        for (position, (graph, name, class)) in (1..).zip(&graphs) {
            job.check()?;
            let record = Record::new(graph.plain()).with_position(position);
            (writer.write(&record.with_name(name).with_class(class))).map_err(blame)?;
        }
        writer.finish().and_then(Replacement::commit).map_err(blame)
    })
}
