//! Batches of queries, on all threads.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use embassi::{Error, GraphId, Hit, Outcome};
use embassi_frontend::model;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::database::Engine;
use crate::errors::{invalid, refused};
use crate::graph::Graph;
use crate::running::Job;

/// The sources of a join whose answers are held at once, empty or not.
const JOIN_BATCH: usize = 1 << 16;

/// A query, how many of the nearest graphs it wants if not all, and within which radius.
#[derive(FromPyObject)]
pub struct Question(Graph, Option<usize>, f64);

/// The id, the stored name, and the lower and the upper bound of a graph.
type Row = (usize, Option<String>, f64, f64);

/// The rows; and if the query stopped, its complete radius and how many graphs were too large.
#[derive(IntoPyObject)]
pub struct Answer(Vec<Row>, Option<(Option<f64>, usize)>);

/// The targets of one source in a join.
#[derive(Clone, Copy)]
pub enum Others {
    All,
    AllButItself,
    Later,
}

pub fn search(engine: &Engine, questions: &[Question], job: &Job) -> PyResult<Vec<Answer>> {
    let (count, done) = (questions.len(), AtomicUsize::new(0));
    let ask = |(position, Question(query, k, radius)): (usize, &Question)| {
        job.check()?;
        engine.costs().admit(query.has_parallel_edges);
        let limits = if count == 1 {
            job.watched_limits()
        } else {
            job.limits()
        };
        let (search, query) = (engine.search().limits(limits), &*query.bundled);
        let search = search.bound_oversize();
        let outcome = match *k {
            None => search.range(query, *radius),
            Some(k) if radius.is_infinite() => search.nearest(query, k),
            Some(k) => search.nearest_within(query, k, *radius),
        };
        if count == 1 {
            return Ok(Answer::new(engine, &outcome.map_err(refused)?));
        }
        count_one(&done, count, job);
        let outcome = outcome.map_err(|error| blame("query", position, &error))?;
        Ok(Answer::new(engine, &outcome))
    };
    // One query may take far longer than the rest, so none waits in a run behind another.
    let questions = questions.par_iter().enumerate().with_max_len(1);
    questions.map(ask).collect()
}

pub fn join(
    [sources, targets]: [&Engine; 2],
    ids: Range<usize>,
    radius: f64,
    others: Others,
    job: &Job,
) -> PyResult<Vec<(usize, Option<String>, Answer)>> {
    let ids: Vec<_> = (ids.map(GraphId::new).filter(|&id| sources.contains(id))).collect();
    let done = AtomicUsize::new(0);
    let ask = |&id: &GraphId| {
        job.check()?;
        let search = targets.search().limits(job.limits()).bound_oversize();
        let search = match others {
            Others::All => search,
            Others::AllButItself => search.skip(id),
            Others::Later => search.after(id),
        };
        let source = sources.graph(id).ok_or(Error::DamagedIndex);
        let outcome = source.and_then(|source| search.range(&source, radius));
        let outcome = outcome.map_err(|error| blame("graph", id.index(), &error))?;
        count_one(&done, ids.len(), job);
        let answer = Answer::new(targets, &outcome);
        let is_wanted = !answer.0.is_empty() || answer.1.is_some();
        Ok(is_wanted.then(|| (id.index(), sources.name(id).map(Into::into), answer)))
    };
    let mut rows = Vec::new();
    for batch in ids.chunks(JOIN_BATCH) {
        let answers: PyResult<Vec<_>> = batch.par_iter().with_max_len(1).map(ask).collect();
        rows.extend(answers?.into_iter().flatten());
    }
    Ok(rows)
}

impl Answer {
    fn new(engine: &Engine, outcome: &Outcome<embassi::Answer<Hit<f64>>, f64>) -> Self {
        let row = |id: GraphId, lower_bound, upper_bound| {
            let name = engine.name(id).map(Into::into);
            (id.index(), name, lower_bound, upper_bound)
        };
        match outcome {
            Outcome::Complete(hits) => {
                let rows = hits
                    .iter()
                    .map(|hit| row(hit.id, hit.distance, hit.distance));
                Self(rows.collect(), None)
            }
            Outcome::Stopped(stopped) => {
                let best = stopped.best().iter();
                let rows = best.map(|best| row(best.id, best.lower_bound, best.upper_bound));
                let extent = (stopped.complete_radius(), stopped.oversize());
                Self(rows.collect(), Some(extent))
            }
        }
    }
}

fn count_one(done: &AtomicUsize, total: usize, job: &Job) {
    job.report((done.fetch_add(1, Relaxed) + 1) as f64, Some(total as f64));
}

fn blame(noun: &str, position: usize, error: &Error) -> PyErr {
    let cause = model::describe(error);
    invalid(format!("{noun} {position}, counted from 0: {cause}"))
}
