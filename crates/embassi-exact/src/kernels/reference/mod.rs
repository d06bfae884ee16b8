//! A plain scalar version of each kernel, and the tests that compare the two: at every precision,
//! with every instruction set that can run here, and on values at the edges of each one's range.

/// Defines a property test of a function that is generic over the precision.
macro_rules! compare {
    ($test:ident, $check:ident) => {
        #[test]
        fn $test() {
            $crate::kernels::reference::fixture::for_each_case(|shape| {
                $check::<$crate::kernels::Narrow>(&mut Fixture::new(shape));
                $check::<$crate::kernels::Medium>(&mut Fixture::new(shape));
                $check::<$crate::kernels::Wide>(&mut Fixture::new(shape));
            });
        }
    };
}

mod assignment;
mod cells;
mod fixture;
mod matching;
mod shares;
