//! The costs that a cost file describes.

use std::borrow::Borrow;

use embassi_core::{Costs, LabelCosts, Table};

use crate::Label;
use crate::number::coordinates;

/// The cost model of a file that lists its costs.
pub type FileCosts = Costs<Table<Label>, Table<Label>>;

/// The cost model of any cost file.
pub type CostModel = Costs<SectionCosts>;

/// The costs of one section of a cost file: a table, and perhaps `euclidean`.
///
/// Under `euclidean`, relabelling costs NaN unless both labels are tuples of equally many numbers,
/// so a comparison refuses any other. It is serialised as its table if that is all it has.
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct SectionCosts(Kind);

#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged)
)]
enum Kind {
    Listed(Table<Label>),
    Euclidean { euclidean: f64, table: Table<Label> },
}

impl SectionCosts {
    /// Relabelling costs `factor` times the labels' Euclidean distance, for pairs that `table` does
    /// not list.
    pub fn euclidean(factor: f64, table: Table<Label>) -> Self {
        Self(Kind::Euclidean {
            euclidean: factor,
            table,
        })
    }

    /// Whether labels are read as numbers.
    pub fn is_euclidean(&self) -> bool {
        matches!(self.0, Kind::Euclidean { .. })
    }

    /// The same section with other entries.
    #[doc(hidden)]
    #[must_use]
    pub fn map_table(self, change: impl FnOnce(Table<Label>) -> Table<Label>) -> Self {
        match self.0 {
            Kind::Listed(table) => change(table).into(),
            Kind::Euclidean { euclidean, table } => Self::euclidean(euclidean, change(table)),
        }
    }

    /// The costs that are listed.
    pub fn table(&self) -> &Table<Label> {
        let (Kind::Listed(table) | Kind::Euclidean { table, .. }) = &self.0;
        table
    }
}

impl From<Table<Label>> for SectionCosts {
    fn from(table: Table<Label>) -> Self {
        Self(Kind::Listed(table))
    }
}

impl Borrow<Table<Label>> for SectionCosts {
    fn borrow(&self) -> &Table<Label> {
        self.table()
    }
}

impl LabelCosts<Label> for SectionCosts {
    type Cost = f64;

    fn insert(&self, label: &Label) -> f64 {
        self.table().insert(label)
    }

    fn delete(&self, label: &Label) -> f64 {
        self.table().delete(label)
    }

    fn relabel(&self, from: &Label, to: &Label) -> f64 {
        match &self.0 {
            Kind::Listed(table) => table.relabel(from, to),
            Kind::Euclidean { euclidean, table } => (table.listed_relabel(from, to))
                .or_else(|| scaled_distance(*euclidean, from, to))
                .unwrap_or(f64::NAN),
        }
    }

    fn is_uniform(&self) -> bool {
        !self.is_euclidean() && self.table().is_uniform()
    }
}

fn scaled_distance(factor: f64, from: &str, to: &str) -> Option<f64> {
    let (mut from, mut to) = (coordinates(from), coordinates(to));
    let (mut squares, mut largest) = (0.0, 0.0_f64);
    loop {
        let (one, other) = match (from.next(), to.next()) {
            (None, None) => break,
            (one, other) => (one??, other??),
        };
        squares += (one - other) * (one - other);
        if one.to_bits() != other.to_bits() {
            largest = largest.max(one.abs()).max(other.abs());
        }
    }
    // The labels are decimals, so 0.3 and 0.1 are 0.2 apart, whatever their floats lose.
    let cost = factor * f64::sqrt(squares);
    let decimal = (cost * 1e9).round() / 1e9;
    let is_decimal = (decimal - cost).abs() <= 4.0 * f64::EPSILON * factor * largest;
    Some(if is_decimal { decimal } else { cost })
}
