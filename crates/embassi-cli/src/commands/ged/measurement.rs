//! What a method found out about a pair.

use embassi::{EditPath, Error, LowerBound, Problem, Scratch, UpperBound};

#[derive(Clone)]
pub struct Measurement {
    pub lower_bound: f64,
    pub distance: Option<f64>,
    /// Each gets a row. There is more than one only under `--optimal-paths`.
    pub paths: Vec<EditPath<f64>>,
    pub cut: Option<Cut>,
}

/// Why it is less than was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    /// A limit came before the bounds met.
    Limit,
    /// A graph is too large for the verifier.
    Size,
    /// A limit came before the last optimal path.
    LimitOfListing,
    /// There are more optimal paths than are wanted.
    Cap,
}

impl Measurement {
    pub fn new(lower_bound: f64, path: Option<EditPath<f64>>) -> Self {
        Self {
            lower_bound,
            distance: path.as_ref().map(EditPath::cost),
            paths: path.into_iter().collect(),
            cut: None,
        }
    }

    pub fn bounded(
        problem: &Problem<f64>,
        lower: Option<&dyn LowerBound>,
        upper: Option<&dyn UpperBound>,
    ) -> Result<Self, Error> {
        let (pair, scratch) = (problem.pair(), &mut Scratch::default());
        let ticks = lower.map(|bound| bound.lower_bound(&pair, scratch));
        let mapping = upper.map(|bound| bound.mapping(&pair, scratch));
        let path = mapping
            .map(|mapping| problem.edit_path(&mapping))
            .transpose()?;
        Ok(Self::new(problem.cost(ticks.unwrap_or_default()), path))
    }

    /// A value beyond the threshold, which no path has.
    pub fn myopic(value: f64) -> Self {
        Self {
            distance: Some(value),
            ..Self::new(value, None)
        }
    }

    pub fn unless_proven(self, cut: Cut) -> Self {
        Self {
            cut: (self.distance > Some(self.lower_bound)).then_some(cut),
            ..self
        }
    }

    /// Forgets the paths, if even the lower bound is beyond the threshold.
    pub fn within(self, threshold: Option<f64>) -> Self {
        if threshold.is_some_and(|threshold| self.lower_bound > threshold) {
            return Self::new(self.lower_bound, None);
        }
        self
    }

    /// Narrows it to the myopic distance, which lies between its bound and its threshold.
    pub fn between(mut self, bound: f64, threshold: f64) -> Self {
        self.lower_bound = self.lower_bound.max(bound).min(threshold);
        if self.distance.is_none_or(|distance| distance > threshold) {
            (self.distance, self.paths) = (Some(threshold), Vec::new());
        }
        match self.cut {
            Some(cut @ (Cut::Limit | Cut::Size)) => self.unless_proven(cut),
            _ => self,
        }
    }

    /// The path of each row.
    pub fn rows(&self) -> impl Iterator<Item = Option<&EditPath<f64>>> {
        (0..self.paths.len().max(1)).map(|row| self.paths.get(row))
    }
}
