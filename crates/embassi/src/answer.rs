//! What queries return.

use alloc::vec::{self, Vec};
use core::ops::Deref;
use core::slice;

use crate::{GraphId, Stats};

/// A graph and its exact distance from the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Hit<C> {
    /// The graph.
    pub id: GraphId,
    /// The cost of the cheapest edit path from the query to it.
    pub distance: C,
}

/// Two stored graphs that a join found close.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Link<C> {
    /// The graph that is edited.
    pub source: GraphId,
    /// The graph that it becomes.
    pub target: GraphId,
    /// The cost of the cheapest edit path.
    pub distance: C,
}

/// The complete and exact answer to a query. It is used like a slice.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Answer<T> {
    pub(crate) items: Vec<T>,
    pub(crate) stats: Stats,
}

impl<T> Answer<T> {
    /// The work that the query took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

impl<T> Deref for Answer<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

/// Compares the items, and not the work that it took to find them.
impl<T: PartialEq> PartialEq for Answer<T> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl<T: Eq> Eq for Answer<T> {}

impl<T> IntoIterator for Answer<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Answer<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}

/// How a query under [`Limits`](crate::Limits) ended. There is no third way, so a `match` needs no
/// wildcard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[must_use]
pub enum Outcome<T, C> {
    /// It finished, and this is what it would have returned with no limit.
    Complete(T),
    /// A limit came first.
    Stopped(Stopped<C>),
}

impl<T, C> Outcome<T, C> {
    /// The answer, if the query finished.
    pub fn complete(self) -> Option<T> {
        match self {
            Self::Complete(answer) => Some(answer),
            Self::Stopped(_) => None,
        }
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U, C> {
        match self {
            Self::Complete(answer) => Outcome::Complete(change(answer)),
            Self::Stopped(stopped) => Outcome::Stopped(stopped),
        }
    }

    /// The answer to a query that had no limit.
    pub(crate) fn unlimited(self) -> T {
        self.complete().expect(crate::UNSETTLED)
    }
}

impl<T, C> Outcome<Answer<T>, C> {
    /// The work that the query took, however it ended.
    pub fn stats(&self) -> &Stats {
        match self {
            Self::Complete(answer) => &answer.stats,
            Self::Stopped(stopped) => &stopped.stats,
        }
    }
}

/// What a query had proven when a limit stopped it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stopped<C> {
    pub(crate) best: Vec<Estimate<C>>,
    pub(crate) complete_radius: Option<C>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) oversize: usize,
    pub(crate) stats: Stats,
}

impl<C: Copy> Stopped<C> {
    /// The best graphs so far, sorted by upper bound and then by id. Those of a range query are
    /// certainly within its radius.
    pub fn best(&self) -> &[Estimate<C>] {
        &self.best
    }

    /// The radius up to which no graph is missing, or `None` if even one at distance zero may be.
    pub fn complete_radius(&self) -> Option<C> {
        self.complete_radius
    }

    /// How many graphs were left unproven because they, or the query, were too large to verify. See
    /// [`Search::bound_oversize`](crate::Search::bound_oversize). It is not serialised.
    pub fn oversize(&self) -> usize {
        self.oversize
    }

    /// The work that was done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// Compares what was proven, and not the work that it took.
impl<C: PartialEq> PartialEq for Stopped<C> {
    fn eq(&self, other: &Self) -> bool {
        self.best == other.best && self.complete_radius == other.complete_radius
    }
}

impl<C: Eq> Eq for Stopped<C> {}

/// A graph whose distance from the query lies between two bounds. It is exact if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Estimate<C> {
    /// The graph.
    pub id: GraphId,
    /// No edit path costs less.
    pub lower_bound: C,
    /// The cost of an edit path that was found.
    pub upper_bound: C,
}
