//! Gathers the pairs of one source, and prints them nearest first.

use std::collections::HashMap;

use embassi::EditPath;
use embassi_frontend::text;

use super::measure::Measure;
use super::measurement::{Cut, Measurement};
use super::pairs::{Pairs, Shape};
use crate::args::Ged;
use crate::failure::Result;
use crate::output::{Explanation, Form, Row, Rows};
use crate::progress::Progress;
use crate::runner::{Finished, Searches};
use crate::stats::Stats;
use crate::svg::{self, Picture};

pub struct Printer<'a> {
    pairs: &'a Pairs<'a>,
    progress: &'a Progress,
    rows: Rows,
    /// The measurements of the current source, each with its pair's index.
    pending: Vec<(usize, Measurement)>,
    /// For each target of a symmetric matrix, its distance and lower bound from earlier sources.
    columns: HashMap<usize, Vec<(Option<f64>, f64)>>,
    /// The measurements that are printed, if they are to be drawn too.
    printed: Option<Vec<(usize, Measurement)>>,
}

impl<'a> Printer<'a> {
    pub fn new(pairs: &'a Pairs<'a>, form: Form, args: &Ged, progress: &'a Progress) -> Self {
        let names = |side, count| (0..count).map(move |position| pairs.name_at(side, position));
        let rows = Rows::new(
            form,
            names(0, pairs.sources.len()),
            names(1, pairs.targets.len()),
        );
        Self {
            pairs,
            progress,
            rows: match args.optimal_paths {
                Some(_) => rows.explaining(true).with_mappings(),
                None => rows.explaining(args.showing.explain),
            },
            pending: Vec::new(),
            columns: HashMap::new(),
            printed: args.showing.svg.is_some().then(Vec::new),
        }
    }

    pub fn take(&mut self, finished: Finished<Option<Measurement>>, stats: &mut Stats) -> Result {
        let Finished {
            index,
            found,
            limit,
        } = finished;
        let (source, target) = self.pairs.ends(index);
        let found = if let Some(found) = found {
            stats.pairs += 1;
            stats.verified_pairs += u64::from(matches!(self.pairs.measure, Measure::Exact(_)));
            if let Some(cut) = found.cut {
                stats.unproven += usize::from(cut != Cut::Cap);
                self.progress
                    .warn(describe(cut, &found, &self.pairs.name(index), limit));
            }
            if self.pairs.shape == Shape::Symmetric && target > source {
                let column = self.columns.entry(target).or_default();
                column.push((found.distance, found.lower_bound));
            }
            found
        } else {
            let (distance, lower_bound) = self.columns[&source][target];
            Measurement {
                distance,
                ..Measurement::new(lower_bound, None)
            }
        };
        stats.rows += found.rows().count();
        self.pending.push((index, found));
        if self.pairs.is_last_of_its_source(index) {
            self.columns.remove(&source);
            self.print()?;
        }
        Ok(())
    }

    /// Prints what an interruption left pending, and returns the picture if one is wanted.
    pub fn finish(mut self) -> Result<Option<String>> {
        self.print()?;
        let finished = self.rows.finish();
        svg::outlast_reader(finished, self.printed.is_some())?;
        Ok(self.printed.map(|printed| {
            let mut picture = Picture::default();
            let paths = printed.iter().flat_map(|(index, found)| {
                found
                    .paths
                    .iter()
                    .map(|path| (*index, path, found.lower_bound))
            });
            for (index, path, lower_bound) in paths.take(svg::MOST_PAIRS) {
                picture.add(&explain(self.pairs, index, path), lower_bound);
            }
            picture.finish()
        }))
    }

    fn print(&mut self) -> Result {
        let key = |found: &Measurement| found.distance.unwrap_or(found.lower_bound);
        // The sort is stable, so ties stay in the order of the targets.
        self.pending
            .sort_by(|(_, a), (_, b)| key(a).total_cmp(&key(b)));
        let written = self.progress.printing(|| {
            for (index, found) in &self.pending {
                let (source, target) = self.pairs.ends(*index);
                for path in found.rows() {
                    self.rows.write(&Row {
                        query: self.pairs.name_at(0, source),
                        graph: self.pairs.name_at(1, target),
                        distance: found.distance,
                        lower_bound: found.lower_bound,
                        explanation: path.map(|path| explain(self.pairs, *index, path)),
                        values: &[],
                    })?;
                }
            }
            self.rows.flush()
        });
        match &mut self.printed {
            Some(printed) => printed.append(&mut self.pending),
            None => self.pending.clear(),
        }
        svg::outlast_reader(written, self.printed.is_some())
    }
}

fn explain<'a>(pairs: &Pairs<'a>, index: usize, path: &'a EditPath<f64>) -> Explanation<'a> {
    let (source, target) = pairs.ends(index);
    Explanation {
        source: pairs.sources[source],
        target: pairs.targets[target],
        costs: pairs.costs,
        path,
    }
}

fn describe(cut: Cut, found: &Measurement, pair: &str, limit: &str) -> String {
    let (lower, upper) = (found.lower_bound, found.distance.unwrap_or(f64::INFINITY));
    let bounds = format!("the distance is between {lower} and {upper}");
    let paths = text::counted(found.paths.len(), "optimal path");
    match cut {
        Cut::Limit => format!("{limit} stopped {pair}; {bounds}"),
        Cut::Size => format!("{pair} is too large to verify; {bounds}"),
        Cut::LimitOfListing => format!("{limit} stopped {pair} after {paths}"),
        Cut::Cap => format!("{pair} has more than {paths}"),
    }
}
