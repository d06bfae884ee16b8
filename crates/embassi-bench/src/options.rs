//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// Range search against the peer at radius 1 to 7, which --plot draws
    Range,
    /// Range search against the peer: the other sets
    Sweep,
    /// Two threads against one
    Threads,
    /// Exact distances at unit costs, against the peer
    Pairs,
    /// Exact distances at chemical costs
    Chem,
    /// The five nearest neighbours
    Nearest,
    /// Molecules that are not in the database, against two million that are
    Novel,
    /// Highly symmetric graphs
    Symmetric,
    /// Rings, lipids, proteins, large molecules and dense graphs, under time limits
    Families,
    /// Graphs of 1,000 vertices: near pairs, and how well time limits are kept
    Large,
    /// A clustered element table against uniform costs
    Costs,
    /// MCES of biomolecules, against myopic-mces and RASCAL if --python has them
    Mces,
    /// The whole matrices of the graph-learning sets
    Matrices,
    /// Building, opening and searching two million molecules
    Scale,
    // These come last because they load data into this process, and a child's peak memory is
    // never reported as less than its parent's.
    /// The Python package against its peer and the command line, and Dask; it needs --python
    Python,
    /// The index backends against each other and against acap and vpsearch
    Indexes,
}

/// The peer's lower bounds, spelled as it spells them.
#[derive(Clone, Copy, Debug, ValueEnum)]
#[value(rename_all = "verbatim")]
pub enum Bound {
    BMao,
    LSa,
}

/// Measures EmbAssi, checks its answers, and prints Markdown tables.
#[derive(Debug, Parser)]
#[expect(clippy::doc_markdown, reason = "this is help text")]
pub struct Options {
    /// The data folder, as the manual describes it
    pub data: PathBuf,

    /// The suites to run [default: all]
    #[arg(long, value_delimiter = ',')]
    suite: Vec<Suite>,

    /// Run only the workloads whose name, in the first column, contains one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXT")]
    pub only: Vec<String>,

    /// Leave out the workloads whose name contains one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXT")]
    pub skip: Vec<String>,

    /// The most times that a short workload is run
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    pub rounds: u8,

    /// The embassi binary [default: the one beside this program]
    #[arg(long, value_name = "FILE")]
    pub embassi: Option<PathBuf>,

    /// An earlier embassi binary. It repeats every call, and a last table compares the two
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,

    /// Keeps converted data between runs; empty it when the data changes [default: bench-work beside this program]
    #[arg(long, value_name = "FOLDER")]
    pub work: Option<PathBuf>,

    /// The interpreter for the workloads in Python, with the packages that they import
    #[arg(long, value_name = "PATH")]
    pub python: Option<PathBuf>,

    /// Draws the times of the suite `range` into this SVG file
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,

    /// The binary of AStar-BMao, to compare with
    #[arg(long, value_name = "FILE")]
    pub peer: Option<PathBuf>,

    /// The peer's bounds, in the order to try them
    #[arg(
        long,
        value_delimiter = ',',
        ignore_case = true,
        default_value = "BMao,LSa"
    )]
    pub peer_bound: Vec<Bound>,

    /// Stop a search of the peer after this long
    #[arg(long, default_value_t = 300, value_name = "SECONDS")]
    pub peer_seconds: u32,

    /// The peer's memory limit
    #[arg(long, default_value_t = 12, value_name = "GIB")]
    pub peer_gib: u32,
}

impl Options {
    /// The chosen suites, always in the order of their declaration.
    pub fn suites(&self) -> impl Iterator<Item = Suite> {
        let all = Suite::value_variants().iter().copied();
        all.filter(|suite| self.suite.is_empty() || self.suite.contains(suite))
    }
}
