//! A database that Python's threads share: building, opening, changing and saving it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use embassi::{Bundle, GraphId};
use embassi_frontend::stored_name;
use embassi_io::{CostModel, Label};
use hashbrown::HashSet;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::costs::Costs;
use crate::errors::{in_index, refused};
use crate::graph::Graph;
use crate::label::strings;
use crate::pools::Pool;
use crate::queries::{self, Answer, Others, Question};
use crate::reading::{BATCH, Files, Reading, Summary};
use crate::running::{POLL, Running, without_panic};
use crate::saved::{PICKLE, Saved};
use crate::tariff::Tariff;

pub type Engine = embassi::Database<Label, Bundle<Label>, Tariff>;

/// A query holds a reference to the engine while it runs, and a change waits until none is left.
#[pyclass(frozen, module = "embassi._native")]
pub struct Database(Mutex<Arc<Engine>>);

/// A SMILES is parsed only when its turn comes, since it takes far less room than its graph.
enum Item {
    Smiles(String),
    Graph(Graph),
}

// A derived conversion would hide why a string was refused.
impl<'py> FromPyObject<'_, 'py> for Item {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match value.cast::<Graph>() {
            Ok(graph) => Ok(Self::Graph(graph.get().clone())),
            Err(_) => value.extract().map(Self::Smiles),
        }
    }
}

#[pymethods]
impl Database {
    /// A name that is `None` is that of the SMILES, if it has one.
    #[staticmethod]
    fn build(
        py: Python<'_>,
        items: Vec<(Item, Option<String>)>,
        reading: Reading,
        costs: Costs,
        running: Running<'_>,
    ) -> PyResult<Self> {
        running.run(py, move |job| {
            let prepare = |(position, (item, name)): (usize, &(Item, Option<String>))| {
                let (graph, own) = match item {
                    Item::Smiles(text) => reading.parse_at(position, text)?,
                    Item::Graph(graph) => (graph.clone(), None),
                };
                Ok((name.clone().or(own).unwrap_or_default(), graph))
            };
            let graphs = (0..items.len()).step_by(BATCH).flat_map(|start| {
                let end = items.len().min(start + BATCH);
                job.report(end as f64, Some(items.len() as f64));
                let batch = (start..end).into_par_iter().zip(&items[start..end]);
                job.check()
                    .map_or_else(|stop| vec![Err(stop)], |()| batch.map(prepare).collect())
            });
            Self::index(graphs, costs)
        })
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        names_by_file: bool,
        reading: Reading,
        costs: Costs,
        running: Running<'_>,
    ) -> PyResult<(Self, Summary)> {
        let options = (reading.options.threads(running.threads))
            .numeric_vertex_labels(costs.sections().vertex().is_euclidean())
            .numeric_edge_labels(costs.sections().edge().is_euclidean());
        running.run(py, move |job| {
            let mut files = Files::new(options, paths, job);
            files.names_by_file |= names_by_file;
            let entries = std::iter::from_fn(|| files.next().transpose());
            let graphs = entries.enumerate().map(|(id, entry)| {
                let entry = entry?;
                let name = stored_name(&entry.record, GraphId::new(id));
                let graph = Graph::of(entry.record.into_graph(), entry.may_have_parallel_edges)?;
                Ok((name, graph))
            });
            Ok((Self::index(graphs, costs)?, files.summary))
        })
    }

    #[staticmethod]
    fn open(
        py: Python<'_>,
        source: Saved,
        costs: Option<Costs>,
        running: Running<'_>,
    ) -> PyResult<Self> {
        running.run(py, move |_| {
            let engine = source.index().and_then(|index| {
                let costs = costs.map_or_else(|| index.costs().map(CostModel::into), Ok)?;
                (embassi::Database::builder().costs(Tariff::new(costs))).load(index)
            });
            Ok(Self::new(engine.map_err(|error| source.blame(error))?))
        })
    }

    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        with_costs: bool,
        running: Running<'_>,
    ) -> PyResult<()> {
        let (engine, pool) = (self.engine(py), Pool::take(py, running.threads)?);
        // Ctrl-C waits for this, so that the caller knows which file is there.
        let saved = py.detach(|| {
            (pool.threads).install(|| {
                if with_costs {
                    engine.save(&path)
                } else {
                    engine.save_without_costs(&path)
                }
            })
        });
        pool.give_back(py);
        saved.map_err(|error| in_index(&path, error))
    }

    fn to_bytes(&self, py: Python<'_>, running: Running<'_>) -> PyResult<Vec<u8>> {
        let engine = self.engine(py);
        running.run(py, move |_| {
            (engine.to_bytes()).map_err(|error| in_index(Path::new(PICKLE), error))
        })
    }

    fn costs(&self, py: Python<'_>) -> Costs {
        self.engine(py).costs().costs()
    }

    /// The new costs must agree with the old ones wherever those had an entry.
    fn extend_costs(&self, py: Python<'_>, costs: Costs) {
        self.engine(py).costs().replace(costs);
    }

    fn metadata(&self, py: Python<'_>) -> Vec<u8> {
        self.engine(py).metadata().into()
    }

    fn set_metadata(&self, py: Python<'_>, bytes: Vec<u8>, running: Running<'_>) -> PyResult<()> {
        self.change(py, &running, |engine| engine.set_metadata(&*bytes))
    }

    fn labels(&self, py: Python<'_>) -> [Vec<String>; 2] {
        labels(&self.engine(py))
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.engine(py).len()
    }

    fn next_id(&self, py: Python<'_>) -> usize {
        self.engine(py).next_id().index()
    }

    fn ids(&self, py: Python<'_>) -> Vec<usize> {
        self.engine(py).ids().map(GraphId::index).collect()
    }

    fn contains(&self, py: Python<'_>, id: usize) -> bool {
        self.engine(py).contains(GraphId::new(id))
    }

    /// A graph and its stored name.
    fn get(&self, py: Python<'_>, id: usize) -> Option<(Graph, Option<String>)> {
        let (engine, id) = (self.engine(py), GraphId::new(id));
        Some((engine.graph(id)?.into(), engine.name(id).map(Into::into)))
    }

    fn insert(
        &self,
        py: Python<'_>,
        graph: Graph,
        name: &str,
        running: Running<'_>,
    ) -> PyResult<usize> {
        let id = self.change(py, &running, |engine| {
            engine.costs().admit(graph.has_parallel_edges);
            engine.insert_named(name, &graph.bundled)
        })?;
        id.map(GraphId::index).map_err(refused)
    }

    fn remove(&self, py: Python<'_>, id: usize, running: Running<'_>) -> PyResult<bool> {
        self.change(py, &running, |engine| engine.remove(GraphId::new(id)))
    }

    fn search(
        &self,
        py: Python<'_>,
        questions: Vec<Question>,
        running: Running<'_>,
    ) -> PyResult<Vec<Answer>> {
        let engine = self.engine(py);
        running.run(py, move |job| queries::search(&engine, &questions, job))
    }

    /// Asks for the graphs within `radius` of those that `sources` has under a range of
    /// ids. A source with a complete and empty answer is left out.
    fn join(
        &self,
        py: Python<'_>,
        sources: &Self,
        ids: (usize, usize),
        radius: f64,
        is_symmetric: bool,
        running: Running<'_>,
    ) -> PyResult<Vec<(usize, Option<String>, Answer)>> {
        let (sources, targets) = (sources.engine(py), self.engine(py));
        let others = match (Arc::ptr_eq(&sources, &targets), is_symmetric) {
            (false, _) => Others::All,
            (true, false) => Others::AllButItself,
            (true, true) => Others::Later,
        };
        running.run(py, move |job| {
            targets.costs().admit(has_parallel_edges(&sources));
            queries::join([&sources, &targets], ids.0..ids.1, radius, others, job)
        })
    }
}

impl Database {
    fn new(engine: Engine) -> Self {
        engine.costs().admit(has_parallel_edges(&engine));
        Self(Mutex::new(Arc::new(engine)))
    }

    /// The first fault among the graphs ends the build.
    fn index(
        graphs: impl Iterator<Item = PyResult<(String, Graph)>>,
        costs: Costs,
    ) -> PyResult<Self> {
        let (tariff, mut fault) = (Tariff::new(costs), None);
        let builder = embassi::Database::builder().costs(tariff.clone());
        let graphs = graphs.map_while(|graph| graph.map_err(|error| fault = Some(error)).ok());
        let engine = builder.build_named(graphs.map(|(name, graph)| {
            tariff.admit(graph.has_parallel_edges);
            (name, graph.bundled)
        }));
        fault.map_or_else(|| engine.map(Self::new).map_err(refused), Err)
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Engine>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn engine(&self, py: Python<'_>) -> Arc<Engine> {
        match self.0.try_lock() {
            Ok(engine) => Arc::clone(&engine),
            Err(_) => py.detach(|| Arc::clone(&self.lock())),
        }
    }

    /// Ctrl-C ends the wait for running queries, but never a change that has begun.
    fn change<T: Send>(
        &self,
        py: Python<'_>,
        running: &Running<'_>,
        change: impl Fn(&mut Engine) -> T + Sync,
    ) -> PyResult<T> {
        let pool = Pool::take(py, running.threads)?;
        let attempt = || {
            let (mut shared, start) = (self.lock(), Instant::now());
            while Arc::get_mut(&mut shared).is_none() && start.elapsed() < POLL {
                thread::sleep(Duration::from_micros(200));
            }
            let engine = Arc::get_mut(&mut shared)?;
            Some(without_panic(|| {
                Ok(pool.threads.install(|| change(engine)))
            }))
        };
        loop {
            if let Some(result) = py.detach(attempt) {
                pool.give_back(py);
                return result;
            }
            py.check_signals()?;
        }
    }
}

pub fn labels(engine: &Engine) -> [Vec<String>; 2] {
    let (bundles, mut seen) = (engine.edge_labels().iter(), HashSet::new());
    let edge_labels = (bundles.flat_map(Bundle::labels)).filter(|&label| seen.insert(label));
    [strings(engine.vertex_labels()), strings(edge_labels)]
}

fn has_parallel_edges(engine: &Engine) -> bool {
    (engine.edge_labels().iter()).any(|bundle| bundle.labels().len() > 1)
}
