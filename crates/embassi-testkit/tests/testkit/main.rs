//! Each law passes a right implementation and catches wrong ones.

mod bounds;
mod edit_path;
#[cfg(feature = "embedding")]
mod embedding;
mod frameworks;
#[cfg(feature = "index")]
mod index;
mod oracle;
mod samples;
mod verifier;

use embassi_testkit::Counterexample;

/// Asserts that a check failed, with all of these words in its report.
#[track_caller]
fn assert_caught(outcome: Result<(), Counterexample>, words: &[&str]) {
    let report = outcome.expect_err("the fault went unnoticed").to_string();
    for word in words {
        assert!(report.contains(word), "{word:?} is missing from:\n{report}");
    }
}
