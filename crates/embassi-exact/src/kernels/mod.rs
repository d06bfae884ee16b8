//! The vector code: functions over slices, and the only code that is compiled for each instruction set.
//!
//! A kernel is a struct of its arguments that implements [`Kernel`]. It owns nothing and decides
//! nothing. `reference/` has a plain scalar version of each, and the tests that compare the two.

#![allow(
    clippy::inline_always,
    reason = "vector code must be inlined to get its instruction set"
)]

mod assignment;
mod base;
mod counting;
mod elimination;
mod instructions;
mod lanes;
mod matching;
mod maximum;
mod mirror;
mod packed;
#[cfg(test)]
mod reference;
mod shifting;
mod slots;
mod smoothing;
mod splitting;
mod stars;

pub(crate) use assignment::{Assign, AssignMemory, Assignment};
pub(crate) use base::{AddProfits, CloseColumns, Floor, StartBase, VertexProfits};
pub(crate) use counting::Count;
pub(crate) use elimination::{Eliminate, Tightness};
pub(crate) use instructions::{Instructions, Kernel};
pub(crate) use lanes::Precision;
pub(crate) use matching::{Match, MatchMemory, Weigh, WeighSmoothly, WeighWithLosses};
pub(crate) use maximum::Softness;
pub(crate) use packed::{Matrix, Medium, Narrow, Packed, Wide, lane, set_lane};
pub(crate) use shifting::{Ascend, FollowGradient, Shift};
pub(crate) use slots::Slots;
pub(crate) use smoothing::Normalise;
pub(crate) use splitting::{CloseSlots, Halve, Split};
pub(crate) use stars::Stars;
