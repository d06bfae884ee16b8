//! Two graphs: their distance, their edit paths and their picture.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use embassi::{
    Comparison, EditPath, Error, Limits, Mapping, Operation, OptimalPaths, Problem, Verdict,
    VertexId,
};
use embassi_frontend::model::Model;
use embassi_frontend::svg::{self, Picture};
use embassi_frontend::{Explanation, Named};
use embassi_io::{Label, Record};
use pyo3::prelude::*;

use crate::costs::Costs;
use crate::errors::refused;
use crate::graph::Graph;
use crate::running::{Job, Running, without_panic};

/// Waking another thread takes longer than most pairs of so few vertices and edges in all.
const SMALL_PAIR: usize = 128;
/// A small pair gets this many steps on the caller's thread first.
const FIRST_STEPS: usize = 64;
/// A listing hands over what it has after this long.
const LISTING_TIME: Duration = Duration::from_millis(5);

/// The kept vertices, by their positions in the source and in the target.
type Positions = Vec<(usize, usize)>;
/// A lower bound, and the cost and mapping of a path unless the distance is beyond the threshold.
type Found = (f64, Option<(f64, Positions)>, bool);
/// The operation, the vertices that it touches in each graph, its edges' labels, and its cost.
type Edit = (&'static str, [Vec<usize>; 2], [Option<String>; 2], f64);

#[pyclass(frozen, module = "embassi._native")]
#[derive(Clone)]
pub struct Pair {
    graphs: [Graph; 2],
    model: Arc<Model>,
}

#[pymethods]
impl Pair {
    #[new]
    fn new(source: Graph, target: Graph, costs: &Costs) -> Self {
        let model = costs.model(source.has_parallel_edges || target.has_parallel_edges);
        Self {
            graphs: [source, target],
            model: Arc::clone(model),
        }
    }

    /// The last item tells whether the time limit stopped the search.
    fn compare(
        &self,
        py: Python<'_>,
        pins: Positions,
        threshold: Option<f64>,
        running: Running<'_>,
    ) -> PyResult<Found> {
        let (pair, job) = (self.clone(), running.job());
        let run = move |limits| {
            let comparison = pair.comparison(&pins, threshold).map_err(refused)?;
            comparison.limits(limits).run().map(found).map_err(refused)
        };
        let sizes = self.graphs.iter().map(|graph| &graph.bundled);
        let size: usize = (sizes.map(|graph| graph.vertex_count() + graph.edge_count())).sum();
        if size <= SMALL_PAIR && job.is_plain() {
            let limits = Limits::none().with_steps(FIRST_STEPS).with_parallel(false);
            if let settled @ (.., false) = py.detach(|| without_panic(|| run(limits)))? {
                return Ok(settled);
            }
        }
        running.resume(py, &job, move |job| run(job.watched_limits()))
    }

    fn optimal_paths(
        &self,
        py: Python<'_>,
        pins: Positions,
        threshold: Option<f64>,
        running: Running<'_>,
    ) -> PyResult<Listing> {
        let pair = self.clone();
        running.run(py, move |job| {
            let comparison = pair.comparison(&pins, threshold).map_err(refused)?;
            let paths = comparison.limits(job.limits()).optimal_paths();
            Ok(Listing {
                paths: Arc::new(Mutex::new(paths.map_err(refused)?)),
                job: job.clone(),
            })
        })
    }

    fn edits(&self, mapping: Positions) -> PyResult<Vec<Edit>> {
        let path = self.path(&mapping).map_err(refused)?;
        let [source, target] = self.graphs.each_ref().map(|graph| &*graph.bundled);
        let edits = self.model.edge().bundled.edits(source, target, &path);
        let edits = edits.map_err(refused)?.into_iter().map(|edit| {
            let (operation, ends) = spell(edit.operation);
            let ends = ends.map(|ends| ends.iter().map(|end| end.index()).collect());
            let labels = [edit.source_label, edit.target_label];
            let labels = labels.map(|label| label.map(ToString::to_string));
            (operation, ends, labels, edit.cost)
        });
        Ok(edits.collect())
    }

    /// Each graph comes with its name, the names of its vertices, and whether it is a molecule.
    fn draw(
        &self,
        py: Python<'_>,
        mapping: Positions,
        lower_bound: f64,
        captions: [(String, Vec<String>, bool); 2],
        running: Running<'_>,
    ) -> PyResult<String> {
        let pair = self.clone();
        running.run(py, move |_| {
            let [source, target] = [0, 1].map(|side| {
                let (graph, (name, vertices, is_molecule)) = (&pair.graphs[side], &captions[side]);
                let record = Record::new(graph.plain()).with_name(name);
                Named::new(record, (*graph.bundled).clone(), *is_molecule)
                    .with_vertex_names(vertices.iter().map(|id| Label::from(&**id)).collect())
            });
            let fits = svg::check_size(&source).and(svg::check_size(&target));
            let explanation = Explanation {
                source: &source,
                target: &target,
                costs: &pair.model,
                path: &fits.and_then(|()| pair.path(&mapping)).map_err(refused)?,
            };
            let mut picture = Picture::default();
            picture.add(&explanation, lower_bound);
            Ok(picture.finish())
        })
    }
}

impl Pair {
    fn comparison(
        &self,
        pins: &Positions,
        threshold: Option<f64>,
    ) -> Result<Comparison<f64>, Error> {
        let [source, target] = &self.graphs;
        let mut comparison = Comparison::new(&*source.bundled, &*target.bundled, &*self.model)?;
        for &(source, target) in pins {
            comparison = comparison.pin(VertexId::new(source), VertexId::new(target))?;
        }
        Ok(threshold
            .into_iter()
            .fold(comparison, Comparison::threshold))
    }

    fn path(&self, positions: &Positions) -> Result<EditPath<f64>, Error> {
        let [source, target] = self.graphs.each_ref().map(|graph| &*graph.bundled);
        let mut mapping = Mapping::new(source.vertex_count(), target.vertex_count());
        for &(from, to) in positions {
            if from >= source.vertex_count() || to >= target.vertex_count() {
                return Err(Error::InvalidMapping);
            }
            mapping.map(VertexId::new(from), VertexId::new(to));
        }
        Problem::new(source, target, &*self.model)?.edit_path(&mapping)
    }
}

/// The optimal paths that have not been asked for yet.
#[pyclass(frozen, module = "embassi._native")]
pub struct Listing {
    paths: Arc<Mutex<OptimalPaths<f64>>>,
    job: Job,
}

#[pymethods]
impl Listing {
    /// Up to `most` more. There are none once all have been given.
    fn take(&self, py: Python<'_>, most: usize, running: Running<'_>) -> PyResult<Vec<Found>> {
        let paths = Arc::clone(&self.paths);
        running.resume(py, &self.job, move |_| {
            let mut paths = paths.lock().unwrap_or_else(PoisonError::into_inner);
            let (start, mut taken) = (Instant::now(), Vec::new());
            for verdict in paths.by_ref().take(most) {
                taken.push(found(verdict));
                if start.elapsed() > LISTING_TIME {
                    break;
                }
            }
            Ok(taken)
        })
    }
}

fn found(verdict: Verdict<f64>) -> Found {
    let outline = |path: EditPath<f64>| {
        let pairs = path.mapping().iter();
        let positions = pairs.map(|pair| (pair.source.index(), pair.target.index()));
        Some((path.cost(), positions.collect()))
    };
    match verdict {
        Verdict::Exact(path) => (path.cost(), outline(path), false),
        Verdict::Beyond { lower_bound, .. } => (lower_bound, None, false),
        Verdict::Stopped {
            lower_bound, best, ..
        } => (lower_bound, outline(best), true),
    }
}

fn spell(operation: Operation) -> (&'static str, [Vec<VertexId>; 2]) {
    match operation {
        Operation::DeleteVertex { vertex } => ("delete_vertex", [vec![vertex], vec![]]),
        Operation::InsertVertex { vertex } => ("insert_vertex", [vec![], vec![vertex]]),
        Operation::RelabelVertex { source, target } => {
            ("relabel_vertex", [vec![source], vec![target]])
        }
        Operation::DeleteEdge { from, to } => ("delete_edge", [vec![from, to], vec![]]),
        Operation::InsertEdge { from, to } => ("insert_edge", [vec![], vec![from, to]]),
        Operation::RelabelEdge { source, target } => (
            "relabel_edge",
            [vec![source.0, source.1], vec![target.0, target.1]],
        ),
    }
}
