//! The edges between two vertices, as one label.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, slice};

/// The labels of all the edges that join two vertices, or of all the arcs from one to the other.
///
/// A bundle of one edge is printed and serialised as that edge's label, so an index that was saved
/// with plain labels opens with bundles.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct Bundle<E>(Edges<E>);

#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged)
)]
enum Edges<E> {
    /// At least two, sorted, so that equal bundles are equal labels.
    Several {
        parallel: Box<[E]>,
    },
    One(E),
}

impl<E> Bundle<E> {
    /// `None` if there is no label.
    pub(super) fn new(mut labels: Vec<E>) -> Option<Self>
    where
        E: Ord,
    {
        if labels.len() < 2 {
            return labels.pop().map(Self::from);
        }
        labels.sort_unstable();
        let parallel = labels.into();
        Some(Self(Edges::Several { parallel }))
    }

    /// The label of each edge, in ascending order.
    #[inline]
    pub fn labels(&self) -> &[E] {
        match &self.0 {
            Edges::One(label) => slice::from_ref(label),
            Edges::Several { parallel } => parallel,
        }
    }
}

impl<E> From<E> for Bundle<E> {
    #[inline]
    fn from(label: E) -> Self {
        Self(Edges::One(label))
    }
}

impl<E: fmt::Debug> fmt::Debug for Bundle<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Edges::One(label) => label.fmt(f),
            Edges::Several { parallel } => f.debug_set().entries(parallel).finish(),
        }
    }
}
