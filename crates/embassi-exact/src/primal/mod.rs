//! Primal heuristics: each writes a [`Guess`], whose profit is then counted from the graphs. So a
//! heuristic can be poor, but not wrong.
//!
//! The assignment breaks ties blindly, so it tears symmetric parts apart. Growing a mapping along
//! the links breaks them consistently, and exchanging images repairs what is left.

mod alignment;
mod exchange;
mod growth;
mod guess;
mod rounding;
mod tabu;

pub(crate) use alignment::align;
pub(crate) use exchange::exchange;
pub(crate) use growth::Growth;
pub(crate) use guess::Guess;
pub(crate) use rounding::round;
pub(crate) use tabu::tabu;
