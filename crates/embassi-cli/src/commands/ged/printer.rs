//! Gathers the pairs of one source, and prints them nearest first.

use std::collections::HashMap;

use super::measure::{Measure, Measurement};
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
    columns: HashMap<usize, Vec<(f64, f64)>>,
    /// The measurements that are printed, if they are to be drawn too.
    printed: Option<Vec<(usize, Measurement)>>,
}

impl<'a> Printer<'a> {
    pub fn new(pairs: &'a Pairs<'a>, form: Form, args: &Ged, progress: &'a Progress) -> Self {
        let [sources, targets] =
            [pairs.sources, pairs.targets].map(|side| side.iter().map(|graph| &graph.name));
        Self {
            pairs,
            progress,
            rows: Rows::new(form, sources, targets).explaining(args.showing.explain),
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
        stats.rows += 1;
        if let Some(found) = found {
            stats.pairs += 1;
            stats.verified_pairs += u64::from(matches!(self.pairs.measure, Measure::Exact));
            let (lower, upper) = (found.lower_bound, found.distance.unwrap_or(f64::INFINITY));
            if found.was_stopped {
                stats.unproven += 1;
                let name = self.pairs.name(index);
                self.progress.warn(format!(
                    "{limit} stopped {name}; the distance is between {lower} and {upper}"
                ));
            }
            if self.pairs.shape == Shape::Symmetric && target > source {
                self.columns.entry(target).or_default().push((upper, lower));
            }
            self.pending.push((index, found));
        } else {
            let (upper, lower_bound) = self.columns[&source][target];
            let mirrored = Measurement {
                lower_bound,
                distance: Some(upper),
                path: None,
                was_stopped: false,
            };
            self.pending.push((index, mirrored));
        }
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
            for (index, found) in &printed {
                if let Some(explanation) = explain(self.pairs, *index, found) {
                    picture.add(&explanation, found.lower_bound);
                }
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
                self.rows.write(&Row {
                    query: &self.pairs.sources[source].name,
                    graph: &self.pairs.targets[target].name,
                    distance: found.distance,
                    lower_bound: found.lower_bound,
                    explanation: explain(self.pairs, *index, found),
                    values: &[],
                })?;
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

fn explain<'a>(pairs: &Pairs<'a>, index: usize, found: &'a Measurement) -> Option<Explanation<'a>> {
    let (source, target) = pairs.ends(index);
    Some(Explanation {
        source: pairs.sources[source],
        target: pairs.targets[target],
        costs: pairs.costs,
        path: found.path.as_ref()?,
    })
}
