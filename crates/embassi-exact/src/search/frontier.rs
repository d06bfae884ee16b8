//! The open nodes, which all threads of a search share.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::knowledge::Knowledge;
use super::open::Open;
use super::stack::Stack;
use crate::model::profits::Profit;
use crate::state::Decision;

/// What all threads of a search share.
#[derive(Debug)]
pub(super) struct Frontier {
    open: BinaryHeap<Open>,
    bytes: usize,
    most_bytes: usize,
    /// For each thread, the bound of what it is searching, if anything.
    busy: Vec<Option<Profit>>,
    /// The best of what the threads have told it.
    known: Knowledge,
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
    pub fn new(known: Knowledge, most_bytes: usize) -> Self {
        Self {
            open: BinaryHeap::new(),
            bytes: 0,
            most_bytes,
            busy: alloc::vec![Some(known.dual_bound())],
            known,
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

    /// Whether a node waits for a thread.
    #[cfg(feature = "rayon")]
    pub fn has_work(&self) -> bool {
        !self.open.is_empty()
    }

    /// Takes over a thread's stack if there is room for it, and else only enough for an idle thread.
    /// `trail` leads to the stack's current node. `None` is a thread that has finished its work.
    pub fn hand_in(&mut self, thread: usize, stack: Option<&mut Stack>, trail: &[Decision]) {
        self.busy[thread] = None;
        let Some(stack) = stack else { return };
        let needed = (trail.len() + 1).saturating_mul(Open::bytes(trail.len() + 1));
        if needed <= self.most_bytes.saturating_sub(self.bytes) {
            while let Some(open) = stack.split(trail) {
                self.push(open);
            }
            return self.push(stack.current(trail));
        }
        self.busy[thread] = Some(stack.best_bound());
        if self.open.is_empty()
            && self.busy.contains(&None)
            && let Some(open) = stack.split(trail)
        {
            self.push(open);
            self.busy[thread] = Some(stack.best_bound());
        }
    }

    /// Finds a thread its next work.
    pub fn next_turn(&mut self, thread: usize, known: &mut Knowledge) -> Turn {
        self.exchange(known);
        if known.is_done() {
            Turn::Finish
        } else if self.busy[thread].is_some() {
            Turn::Continue
        } else if let Some(open) = self.pop() {
            self.busy[thread] = Some(open.bound);
            Turn::Begin(open)
        } else {
            Turn::Wait
        }
    }

    /// Gives a thread and the frontier the better of their incumbents and of their dual bounds.
    pub fn exchange(&mut self, known: &mut Knowledge) {
        known.learn(&self.known);
        known.tighten(self.bound());
        self.known.learn(known);
    }
}
