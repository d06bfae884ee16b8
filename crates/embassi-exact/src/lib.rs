//! The exact graph edit distance, by branch and bound over a Lagrangian relaxation.
//!
//! [`AStar`] is the solver, and [`Lagrangian`] is its bound at the root.
//!
//! ```
//! use embassi_core::{Budget, Costs, Goal, Graph, Problem, Scratch, Ticks, Verifier};
//! use embassi_exact::AStar;
//!
//! let star = Graph::undirected_from([(); 4], [(0, 1, ()), (0, 2, ()), (0, 3, ())])?;
//! let path = Graph::undirected_from([(); 4], [(0, 1, ()), (1, 2, ()), (2, 3, ())])?;
//! let problem = Problem::new(&star, &path, &Costs::unit())?;
//!
//! let (budget, mut scratch) = (Budget::unlimited(), Scratch::new());
//! let bracket = AStar::default().verify(&problem.pair(), Goal::distance(), &budget, &mut scratch)?;
//! assert_eq!(bracket.exact(), Some(Ticks::new(2)));
//! # Ok::<(), embassi_core::Error>(())
//! ```

#![no_std]
#![allow(unexpected_cfgs)]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod astar;
mod lagrangian;
mod node;
mod profits;
mod search;
mod skeleton;
mod symmetry;

pub use astar::AStar;
pub use lagrangian::Lagrangian;

#[cfg(not(tuning))]
#[inline]
pub(crate) const fn knob(_: usize, default: i64) -> i64 {
    default
}

#[cfg(tuning)]
#[inline]
pub(crate) fn knob(i: usize, default: i64) -> i64 {
    static K: std::sync::OnceLock<[Option<i64>; 40]> = std::sync::OnceLock::new();
    K.get_or_init(|| {
        core::array::from_fn(|i| {
            std::env::var(alloc::format!("K{i}"))
                .ok()
                .map(|v| v.parse().unwrap())
        })
    })[i]
        .unwrap_or(default)
}
