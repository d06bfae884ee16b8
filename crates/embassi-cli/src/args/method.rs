//! The values of `--method`.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// The distance, proven optimal
    Exact,
    /// Lower bound: vertex labels
    Llb,
    /// Lower bound: degrees
    Dlb,
    /// Lower bound: llb plus dlb
    Clb,
    /// Lower bound: vertex labels and the number of edges
    Slf,
    /// Lower bound: vertex labels, with edge labels or degrees
    EdgeLabels,
    /// Lower bound: vertex labels, and degrees by edge label
    LabelledDegrees,
    /// Lower bound: a tree of vertices with their edges
    BranchTree,
    /// Lower bound: the strongest, with which the exact search begins
    Lagrangian,
    /// Both bounds: an assignment of vertices with their edges
    Branch,
    /// Both bounds: an assignment of vertices with their neighbours
    Star,
    /// Both bounds: star, with its edit path improved by local search
    StarRefined,
    /// Both bounds: branch, with its edit path improved by local search
    LocalSearch,
    /// Edit path: a linear-time assignment on a Weisfeiler-Lehman tree
    Lind,
    /// Edit path: beam search
    Beam,
}
