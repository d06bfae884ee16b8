//! Prints and draws the hits of each query.

use embassi::AStar;

use super::queries::{Found, Queries};
use crate::failure::{Failure, Result};
use crate::input::{Columns, Stored, graph_name};
use crate::output::{Explanation, Form, Row, Rows};
use crate::progress::Progress;
use crate::runner::{Finished, Searches};
use crate::stats::Stats;
use crate::svg::{self, Picture};
use crate::text;

pub struct Printer<'a> {
    queries: &'a Queries<'a>,
    progress: &'a Progress,
    rows: Rows,
    columns: Stored,
    explains: bool,
    drawing: Option<Drawing>,
}

/// How many hits there will be is not known beforehand, so a picture takes the first that fit.
#[derive(Default)]
struct Drawing {
    picture: Picture,
    drawn: usize,
    left_out: usize,
}

impl<'a> Printer<'a> {
    pub fn new(
        queries: &'a Queries<'a>,
        form: Form,
        columns: &Columns,
        explains: bool,
        draws: bool,
        progress: &'a Progress,
    ) -> Result<Self> {
        let (database, provenance) = (&queries.collection.database, &queries.collection.provenance);
        let stored = Stored::find(columns, database, provenance, queries.path)?;
        let query_names = (0..queries.count()).map(|index| queries.name(index));
        let graph_names = database.ids().map(|id| graph_name(database, id));
        let rows = Rows::new(form, query_names, graph_names)
            .explaining(explains)
            .with(
                &columns.names,
                database.ids().map(|id| stored.values(database, id)),
            );
        Ok(Self {
            queries,
            progress,
            rows,
            columns: stored,
            explains,
            drawing: draws.then(Drawing::default),
        })
    }

    pub fn take(&mut self, finished: &Finished<Found>, stats: &mut Stats) -> Result {
        let Finished {
            index,
            found,
            limit,
        } = finished;
        let query = self.queries.name(*index);
        stats.search += &found.stats;
        stats.rows += found.hits.len();
        if !found.hits.is_empty() {
            self.progress.printing(|| self.print(*index, found))?;
        }
        if let Some(extent) = &found.extent {
            let cause = match found.oversize {
                0 => format!("{limit} stopped query {query}"),
                count => format!(
                    "query {query} has only bounds against {}, since an exact distance takes at most {} vertices",
                    text::counted(count, "graph"),
                    AStar::MAX_VERTICES
                ),
            };
            self.progress
                .warn(format!("{cause}; its answer is {extent}"));
        }
        let pathless = found
            .hits
            .iter()
            .filter(|hit| self.queries.needs_paths && hit.path.is_none())
            .count();
        if pathless > 0 {
            let hits = text::counted(pathless, "hit");
            self.progress.warn(format!(
                "{limit}, or their size, left {hits} of query {query} without an edit path"
            ));
        }
        stats.unproven += usize::from(found.extent.is_some() || pathless > 0);
        Ok(())
    }

    fn print(&mut self, index: usize, found: &Found) -> Result {
        let (collection, query) = (self.queries.collection, self.queries.name(index));
        let database = &collection.database;
        for hit in &found.hits {
            let graph = hit
                .path
                .as_ref()
                .map(|_| collection.named(hit.id))
                .transpose();
            let graph = graph.map_err(|error| Failure::in_file(self.queries.path, error))?;
            let ends = self.queries.query(index).zip(graph.as_deref());
            let explanation =
                ends.zip(hit.path.as_ref())
                    .map(|((source, target), path)| Explanation {
                        source,
                        target,
                        costs: database.costs(),
                        path,
                    });
            if let Some((drawing, explanation)) = self.drawing.as_mut().zip(explanation) {
                drawing.add(&explanation, hit.lower_bound);
            }
            let written = self.rows.write(&Row {
                query: &query,
                graph: &graph_name(database, hit.id),
                distance: Some(hit.distance),
                lower_bound: hit.lower_bound,
                explanation: explanation.filter(|_| self.explains),
                values: &self.columns.values(database, hit.id),
            });
            svg::outlast_reader(written, self.drawing.is_some())?;
        }
        svg::outlast_reader(self.rows.flush(), self.drawing.is_some())
    }

    /// Ends the rows, and returns the picture if one is wanted.
    pub fn finish(mut self) -> Result<Option<String>> {
        svg::outlast_reader(self.rows.finish(), self.drawing.is_some())?;
        Ok(self.drawing.map(|drawing| {
            if drawing.left_out > 0 {
                let (hits, most) = (text::counted(drawing.left_out, "hit"), svg::MOST_PAIRS);
                self.progress.warn(format!("the picture lacks {hits}: it takes the first {most} that are small enough to draw"));
            }
            drawing.picture.finish()
        }))
    }
}

impl Drawing {
    fn add(&mut self, explanation: &Explanation<'_>, lower_bound: f64) {
        let fits = svg::check_size(explanation.source).and(svg::check_size(explanation.target));
        if self.drawn < svg::MOST_PAIRS && fits.is_ok() {
            self.picture.add(explanation, lower_bound);
            self.drawn += 1;
        } else {
            self.left_out += 1;
        }
    }
}
