//! Each constant of the relaxation, with what it trades off. None can change an answer.

use super::units::Units;

/// Larger graphs are not cut, which keeps their sums of units within 32 bits.
pub(super) const MOST_VERTICES: usize = 1 << 16;
/// In denser graphs most links are stubs, which see no further than the verifier's first step.
pub(super) const MOST_EDGES_PER_VERTEX: usize = 2;
/// The messages that one thread holds at once. Graphs that need more are taken in parts, which
/// share less.
pub(super) const MOST_MESSAGE_BYTES: usize = 32 << 20;
/// A survey may hold this much more for each graph of the database.
pub(super) const SURVEY_BYTES_PER_GRAPH: usize = 16;
/// Fewer graphs than this for each thread lose more sharing than they gain time.
pub(super) const FEWEST_PER_THREAD: usize = 4096;

/// Tuning prices once costs about as much as verifying this many graphs, and rules out most.
pub(super) const FEWEST_CANDIDATES: usize = 64;
/// Pricing this many classes for a query costs about as much as verifying one graph.
pub(super) const CLASSES_PER_CANDIDATE: usize = 4;
/// The profits of all classes at all lanes and darts. They are worked out with no look at the clock.
pub(super) const MOST_PROFITS: usize = 1 << 20;
/// Another round is tuned only for this many graphs, and if the last ruled out half as many,
pub(super) const FEWEST_LEFT: usize = 16;
/// and one in so many of those that it saw. The graphs that survive are the dear ones to verify.
pub(super) const LEAST_YIELD: usize = 20;

/// A survey gives up the index and the sketches, which pays only among many graphs.
pub(super) const FEWEST_SURVEYED: usize = 2048;
/// Taking a candidate from the index and sifting it costs as much as surveying this many subtrees,
pub(super) const SUBTREES_PER_CANDIDATE: usize = 4;
/// and one subtree as much as this many graphs.
pub(super) const GRAPHS_PER_SUBTREE: usize = 8;
/// Verifying a graph that was not cut costs as much as taking and sifting this many candidates.
pub(super) const CANDIDATES_PER_UNCUT: usize = 64;
/// A survey also serves later levels, so its prices aim this many edits past the one at hand.
pub(super) const SURVEY_LEAD: Units = 2;

/// Prices are tuned on one in so many candidates, within these limits. More fit them no better.
pub(super) const SAMPLED_ONE_IN: usize = 8;
pub(super) const SAMPLE: [usize; 2] = [8, 24];
/// The subgradient steps for a query's first prices, for its later ones, and for those of one pair.
pub(super) const FIRST_STEPS: usize = 24;
pub(super) const LATER_STEPS: usize = 16;
pub(super) const PAIR_STEPS: usize = 64;
/// The length of the first step, in edits. Shorter ones leave twice the graphs.
pub(super) const STEP: f32 = 0.5;
/// The part of each step that is carried into the next, which smooths the zigzag between ties.
pub(super) const MOMENTUM: f32 = 0.6;
/// A sampled graph weighs fully until its bound is this many edits past the cutoff,
pub(super) const MARGIN: f32 = 1.0;
/// and not at all this many further on. Stopping short would fit the sample and no other graphs.
pub(super) const FADE: f32 = 8.0;
