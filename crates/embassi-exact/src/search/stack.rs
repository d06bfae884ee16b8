//! The second branches that a dive has yet to search.

use alloc::vec::Vec;

use super::open::Open;
use crate::model::Cell;
use crate::model::profits::Profit;
use crate::node::Depth;
use crate::state::Decision;

/// A node whose second branch is still to come.
#[derive(Clone, Copy, Debug)]
struct Frame {
    cell: Cell,
    bound: Profit,
    /// The length of the node's trail.
    decisions: usize,
    /// Its snapshot, or its nearest ancestor's.
    snapshot: Depth,
    /// False once the second branch was handed to the frontier.
    is_open: bool,
}

impl Frame {
    /// The decisions that lead to its second branch, given those of a descendant.
    fn second_branch(self, trail: &[Decision]) -> impl Iterator<Item = Decision> {
        trail[..self.decisions]
            .iter()
            .copied()
            .chain([Decision::Exclude(self.cell)])
    }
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

    pub(super) fn current_bound(&self) -> Profit {
        self.bound
    }

    /// The best bound of what is left to search.
    pub(super) fn best_bound(&self) -> Profit {
        let open = self.frames.iter().filter(|frame| frame.is_open);
        open.map(|frame| frame.bound).fold(self.bound, Profit::max)
    }

    /// The deepest snapshot of an ancestor.
    pub(super) fn snapshot(&self) -> Depth {
        self.frames
            .last()
            .map_or(Depth::ROOT, |frame| frame.snapshot)
    }

    /// Records that the current node, which `trail` leads to, branches on a cell.
    pub(super) fn push(&mut self, trail: &[Decision], cell: Cell, bound: Profit, snapshot: Depth) {
        self.bound = self.bound.min(bound);
        self.frames.push(Frame {
            cell,
            bound: self.bound,
            decisions: trail.len(),
            snapshot,
            is_open: true,
        });
    }

    /// Moves to the deepest second branch that can reach `cutoff`, and tells how to rebuild it.
    pub(super) fn pop(
        &mut self,
        trail: &[Decision],
        cutoff: Profit,
    ) -> Option<(Depth, &[Decision])> {
        let frame = core::iter::from_fn(|| self.frames.pop())
            .find(|frame| frame.is_open && frame.bound >= cutoff)?;
        self.bound = frame.bound;
        self.replay.clear();
        self.replay.extend(frame.second_branch(trail));
        Some((frame.snapshot, &self.replay))
    }

    /// Gives away the shallowest second branch.
    pub(super) fn split(&mut self, trail: &[Decision]) -> Option<Open> {
        let frame = self.frames.iter_mut().find(|frame| frame.is_open)?;
        frame.is_open = false;
        Some(Open {
            bound: frame.bound,
            decisions: frame.second_branch(trail).collect(),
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
