//! A graph that is ready to be compared.

use std::sync::Arc;

use embassi::{Bundle, Multigraph};
use embassi_frontend::model::{self, Bundled, Plain};
use embassi_io::Label;
use hashbrown::{HashMap, hash_map::Entry};
use pyo3::prelude::*;

use crate::errors::{invalid, refused};
use crate::label::{Text, strings};
use crate::pickle;

#[pyclass(frozen, eq, from_py_object, module = "embassi._native")]
#[derive(Clone, PartialEq)]
pub struct Graph {
    pub bundled: Arc<Bundled>,
    #[pyo3(get)]
    pub has_parallel_edges: bool,
}

impl Graph {
    pub fn of(graph: Plain, may_have_parallel_edges: bool) -> PyResult<Self> {
        if may_have_parallel_edges {
            return Ok(Multigraph::new(&graph)
                .map_err(refused)?
                .into_graph()
                .into());
        }
        Ok(graph.map_labels(|label| label, Bundle::from).into())
    }

    pub fn plain(&self) -> Plain {
        model::unbundle(&self.bundled)
    }
}

impl From<Bundled> for Graph {
    fn from(bundled: Bundled) -> Self {
        Self {
            has_parallel_edges: (bundled.edges().iter()).any(|edge| edge.label.labels().len() > 1),
            bundled: Arc::new(bundled),
        }
    }
}

#[pymethods]
impl Graph {
    /// Except in a multigraph, an edge that is listed again is the same edge.
    #[new]
    fn new(
        labels: Vec<Text>,
        edges: Vec<(usize, usize, Text)>,
        directed: bool,
        multigraph: bool,
    ) -> PyResult<Self> {
        let labels = labels.into_iter().map(|text| text.0);
        let edges = edges.into_iter().map(|(from, to, text)| (from, to, text.0));
        let edges = if multigraph {
            edges.collect()
        } else {
            without_repeats(edges, directed)?
        };
        let graph = if directed {
            Plain::directed_from(labels, edges)
        } else {
            Plain::undirected_from(labels, edges)
        };
        Self::of(graph.map_err(refused)?, multigraph)
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.bundled.is_directed()
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.bundled.vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        let edges = self.bundled.edges().iter();
        edges.map(|edge| edge.label.labels().len()).sum()
    }

    fn vertex_labels(&self) -> Vec<String> {
        strings(self.bundled.vertex_labels())
    }

    fn edges(&self) -> Vec<(usize, usize, String)> {
        let edges = self.bundled.edges().iter().flat_map(|edge| {
            (edge.label.labels().iter())
                .map(|label| (edge.from.index(), edge.to.index(), label.to_string()))
        });
        edges.collect()
    }

    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Self> {
        pickle::decode::<Bundled>(bytes).map(Self::from)
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        let bytes = pickle::encode(&*this.get().bundled)?;
        Ok((this.get_type().getattr("from_bytes")?, (bytes,)))
    }
}

fn without_repeats(
    edges: impl Iterator<Item = (usize, usize, Label)>,
    directed: bool,
) -> PyResult<Vec<(usize, usize, Label)>> {
    let (mut kept, mut places) = (Vec::new(), HashMap::new());
    for (from, to, label) in edges {
        let is_reversed = !directed && to < from;
        match places.entry(if is_reversed { (to, from) } else { (from, to) }) {
            Entry::Vacant(place) => {
                place.insert(kept.len());
                kept.push((from, to, label));
            }
            Entry::Occupied(place) if kept[*place.get()].2 == label => {}
            Entry::Occupied(place) => {
                let other = &kept[*place.get()].2;
                return Err(invalid(format!(
                    "edges labelled {other:?} and {label:?} join the vertices at positions {from} \
                     and {to}; multigraph=True keeps both"
                )));
            }
        }
    }
    Ok(kept)
}
