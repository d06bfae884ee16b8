//! The name of a stored graph.

use core::fmt;

/// Names a graph of a [`Database`](crate::Database): the count of graphs that came before it.
///
/// An id survives insertion, removal and saving, and is never given out twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct GraphId(u32);

impl GraphId {
    /// How many ids a database can give out.
    pub(crate) const LIMIT: usize = u32::MAX as usize;

    /// The id at `index`. An index past 32 bits becomes an id that no graph has.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(if index > Self::LIMIT {
            Self::LIMIT
        } else {
            index
        } as u32)
    }

    /// The position of the graph among all that were added, counted from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for GraphId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
