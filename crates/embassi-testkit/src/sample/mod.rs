//! Random values that know how to shrink.

mod costs;
mod dice;
mod family;
mod graph;
mod near;
mod pair;
mod search;
#[cfg(feature = "tree")]
mod tree;

use std::fmt::Debug;

pub use costs::{CostKind, TestCosts};
pub use dice::Dice;
pub use graph::{RandomGraph, TestGraph};
pub use near::NearPair;
pub use pair::PairCase;
pub use search::SearchCase;
#[cfg(feature = "tree")]
pub use tree::TestTree;

/// What [`Cases`](crate::Cases) can generate and shrink.
///
/// Each is also `Arbitrary` for proptest, quickcheck and arbitrary, under the feature of that name.
/// The trait is sealed.
pub trait Sample: Draw + Clone + Debug + 'static {}

/// Calls a macro once for each [`Sample`](crate::Sample).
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

macro_rules! implement {
    ($sample:ty) => {
        impl Sample for $sample {}
    };
}

for_each_sample!(implement);

/// No other crate can name this trait, which seals [`Sample`].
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

/// Copies of a list, each without one of its items.
pub fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|gone| [&items[..gone], &items[gone + 1..]].concat())
}
