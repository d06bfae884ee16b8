//! How much work a query took.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::AddAssign;
use core::time::Duration;

/// The candidates that each stage of a query left, and the time that it took.
///
/// `+=` sums the queries of one database. Without the `std` feature all times are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stats {
    pub(crate) stages: Vec<Stage>,
    pub(crate) verified: u64,
    pub(crate) filter_time: Duration,
    pub(crate) verify_time: Duration,
}

impl Stats {
    /// The stages in order: `index`, `sketch`, and then each filter under the name of its type.
    ///
    /// The relaxation comes between the sketch and the filters. It runs only where it pays and is
    /// not listed, so its work shows in the count that follows the sketch's.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The graphs that the index left, or the survey that takes its place where it leaves too many.
    pub fn candidates(&self) -> u64 {
        self.stages.first().map_or(0, Stage::candidates)
    }

    /// The graphs that reached the verifier. Each counts once, at however many radii it was tested.
    pub fn verified(&self) -> u64 {
        self.verified
    }

    /// The time for embedding the query, searching the index, and the sketches and the relaxation.
    pub fn filter_time(&self) -> Duration {
        self.filter_time
    }

    /// The elapsed time for all later stages: added filters, upper bounds and the verifier.
    pub fn verify_time(&self) -> Duration {
        self.verify_time
    }
}

impl AddAssign<&Self> for Stats {
    fn add_assign(&mut self, other: &Self) {
        for (position, stage) in other.stages.iter().enumerate() {
            match self.stages.get_mut(position) {
                Some(sum) => sum.candidates += stage.candidates,
                None => self.stages.push(stage.clone()),
            }
        }
        self.verified += other.verified;
        self.filter_time += other.filter_time;
        self.verify_time += other.verify_time;
    }
}

/// One lower bound of a query's pipeline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stage {
    name: Cow<'static, str>,
    pub(crate) candidates: u64,
}

impl Stage {
    pub(crate) fn new(name: &'static str) -> Self {
        Self {
            name: name.into(),
            candidates: 0,
        }
    }

    /// What the stage is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The graphs that passed it and all stages before it.
    pub fn candidates(&self) -> u64 {
        self.candidates
    }
}

/// Adds the time that `work` takes to `total`, where there is a clock.
#[cfg_attr(
    not(feature = "std"),
    expect(unused_variables, reason = "there is no clock")
)]
pub(crate) fn timed<R>(total: &mut Duration, work: impl FnOnce() -> R) -> R {
    #[cfg(feature = "std")]
    let start = embassi_core::internal::now();
    let result = work();
    #[cfg(feature = "std")]
    if let Some(start) = start {
        *total += start.elapsed();
    }
    result
}
