//! The searches of `range`, `knn` and `join`.

use std::borrow::Cow;
use std::path::Path;
use std::time::Instant;

use embassi::{Comparison, EditPath, Error, GraphId, Limits, Outcome, Verdict};

use crate::failure::{Failure, Result};
use crate::input::{Collection, Named, graph_name, model};
use crate::runner::{Searches, seconds};

/// Two sums of the same costs may differ by this fraction, in their last bits.
const ROUNDING: f64 = 1e-12;

/// Queries against one database.
pub struct Queries<'a> {
    pub collection: &'a Collection,
    pub path: &'a Path,
    pub question: Question,
    pub needs_paths: bool,
    /// The seconds for the edit paths of one query's hits.
    pub time_limit: Option<f64>,
}

pub enum Question {
    Range(Vec<Named>, f64),
    Nearest(Vec<Named>, usize),
    /// Each of these stored graphs is a query.
    Join {
        ids: Vec<GraphId>,
        radius: f64,
        is_symmetric: bool,
    },
}

/// The answer to one query.
pub struct Found {
    pub hits: Vec<Hit>,
    pub stats: embassi::Stats,
    /// If a limit stopped the search, how far the answer is complete, in words.
    pub extent: Option<String>,
    /// The graphs that were too large to compare with the query exactly.
    pub oversize: usize,
}

pub struct Hit {
    pub id: GraphId,
    pub distance: f64,
    pub lower_bound: f64,
    /// An edit path that costs `distance`, if one was wanted and found in time.
    pub path: Option<EditPath<f64>>,
}

impl Queries<'_> {
    /// The query, unless it is a stored graph.
    pub fn query(&self, index: usize) -> Option<&Named> {
        match &self.question {
            Question::Range(queries, _) | Question::Nearest(queries, _) => Some(&queries[index]),
            Question::Join { .. } => None,
        }
    }

    fn search(&self, index: usize, limits: Limits) -> std::result::Result<Found, Error> {
        let database = &self.collection.database;
        let search = database.search().limits(limits).bound_oversize();
        let outcome = match &self.question {
            Question::Range(queries, radius) => search.range(queries[index].bundled(), *radius),
            Question::Nearest(queries, k) => search.nearest(queries[index].bundled(), *k),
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
                search.range(&database.graph(id).ok_or(Error::DamagedIndex)?, *radius)
            }
        }?;
        let hit = |id, distance, lower_bound| Hit {
            id,
            distance,
            lower_bound,
            path: None,
        };
        let (hits, extent, oversize) = match &outcome {
            Outcome::Complete(hits) => (
                hits.iter()
                    .map(|exact| hit(exact.id, exact.distance, exact.distance))
                    .collect(),
                None,
                0,
            ),
            Outcome::Stopped(stopped) => {
                let best = stopped.best().iter();
                let extent = match stopped.complete_radius() {
                    Some(radius) => format!("complete up to radius {radius}"),
                    None => "not known to be complete even at radius 0".into(),
                };
                (
                    best.map(|best| hit(best.id, best.upper_bound, best.lower_bound))
                        .collect(),
                    Some(extent),
                    stopped.oversize(),
                )
            }
        };
        let stats = outcome.stats().clone();
        Ok(Found {
            hits,
            stats,
            extent,
            oversize,
        })
    }

    /// A search keeps no mappings, so each hit is compared again, with its distance known.
    fn find_paths(
        &self,
        query: &Named,
        hits: &mut [Hit],
        mut limits: Limits,
    ) -> std::result::Result<(), Error> {
        let allowance = self.time_limit.map(seconds);
        if let Some(deadline) =
            allowance.and_then(|allowance| Instant::now().checked_add(allowance))
        {
            limits = limits.with_deadline(deadline);
        }
        for hit in hits {
            let (graph, most) = (
                self.collection.named(hit.id)?,
                hit.distance * (1.0 + ROUNDING),
            );
            let comparison = Comparison::new(
                query.bundled(),
                graph.bundled(),
                self.collection.database.costs(),
            )?;
            let verdict = match comparison.threshold(most).limits(limits.clone()).run() {
                Err(Error::TooLarge { .. }) => continue,
                verdict => verdict?,
            };
            if let Verdict::Exact(path) | Verdict::Stopped { best: path, .. } = verdict
                && path.cost() <= most
            {
                if path.cost() < hit.distance * (1.0 - ROUNDING) {
                    hit.distance = path.cost();
                }
                hit.path = Some(path);
            }
        }
        Ok(())
    }
}

impl Searches for Queries<'_> {
    type Found = Found;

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
            Question::Join { ids, .. } => graph_name(&self.collection.database, ids[index]),
        }
    }

    fn run(&self, index: usize, limits: Limits) -> Result<Found> {
        let explained = self
            .query(index)
            .filter(|_| self.needs_paths)
            .map(|query| (query, limits.clone()));
        let found = self.search(index, limits).and_then(|mut found| {
            if let Some((query, limits)) = explained {
                self.find_paths(query, &mut found.hits, limits)?;
                // An unproven hit may have come closer.
                found
                    .hits
                    .sort_by(|one, other| one.distance.total_cmp(&other.distance));
            }
            Ok(found)
        });
        found.map_err(|error| {
            let cause = match &error {
                Error::InGraph { graph, cause, .. } => {
                    let name = graph_name(&self.collection.database, GraphId::new(*graph));
                    format!(" against {name}: {}", model::describe(cause))
                }
                other => format!(": {}", model::describe(other)),
            };
            Failure::in_file(self.path, format!("query {}{cause}", self.name(index)))
        })
    }
}
