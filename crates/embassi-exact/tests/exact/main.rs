//! Tests of the exact solver.

mod graphs;
mod hard;
mod laws;
mod limits;
mod middling;
mod padded;

use embassi_core::{Bracket, Budget, Goal, Pair, Scratch, Ticks, Verifier};
use embassi_exact::AStar;

/// The distance, checked against its own mapping.
fn solve(solver: AStar, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
    let bracket: Bracket = solver
        .verify(pair, Goal::distance(), &Budget::unlimited(), scratch)
        .unwrap();
    assert!(pair.admits(bracket.mapping().unwrap()));
    assert_eq!(bracket.upper(), Some(bracket.lower()));
    bracket.lower()
}

/// `usual`, unless `EMBASSI_CASES` asks for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("EMBASSI_CASES").map_or(usual, |count| count.parse().unwrap())
}
