//! The exact method, with the options that only it has.

use std::num::NonZeroUsize;

use embassi::{Comparison, Error, LabelledDegrees, Limits, LinD, Problem, Verdict};

use super::measurement::{Cut, Measurement};
use crate::input::{Model, Named};

#[derive(Clone, Copy)]
pub struct Exact {
    pub threshold: Option<f64>,
    pub is_myopic: bool,
    /// The cap of `--optimal-paths`.
    pub most_paths: Option<NonZeroUsize>,
}

impl Exact {
    pub fn apply(
        self,
        source: &Named,
        target: &Named,
        costs: &Model,
        limits: Limits,
    ) -> Result<Measurement, Error> {
        let Some(threshold) = self.threshold.filter(|_| self.is_myopic) else {
            return self.distance(source, target, costs, limits);
        };
        let bound = embassi::myopic_bound(source.graph(), target.graph())?;
        if bound > threshold {
            return Ok(Measurement::myopic(bound));
        }
        Ok(self
            .distance(source, target, costs, limits)?
            .between(bound, threshold))
    }

    fn distance(
        self,
        source: &Named,
        target: &Named,
        costs: &Model,
        limits: Limits,
    ) -> Result<Measurement, Error> {
        match self.search(source, target, costs, limits) {
            Err(Error::TooLarge { .. }) => {
                let problem = Problem::new(source.bundled(), target.bundled(), costs)?;
                let found =
                    Measurement::bounded(&problem, Some(&LabelledDegrees), Some(&LinD::default()))?;
                Ok(found.unless_proven(Cut::Size).within(self.threshold))
            }
            found => found,
        }
    }

    fn search(
        self,
        source: &Named,
        target: &Named,
        costs: &Model,
        limits: Limits,
    ) -> Result<Measurement, Error> {
        let mut comparison =
            Comparison::new(source.bundled(), target.bundled(), costs)?.limits(limits);
        if let Some(threshold) = self.threshold {
            comparison = comparison.threshold(threshold);
        }
        let mut others = self
            .most_paths
            .map(|_| comparison.optimal_paths())
            .transpose()?;
        let first = others.as_mut().and_then(Iterator::next);
        let mut found = match first.map_or_else(|| comparison.run(), Ok)? {
            Verdict::Exact(path) => Measurement::new(path.cost(), Some(path)),
            Verdict::Beyond { lower_bound, .. } => Measurement::new(lower_bound, None),
            Verdict::Stopped {
                lower_bound, best, ..
            } => Measurement::new(lower_bound, Some(best)).unless_proven(Cut::Limit),
        };
        for verdict in others.into_iter().flatten() {
            match verdict.exact() {
                None => found.cut = Some(Cut::LimitOfListing),
                Some(_) if Some(found.paths.len()) == self.most_paths.map(usize::from) => {
                    found.cut = Some(Cut::Cap);
                    break;
                }
                Some(path) => found.paths.push(path),
            }
        }
        Ok(found)
    }
}
