//! The generators, as each property-testing framework expects them.

/// Calls a macro once for each [`Sample`](crate::Sample).
#[cfg(any(feature = "arbitrary", feature = "proptest", feature = "quickcheck"))]
macro_rules! for_each_sample {
    ($implement:ident) => {
        $implement!(crate::NearPair);
        $implement!(crate::PairCase);
        $implement!(crate::RandomGraph);
        $implement!(crate::SearchCase);
        $implement!(crate::TestCosts);
        #[cfg(feature = "tree")]
        $implement!(crate::TestTree);
    };
}

#[cfg(feature = "arbitrary")]
mod arbitrary;
#[cfg(feature = "proptest")]
mod proptest;
#[cfg(feature = "quickcheck")]
mod quickcheck;
