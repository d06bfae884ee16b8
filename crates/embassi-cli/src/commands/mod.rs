//! One module for each command.

pub mod completions;
pub mod convert;
pub mod ged;
pub mod index;
pub mod info;
pub mod matrix;
pub mod search;
pub mod sides;
