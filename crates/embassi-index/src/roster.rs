//! Which ids are in use.

use alloc::vec;
use alloc::vec::Vec;

use crate::PointId;

/// Gives out ids and remembers removals.
///
/// A removed point may be guiding searches, so a backend keeps it and leaves it out of answers,
/// until such points are the majority.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roster {
    present: Vec<bool>,
    len: usize,
    /// Removed points that the backend still stores.
    stale: usize,
}

impl Roster {
    pub(crate) fn with_len(len: usize) -> Self {
        Self {
            present: vec![true; len],
            len,
            stale: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn add(&mut self) -> PointId {
        let id = PointId::new(self.present.len());
        self.present.push(true);
        self.len += 1;
        id
    }

    pub(crate) fn remove(&mut self, id: PointId) -> bool {
        let present = self.present.get(id.index()) == Some(&true);
        if present {
            self.present[id.index()] = false;
            self.len -= 1;
            self.stale += 1;
        }
        present
    }

    #[inline]
    pub(crate) fn contains(&self, id: PointId) -> bool {
        self.stale == 0 || self.present[id.index()]
    }

    pub(crate) fn is_mostly_stale(&self) -> bool {
        self.stale > self.len
    }

    /// Drops the removed points from `stored`, which must be all that the backend holds.
    pub(crate) fn purge<P>(&mut self, stored: &mut Vec<(PointId, P)>) {
        stored.retain(|(id, _)| self.contains(*id));
        self.stale = 0;
    }
}
