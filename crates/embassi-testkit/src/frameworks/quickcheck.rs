//! The size of quickcheck's generator can lower the number of vertices. It cannot raise it, since
//! the default size of 100 is far past brute force.

use quickcheck::{Arbitrary, Gen};

use crate::sample::{Dice, Draw, Shape};

macro_rules! implement {
    ($sample:ty) => {
        impl Arbitrary for $sample {
            fn arbitrary(generator: &mut Gen) -> Self {
                let mut shape = Shape::default();
                shape.max_vertices = shape.max_vertices.min(generator.size());
                // Single integers favour 0, 1 and the maximum, so two are mixed.
                let seed = u64::arbitrary(generator) ^ u64::arbitrary(generator).rotate_left(32);
                Dice::seeded(seed, |dice| Self::draw(dice, &shape))
            }

            fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                Box::new(self.simpler().into_iter())
            }
        }
    };
}

for_each_sample!(implement);
