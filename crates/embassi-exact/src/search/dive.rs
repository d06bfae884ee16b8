//! The depth-first traversal, in memory that does not grow with its running time.

use alloc::vec::Vec;

use super::Search;
use super::frontier::Open;
use super::settle::Effort;
use crate::node::{Cell, Decision, Guess, Stopped};
use crate::profits::Profit;

/// The memory for saved states. Below them, a node is rebuilt from the deepest one.
const SAVED_BYTES: usize = 64 << 20;

/// A node whose second branch is still to come.
#[derive(Clone, Copy, Debug)]
struct Frame {
    cell: Cell,
    bound: Profit,
    /// The length of the node's trail.
    decisions: usize,
    /// The slot of its saved state, or of its nearest ancestor's.
    slot: usize,
    /// False once the second branch was handed to the frontier.
    is_open: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Stack {
    frames: Vec<Frame>,
    /// The bound of the current node.
    bound: Profit,
    replay: Vec<Decision>,
}

impl Stack {
    pub(super) fn begin(&mut self, bound: Profit) {
        self.frames.clear();
        self.bound = bound;
    }

    /// The best bound of what is left to search.
    pub(super) fn bound(&self) -> Profit {
        self.frames
            .iter()
            .filter(|frame| frame.is_open)
            .map(|frame| frame.bound)
            .fold(self.bound, Profit::max)
    }

    /// Gives away the shallowest second branch.
    pub(super) fn split(&mut self, trail: &[Decision]) -> Option<Open> {
        let frame = self.frames.iter_mut().find(|frame| frame.is_open)?;
        frame.is_open = false;
        let decisions = trail[..frame.decisions]
            .iter()
            .copied()
            .chain([Decision::Exclude(frame.cell)])
            .collect();
        Some(Open {
            bound: frame.bound,
            decisions,
        })
    }

    /// Gives away the current node.
    pub(super) fn current(&self, trail: &[Decision]) -> Open {
        Open {
            bound: self.bound,
            decisions: trail.into(),
        }
    }
}

impl Search<'_> {
    /// Searches below the current node for up to so many dead ends, and returns whether it is finished.
    /// Slot 0 must hold the root.
    pub(super) fn dive(
        &mut self,
        stack: &mut Stack,
        effort: Effort,
        mut dead_ends: usize,
    ) -> Result<bool, Stopped> {
        while dead_ends > 0 {
            let bound = if stack.bound < self.target() {
                None
            } else {
                self.settle(effort, false)?
            };
            if self.is_pass_over() {
                return Ok(true);
            }
            match bound.map(|bound| (bound, self.node.choose())) {
                Some((bound, Some(cell))) => self.descend(stack, cell, bound)?,
                leaf => {
                    dead_ends -= 1;
                    if leaf.is_some() {
                        self.try_guess(Guess::Assignment);
                    }
                    if !self.backtrack(stack)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn descend(&mut self, stack: &mut Stack, cell: Cell, bound: Profit) -> Result<(), Stopped> {
        let mut slot = stack.frames.last().map_or(0, |frame| frame.slot);
        if (slot + 1) * self.node.state_bytes() <= SAVED_BYTES {
            slot += 1;
            self.node.save(slot, self.budget)?;
        }
        stack.bound = stack.bound.min(bound);
        stack.frames.push(Frame {
            cell,
            bound: stack.bound,
            decisions: self.node.trail().len(),
            slot,
            is_open: true,
        });
        self.node.decide(&self.pair, Decision::Fix(cell));
        Ok(())
    }

    /// Moves to the deepest second branch that can still hold a solution, if there is one.
    fn backtrack(&mut self, stack: &mut Stack) -> Result<bool, Stopped> {
        while let Some(frame) = stack.frames.pop() {
            if frame.is_open && frame.bound >= self.target() {
                stack.replay.clear();
                stack
                    .replay
                    .extend_from_slice(&self.node.trail()[..frame.decisions]);
                stack.replay.push(Decision::Exclude(frame.cell));
                self.rebuild(frame.slot, &stack.replay)?;
                stack.bound = frame.bound;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes the node that `decisions` lead to, from the state of one of its ancestors.
    pub(super) fn rebuild(&mut self, slot: usize, decisions: &[Decision]) -> Result<(), Stopped> {
        self.node.restore(slot);
        for &decision in decisions.iter().skip(self.node.trail().len()) {
            self.check_clock()?;
            self.node.decide(&self.pair, decision);
        }
        Ok(())
    }
}
