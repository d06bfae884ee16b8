//! Tests of the exact solver.

mod copies;
mod graphs;
mod hard;
mod laws;
mod limits;
mod middling;
mod padded;
mod wide;

use embassi_core::{Bracket, Budget, Error, Goal, Limits, Mapping, Pair, Scratch, Ticks, Verifier};
use embassi_exact::AStar;

/// What the default solver proves of a distance within these limits.
fn bracket_within(limits: &Limits, pair: &Pair<'_>) -> Result<Bracket, Error> {
    AStar::default().verify(pair, Goal::distance(), &limits.start(), &mut Scratch::new())
}

/// A mapping that the solver has proven optimal.
fn optimum(solver: AStar, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
    let bracket = solver
        .verify(pair, Goal::distance(), &Budget::unlimited(), scratch)
        .unwrap();
    assert!(pair.admits(bracket.mapping().unwrap()));
    assert_eq!(bracket.upper_bound(), Some(bracket.lower_bound()));
    bracket.mapping().unwrap().clone()
}

fn solve(solver: AStar, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
    pair.cost(&optimum(solver, pair, scratch))
}

/// `usual`, unless `EMBASSI_CASES` asks for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("EMBASSI_CASES").map_or(usual, |count| count.parse().unwrap())
}
