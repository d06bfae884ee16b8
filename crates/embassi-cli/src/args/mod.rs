//! The grammar of the command line. Doc comments here are the text of `--help`.

#![allow(clippy::doc_markdown, reason = "help is plain text")]

mod examples;
mod method;
mod options;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
pub use embassi_frontend::Conventions;

pub use self::method::Method;
pub use self::options::{
    Backend, Horizon, Indexing, Pricing, Reading, Running, Searching, Showing, With, Within,
};
use crate::output::Form;

/// Exact similarity search under the graph edit distance
#[derive(Parser)]
#[command(name = "embassi", version, after_help = examples::EMBASSI, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find every graph within a radius of each query
    #[command(after_help = examples::RANGE)]
    Range(Range),
    /// Find the k nearest graphs to each query, and all that tie with the last
    #[command(after_help = examples::KNN)]
    Knn(Knn),
    /// Compute the distance from each graph of A to each graph of B
    #[command(after_help = examples::GED)]
    Ged(Ged),
    /// Write the whole matrix of distances from A to B, for NumPy or as a table
    #[command(after_help = examples::MATRIX)]
    Matrix(Matrix),
    /// Find every pair of graphs within a radius of each other
    #[command(after_help = examples::JOIN)]
    Join(Join),
    /// Save a database with its index, to be opened at once
    #[command(after_help = examples::INDEX)]
    Index(Index),
    /// Describe a graph file or a saved index
    #[command(after_help = examples::INFO)]
    Info(Info),
    /// Write graphs as gSpan text or GraphML
    #[command(after_help = examples::CONVERT)]
    Convert(Convert),
    /// Print a completion script for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    /// The paths that the command reads.
    pub fn inputs(&self) -> Vec<&Path> {
        let (graphs, pricing): (Vec<_>, _) = match self {
            Self::Range(Range { lookup, .. }) | Self::Knn(Knn { lookup, .. }) => (
                [&lookup.database]
                    .into_iter()
                    .chain(&lookup.queries)
                    .collect(),
                Some(&lookup.indexing.pricing),
            ),
            // One input given twice is read once.
            Self::Ged(Ged {
                a,
                b,
                pairs,
                pricing,
                ..
            }) => (
                a.iter()
                    .chain(b.iter().filter(|_| a != b))
                    .chain(pairs)
                    .collect(),
                Some(pricing),
            ),
            Self::Matrix(Matrix { a, b, pricing, .. }) => (
                [a].into_iter()
                    .chain(b.iter().filter(|&b| a != b))
                    .collect(),
                Some(pricing),
            ),
            Self::Join(Join {
                database, indexing, ..
            })
            | Self::Index(Index {
                database, indexing, ..
            }) => (database.iter().collect(), Some(&indexing.pricing)),
            Self::Info(Info { file, .. }) | Self::Convert(Convert { file, .. }) => {
                (file.iter().collect(), None)
            }
            Self::Completions { .. } => (Vec::new(), None),
        };
        let costs = pricing.and_then(|pricing| pricing.costs.as_ref());
        graphs
            .into_iter()
            .chain(costs)
            .map(PathBuf::as_path)
            .collect()
    }
}

/// What `range` and `knn` share.
#[derive(Args)]
pub struct Lookup {
    /// The graphs to search: a file, a folder, a saved index, or - for standard input
    pub database: PathBuf,
    /// The graphs to search for
    #[arg(required_unless_present = "smiles")]
    pub queries: Option<PathBuf>,
    /// A query typed in place of QUERIES, with an optional name after a space; may be repeated
    #[arg(long, value_name = "TEXT", conflicts_with = "queries")]
    pub smiles: Vec<String>,
    #[command(flatten)]
    pub with: With,
    #[command(flatten)]
    pub showing: Showing,
    #[command(flatten)]
    pub indexing: Indexing,
    #[command(flatten)]
    pub searching: Searching,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Range {
    #[command(flatten)]
    pub within: Within,
    #[command(flatten)]
    pub lookup: Lookup,
}

#[derive(Args)]
pub struct Knn {
    /// How many graphs to report for each query
    #[arg(short, value_parser = options::positive, allow_negative_numbers = true)]
    pub k: NonZeroUsize,
    #[command(flatten)]
    pub lookup: Lookup,
}

#[derive(Args)]
pub struct Ged {
    /// The graphs to edit: a file, a folder, a saved index, or - for standard input
    #[arg(required_unless_present_any = ["smiles", "pairs"])]
    pub a: Option<PathBuf>,
    /// The graphs that they become
    #[arg(required_unless_present_any = ["smiles", "pairs"])]
    pub b: Option<PathBuf>,
    /// A molecule typed in place of A; with no file, give two, for A and B
    #[arg(long, value_name = "TEXT", conflicts_with = "b")]
    pub smiles: Vec<String>,
    /// A table with two SMILES columns, in place of A and B; each row is a pair
    #[arg(long, value_name = "TABLE", conflicts_with_all = ["a", "smiles", "paired", "query", "graph", "format", "class_column"])]
    pub pairs: Option<PathBuf>,
    /// Compare the i-th graph of A with the i-th of B only
    #[arg(long)]
    pub paired: bool,
    /// Take only the graphs of A with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    pub query: Vec<String>,
    /// Take only the graphs of B with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    pub graph: Vec<String>,
    /// The exact distance, or a quicker bound
    #[arg(long, value_name = "NAME", default_value = "exact")]
    pub method: Method,
    /// How many partial mappings `--method beam` keeps
    #[arg(long, value_name = "N", value_parser = options::positive)]
    pub beam_width: Option<NonZeroUsize>,
    /// List every optimal edit path of a pair, up to N of them, each in a row
    #[arg(long, value_name = "N", value_parser = options::positive)]
    pub optimal_paths: Option<NonZeroUsize>,
    #[command(flatten)]
    pub horizon: Horizon,
    #[command(flatten)]
    pub showing: Showing,
    #[command(flatten)]
    pub pricing: Pricing,
    #[command(flatten)]
    pub searching: Searching,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Matrix {
    /// The graphs of the rows: a file, a folder, a saved index, or - for standard input
    pub a: PathBuf,
    /// The graphs of the columns [default: A]
    pub b: Option<PathBuf>,
    /// The file to write: a table if it ends in .csv or .tsv, and otherwise a .npy file
    #[arg(short, long, value_name = "FILE")]
    pub out: PathBuf,
    #[command(flatten)]
    pub horizon: Horizon,
    #[command(flatten)]
    pub pricing: Pricing,
    /// Stop each pair after this long, and store NaN
    #[arg(long, value_name = "SECONDS", value_parser = options::not_negative, allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Join {
    /// The graphs: files, folders, saved indexes, or - for standard input
    #[arg(required = true)]
    pub database: Vec<PathBuf>,
    #[command(flatten)]
    pub with: With,
    #[command(flatten)]
    pub within: Within,
    #[command(flatten)]
    pub indexing: Indexing,
    #[command(flatten)]
    pub searching: Searching,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Index {
    /// The graphs to index: files, folders, saved indexes, or - for standard input
    #[arg(required = true)]
    pub database: Vec<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    pub out: PathBuf,
    /// Add the graphs to the index that FILE already holds
    #[arg(long)]
    pub append: bool,
    #[command(flatten)]
    pub with: With,
    #[command(flatten)]
    pub indexing: Indexing,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Info {
    /// Graph files, folders, saved indexes, or - for standard input
    #[arg(required = true)]
    pub file: Vec<PathBuf>,
    /// How to print the result [default: a table on a terminal, or else tsv]
    #[arg(long, value_name = "FORM")]
    pub output: Option<Form>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Convert {
    /// Graph files, folders, saved indexes, or - for standard input
    #[arg(required = true)]
    pub file: Vec<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// The format to write [default: graphml for a .graphml file, or else gspan]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Writable>,
    #[command(flatten)]
    pub reading: Reading,
}

/// The formats that have a writer.
#[derive(Clone, Copy, ValueEnum)]
pub enum Writable {
    Gspan,
    Graphml,
}
