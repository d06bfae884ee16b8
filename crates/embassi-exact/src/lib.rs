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
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod astar;
mod branching;
mod buffers;
mod evaluation;
mod kernels;
mod lagrangian;
mod model;
mod node;
mod optima;
mod prepared;
mod primal;
mod program;
mod relaxation;
mod search;
mod state;
mod stop;
mod tuning;
mod workspace;

pub use astar::AStar;
pub use lagrangian::Lagrangian;
#[doc(hidden)]
pub use optima::Optima;
