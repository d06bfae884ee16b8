//! Distance matrices, as arrays.

use std::sync::Arc;

use embassi::{EditCosts, GraphView, Matrix, Mces};
use embassi_io::Label;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::costs::Costs;
use crate::errors::{invalid, refused};
use crate::graph::Graph;
use crate::running::{Job, Running};

/// The cells in row order. With no costs they are myopic MCES distances.
#[pyfunction]
pub fn matrix<'py>(
    py: Python<'py>,
    rows: Vec<Graph>,
    columns: Option<Vec<Graph>>,
    costs: Option<Costs>,
    threshold: Option<f64>,
    running: Running<'_>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let cells = running.run(py, move |job| {
        let mut cells = allocate(rows.len(), columns.as_ref().unwrap_or(&rows).len())?;
        let mut graphs = rows.iter().chain(columns.iter().flatten());
        let has_parallel_edges = graphs.any(|graph| graph.has_parallel_edges);
        if let Some(costs) = costs {
            let (rows, columns) = both(&rows, columns.as_deref(), |own| Arc::clone(&own.bundled));
            let model = &**costs.model(has_parallel_edges);
            let matrix = shaped(&rows, columns.as_deref(), model);
            let matrix = threshold.into_iter().fold(matrix, Matrix::threshold);
            fill(matrix, &mut cells, job)?;
        } else if has_parallel_edges {
            return Err(invalid("the myopic distance takes no parallel edges"));
        } else {
            let (rows, columns) = both(&rows, columns.as_deref(), Graph::plain);
            let matrix = shaped(&rows, columns.as_deref(), Mces);
            let matrix = threshold.into_iter().fold(matrix, Matrix::myopic);
            fill(matrix, &mut cells, job)?;
        }
        Ok(cells)
    })?;
    Ok(cells.into_pyarray(py))
}

fn allocate(height: usize, width: usize) -> PyResult<Vec<f64>> {
    let (mut cells, count) = (Vec::new(), height.saturating_mul(width));
    cells.try_reserve_exact(count).map_err(|_| {
        PyMemoryError::new_err(format!(
            "no room for {height} by {width} distances; embassi.dask computes them in blocks"
        ))
    })?;
    cells.resize(count, f64::NAN);
    Ok(cells)
}

fn both<G>(
    rows: &[Graph],
    columns: Option<&[Graph]>,
    convert: fn(&Graph) -> G,
) -> (Vec<G>, Option<Vec<G>>) {
    let all = |graphs: &[Graph]| graphs.iter().map(convert).collect();
    (all(rows), columns.map(all))
}

fn shaped<'a, G, C>(rows: &'a [G], columns: Option<&'a [G]>, costs: C) -> Matrix<'a, G, C>
where
    G: GraphView<VertexLabel = Label, EdgeLabel: Sync> + Sync,
    C: EditCosts<Label, G::EdgeLabel> + Sync,
{
    match columns {
        Some(columns) => Matrix::between(rows, columns, costs),
        None => Matrix::new(rows, costs),
    }
}

fn fill<'a, G, C>(matrix: Matrix<'a, G, C>, cells: &mut [f64], job: &'a Job) -> PyResult<()>
where
    G: GraphView<VertexLabel = Label, EdgeLabel: Sync> + Sync,
    C: EditCosts<Label, G::EdgeLabel> + Sync,
{
    let observer = |done, total| job.report(done as f64, Some(total as f64));
    let matrix = matrix.limits(job.limits()).observer(observer);
    matrix.fill(cells).map(drop).map_err(refused)
}
