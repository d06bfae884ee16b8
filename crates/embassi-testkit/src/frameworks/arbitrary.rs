//! Each choice reads the fuzzer's next bytes, and missing bytes are zeros. Fewer and lower bytes
//! therefore give simpler values, which is how a fuzzer shrinks.

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::sample::{Dice, Draw, Shape};

macro_rules! implement {
    ($sample:ty) => {
        impl Arbitrary<'_> for $sample {
            fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
                let mut roll = |sides: u64| bytes.int_in_range(0..=sides - 1).unwrap_or(0);
                Ok(Self::draw(&mut Dice::new(&mut roll), &Shape::default()))
            }
        }
    };
}

for_each_sample!(implement);
