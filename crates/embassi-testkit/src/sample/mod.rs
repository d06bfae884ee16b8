//! Random values that know how to shrink.

mod costs;
mod graph;
mod near;
mod pair;
mod search;
#[cfg(feature = "tree")]
mod tree;

use std::fmt::Debug;

pub use costs::{CostKind, TestCosts};
pub use graph::{RandomGraph, TestGraph};
pub use near::NearPair;
pub use pair::PairCase;
pub use search::SearchCase;
#[cfg(feature = "tree")]
pub use tree::TestTree;

/// What [`Cases`](crate::Cases) can generate and shrink: a [`PairCase`], a [`SearchCase`], a
/// [`NearPair`], a [`RandomGraph`], [`TestCosts`] or a `TestTree`.
///
/// Each is also `Arbitrary` for proptest, quickcheck and arbitrary, under the feature of that name.
/// The trait is sealed.
pub trait Sample: Draw + Clone + Debug + 'static {}

impl<T: Draw + Clone + Debug + 'static> Sample for T {}

pub trait Draw: Sized {
    /// A random value. Low rolls give simple values.
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self;

    /// Values one step simpler, the boldest step first. Every chain of steps ends.
    fn simpler(&self) -> Vec<Self>;

    /// The value as a counterexample shows it.
    fn describe(&self) -> String;
}

/// The limits on what is drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub max_vertices: usize,
    pub edge_labels: usize,
    pub direction: bool,
    pub loops: bool,
    pub pins: bool,
    pub costs: Vec<CostKind>,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            max_vertices: 6,
            edge_labels: graph::EDGE_LABELS.len(),
            direction: true,
            loops: true,
            pins: true,
            costs: CostKind::ALL.to_vec(),
        }
    }
}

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

/// Copies of a list, each without one of its items.
pub fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|gone| [&items[..gone], &items[gone + 1..]].concat())
}
