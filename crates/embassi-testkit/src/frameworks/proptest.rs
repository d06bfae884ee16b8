//! A strategy that shrinks by the samples' own steps. Its parameter is a [`Cases`], of which the
//! shape counts; proptest chooses the count and the seed.

use std::marker::PhantomData;

use proptest::arbitrary::Arbitrary;
use proptest::strategy::{BoxedStrategy, NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::sample::{Dice, Shape};
use crate::{Cases, Sample};

macro_rules! implement {
    ($sample:ty) => {
        impl Arbitrary for $sample {
            type Parameters = Cases;
            type Strategy = BoxedStrategy<Self>;

            fn arbitrary_with(cases: Cases) -> Self::Strategy {
                Samples(cases.shape, PhantomData).boxed()
            }
        }
    };
}

for_each_sample!(implement);

#[derive(Debug)]
struct Samples<T>(Shape, PhantomData<T>);

impl<T: Sample> Strategy for Samples<T> {
    type Tree = Descent<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        // The runner's own generator has other methods in each release of proptest.
        let seed = proptest::num::u64::ANY.new_tree(runner)?.current();
        let failing = Dice::seeded(seed, |dice| T::draw(dice, &self.0));
        Ok(Descent {
            failing,
            trial: None,
            is_minimal: false,
            untried: Vec::new().into_iter(),
        })
    }
}

/// The simplest value known to fail, and the search among its simpler forms.
struct Descent<T> {
    failing: T,
    trial: Option<T>,
    /// Whether all simpler forms of `failing` have passed.
    is_minimal: bool,
    untried: std::vec::IntoIter<T>,
}

impl<T: Sample> ValueTree for Descent<T> {
    type Value = T;

    fn current(&self) -> T {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if self.is_minimal {
            return false;
        }
        if let Some(trial) = self.trial.take() {
            self.failing = trial;
        }
        self.untried = self.failing.simpler().into_iter();
        self.trial = self.untried.next();
        self.trial.is_some()
    }

    // The return to `failing` counts as a change. Otherwise proptest would stop there, and leave
    // the property's later arguments unshrunk.
    fn complicate(&mut self) -> bool {
        if self.trial.is_none() {
            return false;
        }
        self.trial = self.untried.next();
        self.is_minimal = self.trial.is_none();
        true
    }
}
