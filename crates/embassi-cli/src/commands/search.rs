//! `range`, `knn` and `join`.

use std::borrow::Cow;
use std::path::Path;

use embassi::{Answer, Error, GraphId, Hit, Limits, Outcome};
use embassi_io::Label;
use hashbrown::HashSet;

use crate::args::{Join, Knn, Lookup, Range, Searching};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{self, Database, Loader, Named, Source, graph_name};
use crate::output::{Form, Row, Rows};
use crate::progress::Progress;
use crate::runner::{Finished, Runner, Searches};
use crate::stats::Stats;

/// Queries against one database.
struct Queries<'a> {
    database: &'a Database,
    path: &'a Path,
    question: Question,
}

enum Question {
    Range(Vec<Named>, f64),
    Nearest(Vec<Named>, usize),
    /// Each of these stored graphs is a query.
    Join {
        ids: Vec<GraphId>,
        radius: f64,
        is_symmetric: bool,
    },
}

pub fn range(args: &Range, context: &mut Context) -> Result<Ending> {
    look_up(
        &args.lookup,
        |queries| Question::Range(queries, args.within.radius),
        context,
    )
}

pub fn knn(args: &Knn, context: &mut Context) -> Result<Ending> {
    look_up(
        &args.lookup,
        |queries| Question::Nearest(queries, args.k.get()),
        context,
    )
}

pub fn join(args: &Join, context: &mut Context) -> Result<Ending> {
    let source = Source::open(&args.database, context)?;
    let (database, _) = input::database(source, &args.reading, &args.indexing, context)?;
    let question = Question::Join {
        ids: database.ids().collect(),
        radius: args.within.radius,
        is_symmetric: database.has_symmetric_costs(),
    };
    Queries {
        database: &database,
        path: &args.database,
        question,
    }
    .answer(&args.searching, context)
}

fn look_up(
    args: &Lookup,
    ask: impl FnOnce(Vec<Named>) -> Question,
    context: &mut Context,
) -> Result<Ending> {
    let source = Source::open(&args.database, context)?;
    let query_source = args
        .queries
        .as_ref()
        .map(|path| Source::open(path, context))
        .transpose()?;
    let sources: Vec<_> = [&source].into_iter().chain(&query_source).collect();
    let loader = Loader::new(
        &args.reading,
        args.indexing.pricing.costs.as_deref(),
        &sources,
        context,
    )?;
    // The queries come first, so that a slip in one is found before a long load.
    let queries = match query_source {
        Some(source) => loader.graphs(source, context)?,
        None => loader.typed(&args.smiles, 1)?,
    };
    let (database, _) = loader.database(source, args.indexing.backend, context)?;
    loader.check_cost_labels(Some(&database), &queries, context);
    check_labels_meet(&database, &queries, context);
    Queries {
        database: &database,
        path: &args.database,
        question: ask(queries),
    }
    .answer(&args.searching, context)
}

/// Two files that spell their labels differently give distances that are right but useless.
fn check_labels_meet(database: &Database, queries: &[Named], context: &Context) {
    let stored: HashSet<&Label> = database.vertex_labels().iter().collect();
    let mut asked = queries
        .iter()
        .flat_map(|query| query.graph().vertex_labels());
    if let (Some(example), Some(other)) = (asked.clone().next(), database.vertex_labels().first())
        && !asked.any(|label| stored.contains(label))
    {
        context.progress.warn(format!(
            "the queries and the database have no vertex label in common: one has `{example}`, the other `{other}`"
        ));
    }
}

impl Queries<'_> {
    fn answer(&self, searching: &Searching, context: &mut Context) -> Result<Ending> {
        let (database, progress) = (self.database, &context.progress);
        let query_names = (0..self.count()).map(|index| self.name(index));
        let graph_names = database.ids().map(|id| graph_name(database, id));
        let mut rows = Rows::new(Form::or_default(searching.output), query_names, graph_names);
        let runner = Runner::new(searching.time_limit, progress);
        let ending = runner.run(self, &mut context.stats, |finished, stats| {
            self.print(&finished, &mut rows, stats, progress)
        })?;
        rows.finish()?;
        Ok(ending)
    }

    fn print(
        &self,
        finished: &Finished<<Self as Searches>::Found>,
        rows: &mut Rows,
        stats: &mut Stats,
        progress: &Progress,
    ) -> Result {
        let Finished {
            index,
            found,
            limit,
        } = finished;
        let (query, bounds) = (self.name(*index), bounds(found));
        stats.search += found.stats();
        stats.rows += bounds.len();
        if !bounds.is_empty() {
            progress.printing(|| {
                for (id, distance, lower_bound) in bounds {
                    rows.write(&Row {
                        query: &query,
                        graph: &graph_name(self.database, id),
                        distance: Some(distance),
                        lower_bound,
                        explanation: None,
                    })?;
                }
                rows.flush()
            })?;
        }
        if let Outcome::Stopped(stopped) = found {
            stats.unproven += 1;
            let extent = match stopped.complete_radius() {
                Some(radius) => format!("complete up to radius {radius}"),
                None => "not known to be complete even at radius 0".into(),
            };
            progress.warn(format!(
                "{limit} stopped query {query}; its answer is {extent}"
            ));
        }
        Ok(())
    }
}

/// Each graph that was found, with its distance and its lower bound.
fn bounds(outcome: &Outcome<Answer<Hit<f64>>, f64>) -> Vec<(GraphId, f64, f64)> {
    match outcome {
        Outcome::Complete(hits) => hits
            .iter()
            .map(|hit| (hit.id, hit.distance, hit.distance))
            .collect(),
        Outcome::Stopped(stopped) => stopped
            .best()
            .iter()
            .map(|best| (best.id, best.upper_bound, best.lower_bound))
            .collect(),
    }
}

impl Searches for Queries<'_> {
    type Found = Outcome<Answer<Hit<f64>>, f64>;

    fn noun(&self) -> &'static str {
        "queries"
    }

    fn count(&self) -> usize {
        match &self.question {
            Question::Range(queries, _) | Question::Nearest(queries, _) => queries.len(),
            Question::Join { ids, .. } => ids.len(),
        }
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        match &self.question {
            Question::Range(queries, _) | Question::Nearest(queries, _) => {
                Cow::from(&queries[index].name)
            }
            Question::Join { ids, .. } => graph_name(self.database, ids[index]),
        }
    }

    fn run(&self, index: usize, limits: Limits) -> Result<Self::Found> {
        let search = self.database.search().limits(limits);
        let outcome = match &self.question {
            Question::Range(queries, radius) => search.range(queries[index].graph(), *radius),
            Question::Nearest(queries, k) => search.nearest(queries[index].graph(), *k),
            Question::Join {
                ids,
                radius,
                is_symmetric,
            } => {
                let id = ids[index];
                let search = if *is_symmetric {
                    search.after(id)
                } else {
                    search.skip(id)
                };
                let graph = self.database.graph(id).ok_or(Error::DamagedIndex);
                graph.and_then(|graph| search.range(&graph, *radius))
            }
        };
        outcome.map_err(|error| {
            let cause = match error {
                Error::InGraph { graph, cause, .. } => format!(
                    " against {}: {cause}",
                    graph_name(self.database, GraphId::new(graph))
                ),
                other => format!(": {other}"),
            };
            Failure::in_file(self.path, format!("query {}{cause}", self.name(index)))
        })
    }
}
