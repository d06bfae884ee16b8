//! The paper's filters, each run and timed on a sample of pairs.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use embassi::{
    Bracket, Branch, Budget, Error, Goal, LinD, LocalSearch, LowerBound, Pair, Scratch, Slf, Star,
    Ticks, UpperBound, Verifier,
};

#[derive(Clone, Copy)]
pub enum Method {
    Slf,
    CStar,
    Branch,
    LinD,
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Slf, Self::CStar, Self::Branch, Self::LinD];

    pub fn name(self) -> &'static str {
        ["SLF", "CStar", "Branch", "LinD"][self as usize]
    }

    /// Whether the pair must be verified: no lower bound refutes it, and no upper bound accepts it.
    fn leaves(self, pair: &Pair<'_>, radius: Ticks, scratch: &mut Scratch) -> bool {
        let (lower, upper): (Option<&dyn LowerBound>, &[&dyn UpperBound]) = match self {
            Self::Slf => (Some(&Slf), &[]),
            Self::CStar => (Some(&Star), &[&Star, &const { LocalSearch::new(Star) }]),
            Self::Branch => (Some(&Branch), &[&Branch]),
            Self::LinD => (None, &[&const { LinD::new(1) }]),
        };
        lower.is_none_or(|bound| bound.lower_bound_with_cutoff(pair, radius, scratch) <= radius)
            && upper
                .iter()
                .all(|bound| pair.cost(&bound.mapping(pair, scratch)) > radius)
    }
}

/// What each [`Method`] did to the pairs that it was shown.
#[derive(Default)]
pub struct Tally {
    pub pairs: usize,
    /// The pairs that `left` is out of.
    pub counted: usize,
    pub left: [usize; Method::ALL.len()],
    pub time: [Duration; Method::ALL.len()],
}

impl Tally {
    /// Times every method on the pair. What it leaves is counted only if `counts`.
    pub fn add(&mut self, pair: &Pair<'_>, radius: Ticks, counts: bool, scratch: &mut Scratch) {
        self.pairs += 1;
        self.counted += usize::from(counts);
        for method in Method::ALL {
            let start = Instant::now();
            let leaves = method.leaves(pair, radius, scratch);
            self.time[method as usize] += start.elapsed();
            self.left[method as usize] += usize::from(leaves && counts);
        }
    }
}

/// Stands where a database's verifier would, tallies a sample of what arrives, and refuses it all.
#[derive(Clone, Default)]
pub struct Probe(Arc<Mutex<Sampling>>);

#[derive(Default)]
struct Sampling {
    /// Zero takes no sample.
    stride: usize,
    arrived: usize,
    tally: Tally,
}

impl Probe {
    /// Tallies every `stride`-th candidate that `work` sends to the verifier.
    pub fn sample<T>(&self, stride: usize, work: impl FnOnce() -> T) -> (T, Tally) {
        *self.lock() = Sampling {
            stride,
            ..Sampling::default()
        };
        let result = work();
        (result, std::mem::take(&mut *self.lock()).tally)
    }

    fn lock(&self) -> MutexGuard<'_, Sampling> {
        self.0.lock().expect("a panic has ended the run")
    }
}

impl Verifier for Probe {
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        _: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Bracket, Error> {
        let mut sampling = self.lock();
        sampling.arrived += 1;
        if sampling.arrived.is_multiple_of(sampling.stride) {
            sampling.tally.add(pair, goal.threshold(), true, scratch);
        }
        Ok(Bracket::new(goal.threshold() + Ticks::new(1)))
    }
}
