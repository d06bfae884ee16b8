//! Finding out what a database asks of its index, by being that index.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard};

use anyhow::{Result, ensure};
use embassi::{Database, MetricIndex, Neighbor, PointId, VectorMetric};
use embassi_io::ReadOptions;

use super::rivals::Vector;
use crate::data::{Data, Dataset};

#[derive(Default)]
pub struct Recording {
    pub metric: VectorMetric,
    /// The distinct vectors, shuffled so that no index gains from the order in which they are kept.
    pub points: Vec<Vector>,
    /// For each edit radius, the vector of each query and its radius under `metric`.
    pub lookups: Vec<Vec<(Vector, u32)>>,
}

pub fn record(data: &Data, set: Dataset, radii: &[u32]) -> Result<Recording> {
    let recorder = Recorder::default();
    let mut failure = Ok(());
    let records = ReadOptions::new().open(data.graphs(set))?;
    let graphs = records.map_while(|record| record.map_err(|error| failure = Err(error)).ok());
    let database = Database::builder()
        .index(recorder.clone())
        .build(graphs.map(embassi_io::Record::into_graph))?;
    failure?;

    let queries = embassi_io::read(data.queries(set))?;
    for &radius in radii {
        recorder.lock().lookups.push(Vec::new());
        for query in &queries {
            database.range(query.graph(), radius)?;
        }
    }
    let mut recording = mem::take(&mut *recorder.lock());
    ensure!(
        recording
            .lookups
            .iter()
            .all(|lookups| lookups.len() == queries.len()),
        "expected one lookup a query"
    );
    fastrand::Rng::with_seed(1).shuffle(&mut recording.points);
    Ok(recording)
}

/// An index that notes what it is given and finds nothing, so that no graph is verified.
#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<Recording>>);

impl Recorder {
    fn lock(&self) -> MutexGuard<'_, Recording> {
        self.0.lock().expect("no holder of the lock panics")
    }
}

impl MetricIndex<VectorMetric> for Recorder {
    fn build(&mut self, metric: VectorMetric, points: Vec<Vector>) {
        *self.lock() = Recording {
            metric,
            points,
            lookups: Vec::new(),
        };
    }

    fn insert(&mut self, point: Vector) -> PointId {
        let points = &mut self.lock().points;
        points.push(point);
        PointId::new(points.len() - 1)
    }

    fn remove(&mut self, _: PointId) -> bool {
        false
    }

    fn range_into(&self, query: &Vector, radius: u32, _: &mut Vec<Neighbor<u32>>) {
        if let Some(lookups) = self.lock().lookups.last_mut() {
            lookups.push((*query, radius));
        }
    }
}
