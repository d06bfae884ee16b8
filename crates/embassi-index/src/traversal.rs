//! Range search, k-nearest-neighbour search and ranking, over any hierarchy of points.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};

use crate::roster::Roster;
use crate::shortlist::Shortlist;
use crate::{Distance, Neighbor, Ranking};

/// A backend as one query sees it.
pub(crate) trait Hierarchy<D> {
    /// A set of points that has not been looked into.
    type Branch: Send;

    /// Splits all points into single ones and branches.
    fn start(&self, visitor: &mut impl Visitor<D, Self::Branch>);

    /// Splits a branch likewise. What lies beyond the visitor's radius may be left out.
    fn expand(&self, branch: Self::Branch, visitor: &mut impl Visitor<D, Self::Branch>);
}

/// Receives the parts of a branch, and drops those beyond its radius.
pub(crate) trait Visitor<D, B> {
    fn radius(&self) -> D;

    /// Points beyond this distance are not needed yet, so they are best left in a branch.
    fn horizon(&self) -> D {
        self.radius()
    }

    fn point(&mut self, point: Neighbor<D>);

    /// `bound` is at most the distance to each point of `branch`.
    fn branch(&mut self, bound: D, branch: B);
}

pub(crate) fn range_into<D: Distance>(
    hierarchy: &impl Hierarchy<D>,
    roster: &Roster,
    radius: D,
    found: &mut Vec<Neighbor<D>>,
) {
    let mut search = Range {
        roster,
        radius,
        found,
        stack: Vec::with_capacity(64),
    };
    hierarchy.start(&mut search);
    while let Some(branch) = search.stack.pop() {
        hierarchy.expand(branch, &mut search);
    }
}

struct Range<'a, D, B> {
    roster: &'a Roster,
    radius: D,
    found: &'a mut Vec<Neighbor<D>>,
    stack: Vec<B>,
}

impl<D: Distance, B> Visitor<D, B> for Range<'_, D, B> {
    fn radius(&self) -> D {
        self.radius
    }

    #[inline]
    fn point(&mut self, point: Neighbor<D>) {
        if point.distance <= self.radius && self.roster.contains(point.id) {
            self.found.push(point);
        }
    }

    #[inline]
    fn branch(&mut self, bound: D, branch: B) {
        if bound <= self.radius {
            self.stack.push(branch);
        }
    }
}

/// Searches depth first, the most promising branch first, within a shrinking radius.
pub(crate) fn nearest<D: Distance>(
    hierarchy: &impl Hierarchy<D>,
    roster: &Roster,
    k: usize,
) -> Vec<Neighbor<D>> {
    let Some(shortlist) = Shortlist::new(k) else {
        return Vec::new();
    };
    let mut search = Nearest {
        roster,
        radius: D::unbounded(),
        shortlist,
        stack: Vec::with_capacity(64),
    };
    hierarchy.start(&mut search);
    while let Some(Pending { bound, branch }) = search.stack.pop() {
        if bound <= search.radius {
            let older = search.stack.len();
            hierarchy.expand(branch, &mut search);
            search.stack[older..].sort_unstable();
        }
    }
    search.shortlist.into_sorted()
}

struct Nearest<'a, D, B> {
    roster: &'a Roster,
    radius: D,
    shortlist: Shortlist<D>,
    stack: Vec<Pending<D, B>>,
}

impl<D: Distance, B> Visitor<D, B> for Nearest<'_, D, B> {
    fn radius(&self) -> D {
        self.radius
    }

    #[inline]
    fn point(&mut self, point: Neighbor<D>) {
        if point.distance <= self.radius && self.roster.contains(point.id) {
            self.shortlist.offer(point);
            self.radius = self.shortlist.cutoff().unwrap_or(self.radius);
        }
    }

    #[inline]
    fn branch(&mut self, bound: D, branch: B) {
        if bound <= self.radius {
            self.stack.push(Pending { bound, branch });
        }
    }
}

/// Searches best first, as Hjaltason and Samet do: a point is due once no branch can beat it.
pub(crate) fn ranking<'a, D: Distance>(
    hierarchy: impl Hierarchy<D> + Send + 'a,
    roster: &'a Roster,
) -> Ranking<'a, D> {
    let mut frontier = Frontier {
        reached: D::zero(),
        due: Vec::new(),
        points: BinaryHeap::new(),
        branches: BinaryHeap::new(),
    };
    hierarchy.start(&mut frontier);
    Ranking::new(core::iter::from_fn(move || {
        loop {
            match frontier.pop_due() {
                Some(point) if roster.contains(point.id) => return Some(point),
                Some(_removed) => {}
                None => {
                    let Pending { bound, branch } = frontier.branches.pop()?;
                    frontier.reached = bound;
                    hierarchy.expand(branch, &mut frontier);
                }
            }
        }
    }))
}

struct Frontier<D, B> {
    /// The bound of the latest branch. All nearer points have been yielded.
    reached: D,
    /// Points at `reached`, which need no heap.
    due: Vec<Neighbor<D>>,
    points: BinaryHeap<Reverse<Neighbor<D>>>,
    branches: BinaryHeap<Pending<D, B>>,
}

impl<D: Distance, B> Frontier<D, B> {
    fn pop_due(&mut self) -> Option<Neighbor<D>> {
        self.due.pop().or_else(|| {
            let Reverse(nearest) = *self.points.peek()?;
            if self
                .branches
                .peek()
                .is_some_and(|next| next.bound < nearest.distance)
            {
                return None;
            }
            self.points.pop();
            Some(nearest)
        })
    }
}

impl<D: Distance, B> Visitor<D, B> for Frontier<D, B> {
    fn radius(&self) -> D {
        D::unbounded()
    }

    fn horizon(&self) -> D {
        self.reached
    }

    #[inline]
    fn point(&mut self, point: Neighbor<D>) {
        if point.distance == self.reached {
            self.due.push(point);
        } else {
            self.points.push(Reverse(point));
        }
    }

    #[inline]
    fn branch(&mut self, bound: D, branch: B) {
        // A part of a branch is no nearer than the whole.
        let bound = bound.max(self.reached);
        self.branches.push(Pending { bound, branch });
    }
}

/// A branch that waits. The least bound compares greatest, so stacks and heaps pop it first.
struct Pending<D, B> {
    bound: D,
    branch: B,
}

impl<D: Ord, B> Ord for Pending<D, B> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.cmp(&self.bound)
    }
}

impl<D: Ord, B> PartialOrd for Pending<D, B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<D: Ord, B> PartialEq for Pending<D, B> {
    fn eq(&self, other: &Self) -> bool {
        self.bound == other.bound
    }
}

impl<D: Ord, B> Eq for Pending<D, B> {}
