//! The tree relaxation: a lower bound that sees whole branches, and whose work on a branch serves
//! every graph that has it. `docs/bounds.md` explains it.
//!
//! | Lives as long as | Files |
//! |---|---|
//! | The database | [`cut`] makes a graph two [`subtrees`], of which the [`forest`] keeps each once |
//! | A query | The [`model`]: its [`layout`] in vectors, and its profits in [`units`] |
//! | A set of [`prices`] | Each subtree's [`messages`], from the [`kernel`] |
//!
//! The [`tuner`] finds prices. The [`sieve`] applies them to a [`round`] of candidates, or to all
//! graphs in a [`survey`].

mod cut;
mod forest;
mod interner;
mod kernel;
mod layout;
mod links;
mod marks;
mod messages;
mod model;
mod pair;
mod prices;
mod round;
mod shuffle;
mod sieve;
mod subtrees;
mod survey;
#[cfg(test)]
mod tests;
mod tuner;
mod tuning;
mod units;
mod usage;

pub(crate) use self::forest::Forest;
pub use self::pair::TreeRelaxation;
pub(crate) use self::sieve::{Rank, Sieve};
pub(crate) use self::survey::Survey;
