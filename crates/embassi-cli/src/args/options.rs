//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use embassi_frontend::Conventions;
use embassi_frontend::Named;
use embassi_frontend::model::Model;
use embassi_io::{Encoding, Format, NamedModel};

use crate::failure::Failure;
use crate::output::Form;

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// End standard error with a JSON object of times and counts
    #[arg(long, global = true)]
    pub stats: bool,
}

#[derive(Args)]
pub struct Within {
    /// The largest distance to report
    #[arg(short, long, value_name = "R", value_parser = not_negative, allow_negative_numbers = true)]
    pub radius: f64,
}

#[derive(Args, Default)]
pub struct Pricing {
    /// The cost model: a TOML file, or - for standard input [default: that of a saved index, or else 1 for every edit]
    #[arg(long, value_name = "FILE")]
    pub costs: Option<PathBuf>,
    /// A cost model by name, in place of --costs
    #[arg(long, value_name = "NAME", value_parser = model(), conflicts_with = "costs")]
    pub model: Option<NamedModel>,
}

#[derive(Args)]
pub struct Horizon {
    /// Compute only the distances up to T, which is often far quicker
    #[arg(long, value_name = "T", value_parser = not_negative, allow_negative_numbers = true)]
    pub threshold: Option<f64>,
    /// Beyond the threshold, give the myopic MCES distance; needs --model mces
    #[arg(long = "myopic", requires = "threshold")]
    pub is_myopic: bool,
}

impl Horizon {
    /// Refuses costs and graphs that have no myopic distance, if that is asked for.
    pub fn check<'a>(
        &self,
        costs: &Model,
        mut graphs: impl Iterator<Item = &'a Named>,
    ) -> Result<(), Failure> {
        if !self.is_myopic {
            return Ok(());
        }
        if costs.edge().model() != Some(NamedModel::Mces) {
            return Err(Failure::usage("--myopic needs --model mces"));
        }
        match graphs.find(|named| named.bundled().edge_count() < named.graph().edge_count()) {
            Some(Named { name, .. }) => Err(Failure::Input(format!(
                "{name}: --myopic takes no parallel edges"
            ))),
            None => Ok(()),
        }
    }
}

#[derive(Args)]
pub struct Indexing {
    #[command(flatten)]
    pub pricing: Pricing,
    /// The index; all give the same answers
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub backend: Backend,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    Auto,
    CoverTree,
    VpTree,
    Scan,
}

#[derive(Args)]
pub struct Searching {
    /// Stop each query or pair after this long, and print the best that was found
    #[arg(long, value_name = "SECONDS", value_parser = not_negative, allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// How to print the results [default: a table on a terminal, or else tsv]
    #[arg(long, value_name = "FORM")]
    pub output: Option<Form>,
}

#[derive(Args)]
pub struct With {
    /// More columns for each hit: position, smiles, or any column or data item of the file
    #[arg(long = "with", value_name = "COLUMNS", value_delimiter = ',')]
    pub columns: Vec<String>,
}

#[derive(Args)]
pub struct Showing {
    /// List the edits in words, with their costs
    #[arg(long)]
    pub explain: bool,
    /// Draw each pair side by side, with its edits marked
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub svg: Option<PathBuf>,
}

impl Showing {
    pub fn needs_paths(&self) -> bool {
        self.explain || self.svg.is_some()
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The format of the graph files [default: detected from their content]
    #[arg(long, value_name = "NAME", value_parser = format(), ignore_case = true)]
    pub format: Option<Format>,
    /// The encoding of text without a byte-order mark, such as windows-1252
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Pass over invalid records; the others keep their names and positions
    #[arg(long)]
    pub skip_invalid: bool,
    #[command(flatten)]
    pub conventions: Conventions,
    /// The column of a table that holds the SMILES: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    pub smiles_column: Option<String>,
    /// The column of a table, or the data item of an SDF, that holds the names
    #[arg(long, value_name = "COLUMN")]
    pub name_column: Option<String>,
    /// The column of a table, or the data item of an SDF, that holds class labels
    #[arg(long, value_name = "COLUMN")]
    pub class_column: Option<String>,
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse())
}

fn model() -> impl TypedValueParser<Value = NamedModel> {
    PossibleValuesParser::new(NamedModel::ALL.iter().map(|model| model.name()))
        .try_map(|name| name.parse())
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|&number: &f64| number >= 0.0);
    number
        .map(f64::abs)
        .ok_or("expected a number that is not negative, such as 3 or 0.5")
}

pub fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse()
        .map_err(|_| "expected a whole number, 1 or more")
}
