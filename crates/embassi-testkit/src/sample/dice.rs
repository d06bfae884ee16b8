//! The randomness behind every sample.

/// A source of choices: a seeded generator, or a fuzzer's bytes.
#[allow(
    missing_debug_implementations,
    reason = "a closure, and no user can name it"
)]
pub struct Dice<'a>(&'a mut dyn FnMut(u64) -> u64);

impl<'a> Dice<'a> {
    /// `roll` gives a number below its argument, which is never zero.
    pub fn new(roll: &'a mut dyn FnMut(u64) -> u64) -> Self {
        Self(roll)
    }

    pub fn seeded<T>(seed: u64, work: impl FnOnce(&mut Dice<'_>) -> T) -> T {
        let mut random = fastrand::Rng::with_seed(seed);
        work(&mut Dice(&mut |sides| random.u64(..sides)))
    }

    pub fn between(&mut self, least: u64, most: u64) -> u64 {
        least + self.0(most - least + 1)
    }

    pub fn below(&mut self, sides: usize) -> usize {
        self.0(sides as u64) as usize
    }

    pub fn one_in(&mut self, sides: usize) -> bool {
        self.below(sides) == sides - 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn permutation(&mut self, len: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..len).collect();
        for position in 0..len {
            order.swap(position, position + self.below(len - position));
        }
        order
    }
}
