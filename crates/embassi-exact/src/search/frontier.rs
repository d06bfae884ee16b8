//! The best-first traversal: the open node with the best bound gets the next short dive.

use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::settle::Effort;
use super::{Incumbent, Search, Stack};
use crate::node::{Decision, Stopped};
use crate::profits::Profit;

/// The length of a dive. Going back to the frontier loses the shares that the dive has tuned.
const DEAD_ENDS_PER_TURN: usize = 16;

/// A node that waits to be searched.
#[derive(Debug)]
pub(super) struct Open {
    pub bound: Profit,
    pub decisions: Box<[Decision]>,
}

impl Open {
    /// The heap's spare capacity can double the fixed part.
    fn bytes(decisions: usize) -> usize {
        2 * size_of::<Self>() + decisions * size_of::<Decision>()
    }

    fn priority(&self) -> (Profit, usize) {
        (self.bound, self.decisions.len())
    }
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority().cmp(&other.priority())
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.priority() == other.priority()
    }
}

impl Eq for Open {}

/// What all threads of a search share.
#[derive(Debug)]
pub(super) struct Frontier {
    open: BinaryHeap<Open>,
    bytes: usize,
    most_bytes: usize,
    /// For each thread, the bound of what it is searching, if anything.
    busy: Vec<Option<Profit>>,
    incumbent: Incumbent,
    /// The lowest ceiling that any thread has proved.
    ceiling: Profit,
}

/// What a thread does next.
pub(super) enum Turn {
    Begin(Open),
    Continue,
    Wait,
    Finish,
}

impl Frontier {
    /// A frontier whose root is being searched by thread 0.
    pub fn new(bound: Profit, incumbent: Incumbent, most_bytes: usize) -> Self {
        Self {
            open: BinaryHeap::new(),
            bytes: 0,
            most_bytes,
            busy: alloc::vec![Some(bound)],
            ceiling: bound,
            incumbent,
        }
    }

    /// Adds an idle thread, and returns its number.
    #[cfg(feature = "rayon")]
    pub fn join(&mut self) -> usize {
        self.busy.push(None);
        self.busy.len() - 1
    }

    fn push(&mut self, open: Open) {
        self.bytes += Open::bytes(open.decisions.len());
        self.open.push(open);
    }

    fn pop(&mut self) -> Option<Open> {
        let open = self.open.pop()?;
        self.bytes -= Open::bytes(open.decisions.len());
        Some(open)
    }

    fn bound(&self) -> Profit {
        let waiting = self.open.peek().map(|open| open.bound);
        self.busy
            .iter()
            .flatten()
            .copied()
            .chain(waiting)
            .max()
            .unwrap_or(Profit::MIN)
    }
}

impl Search<'_> {
    /// Searches the tree below the current node, which is the root.
    pub(super) fn explore(
        &mut self,
        frontier: &mut Frontier,
        stack: &mut Stack,
    ) -> Result<(), Stopped> {
        stack.begin(self.known.ceiling);
        let mut turn = Turn::Continue;
        #[cfg(feature = "rayon")]
        let mut turns = 0;
        while !matches!(turn, Turn::Finish) {
            #[cfg(feature = "rayon")]
            {
                turns += 1;
                if turns == super::parallel::SERIAL_TURNS && self.may_share() {
                    self.explore_in_parallel(frontier, stack, turn);
                    break;
                }
            }
            let is_busy = self.take_turn(stack, turn)?;
            turn = self.next_turn(frontier, 0, is_busy.then_some(&mut *stack));
            self.report();
        }
        Ok(())
    }

    /// Dives for a while, and returns whether the thread still has work on its stack.
    pub(super) fn take_turn(&mut self, stack: &mut Stack, turn: Turn) -> Result<bool, Stopped> {
        match turn {
            Turn::Wait | Turn::Finish => return Ok(false),
            Turn::Continue => {}
            Turn::Begin(open) => {
                self.rebuild(0, &open.decisions)?;
                stack.begin(open.bound);
            }
        }
        Ok(!self.dive(stack, Effort::Inner, DEAD_ENDS_PER_TURN)?)
    }

    /// Hands a thread's stack to the frontier if that has room, and finds the thread its next work.
    pub(super) fn next_turn(
        &mut self,
        frontier: &mut Frontier,
        thread: usize,
        mut stack: Option<&mut Stack>,
    ) -> Turn {
        let trail = self.node.trail();
        if let Some(work) = stack.as_deref_mut() {
            let needed = (trail.len() + 1).saturating_mul(Open::bytes(trail.len() + 1));
            if needed <= frontier.most_bytes.saturating_sub(frontier.bytes) {
                while let Some(open) = work.split(trail) {
                    frontier.push(open);
                }
                frontier.push(work.current(trail));
                stack = None;
            } else if frontier.open.is_empty() && frontier.busy.contains(&None) {
                work.split(trail)
                    .into_iter()
                    .for_each(|open| frontier.push(open));
            }
        }
        frontier.busy[thread] = stack.map(|work| work.bound());
        self.exchange(frontier);
        if self.is_done() {
            Turn::Finish
        } else if frontier.busy[thread].is_some() {
            Turn::Continue
        } else if let Some(open) = frontier.pop() {
            frontier.busy[thread] = Some(open.bound);
            Turn::Begin(open)
        } else {
            Turn::Wait
        }
    }

    /// Gives the thread and the frontier the better of their incumbents and of their ceilings.
    pub(super) fn exchange(&mut self, frontier: &mut Frontier) {
        match self.known.incumbent.target.cmp(&frontier.incumbent.target) {
            Ordering::Greater => frontier.incumbent.clone_from(&self.known.incumbent),
            Ordering::Less => self.known.incumbent.clone_from(&frontier.incumbent),
            Ordering::Equal => {}
        }
        self.lower_ceiling(frontier.bound());
        frontier.ceiling = frontier.ceiling.min(self.known.ceiling);
        self.known.ceiling = frontier.ceiling;
    }
}
