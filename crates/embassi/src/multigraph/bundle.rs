//! The edges between two vertices, as one label.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, slice};

/// The labels of all the edges that join two vertices, or of all the arcs from one to the other.
///
/// A bundle of one edge is printed and serialised as that edge's label, so an index that was saved
/// with plain labels opens with bundles. Its labels are therefore read as those of an untagged enum,
/// which fails for 128-bit integers, for a `()` inside another type, and for types with a compact
/// serde form, such as `IpAddr`.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
pub struct Bundle<E>(Edges<E>);

#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(untagged))]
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

#[cfg(feature = "serde")]
mod saved {
    use alloc::vec::Vec;

    use serde::de::{Deserialize, Deserializer, Error, IntoDeserializer};

    use super::{Bundle, Edges};

    #[derive(serde::Deserialize)]
    #[serde(untagged)]
    enum SavedEdges<E> {
        Several { parallel: Vec<SavedLabel<E>> },
        One(SavedLabel<E>),
    }

    #[derive(serde::Deserialize)]
    #[serde(untagged)]
    enum SavedLabel<E> {
        Plain(E),
        /// A saved index has `()` as an empty array, which an untagged enum does not take for one.
        Unit([(); 0]),
    }

    impl<'de, E: Deserialize<'de>> SavedLabel<E> {
        fn read<F: Error>(self) -> Result<E, F> {
            match self {
                Self::Plain(label) => Ok(label),
                // A larger type might accept a unit too, and take it for another value.
                Self::Unit([]) if size_of::<E>() == 0 => {
                    E::deserialize(IntoDeserializer::<'de, F>::into_deserializer(()))
                }
                Self::Unit([]) => Err(F::custom("an edge has no label")),
            }
        }
    }

    impl<'de, E: Deserialize<'de>> Deserialize<'de> for Bundle<E> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            match SavedEdges::<E>::deserialize(deserializer)? {
                SavedEdges::One(label) => label.read::<D::Error>().map(Self::from),
                SavedEdges::Several { parallel } => {
                    let labels = parallel.into_iter().map(SavedLabel::read::<D::Error>);
                    let parallel = labels.collect::<Result<_, _>>()?;
                    Ok(Self(Edges::Several { parallel }))
                }
            }
        }
    }
}
