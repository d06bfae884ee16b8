//! Which pairs `ged` compares.

use std::borrow::Cow;

use embassi::Limits;
use embassi_io::PairRow;

use super::measure::Measure;
use super::measurement::Measurement;
use crate::failure::{Failure, Result};
use crate::input::{Model, Named, model};
use crate::runner::Searches;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape<'a> {
    /// The i-th source with the i-th target.
    Paired,
    /// The same, named by the rows of a table.
    Listed(&'a [PairRow]),
    /// Each source with each target.
    Matrix,
    /// A matrix that equals its transpose, of which only the upper triangle is computed.
    Symmetric,
}

pub struct Pairs<'a> {
    pub sources: &'a [&'a Named],
    pub targets: &'a [&'a Named],
    pub shape: Shape<'a>,
    pub measure: &'a Measure,
    pub costs: &'a Model,
    /// What messages call the two inputs.
    pub inputs: String,
}

impl Pairs<'_> {
    /// The positions of a pair's source and target.
    pub fn ends(&self, index: usize) -> (usize, usize) {
        match self.shape {
            Shape::Paired | Shape::Listed(_) => (index, index),
            Shape::Matrix | Shape::Symmetric => {
                (index / self.targets.len(), index % self.targets.len())
            }
        }
    }

    /// What rows call the source, or on side 1 the target, at a position.
    pub fn name_at(&self, side: usize, position: usize) -> &str {
        match self.shape {
            Shape::Listed(rows) => &rows[position].names[side],
            _ => &[self.sources, self.targets][side][position].name,
        }
    }

    pub fn is_last_of_its_source(&self, index: usize) -> bool {
        index + 1 == self.count() || self.ends(index + 1).0 != self.ends(index).0
    }
}

impl Searches for Pairs<'_> {
    /// `None` below the diagonal of a symmetric matrix.
    type Found = Option<Measurement>;

    fn noun(&self) -> &'static str {
        "pairs"
    }

    fn count(&self) -> usize {
        match self.shape {
            Shape::Paired | Shape::Listed(_) => self.sources.len(),
            Shape::Matrix | Shape::Symmetric => self.sources.len() * self.targets.len(),
        }
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        let (source, target) = self.ends(index);
        format!(
            "{} against {}",
            self.name_at(0, source),
            self.name_at(1, target)
        )
        .into()
    }

    fn run(&self, index: usize, limits: Limits) -> Result<Self::Found> {
        let (source, target) = self.ends(index);
        if self.shape == Shape::Symmetric && target < source {
            return Ok(None);
        }
        let found = self.measure.apply(
            self.sources[source],
            self.targets[target],
            self.costs,
            limits,
        );
        found.map(Some).map_err(|error| {
            Failure::Input(format!(
                "{}: {}: {}",
                self.inputs,
                self.name(index),
                model::describe(&error)
            ))
        })
    }
}
