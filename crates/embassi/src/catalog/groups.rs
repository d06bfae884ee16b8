//! The graphs that share each indexed vector, with their sketches beside them.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_index::PointId;

use super::sketch::{SKETCH_BYTES, Sketch};
use crate::GraphId;

/// The slots of one group.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

impl Span {
    fn slots(self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// Each group is a run of slots, so a query reads its sketches in sequence.
#[derive(Default)]
pub(super) struct Groups {
    /// By point.
    spans: Vec<Span>,
    members: Vec<GraphId>,
    /// Flat, so that a saved index's bytes need no copy.
    sketches: Vec<u8>,
    occupied: usize,
}

impl Groups {
    /// Cuts the members, and their sketches, into groups of these sizes.
    pub(super) fn new(
        sizes: impl Iterator<Item = u32>,
        members: Vec<GraphId>,
        sketches: Vec<u8>,
    ) -> Self {
        let mut end = 0;
        let span = |len| {
            let start = end;
            end += len as usize;
            Span {
                start,
                len,
                capacity: len,
            }
        };
        let spans: Vec<_> = sizes.map(span).collect();
        Self {
            occupied: spans.len(),
            spans,
            members,
            sketches,
        }
    }

    /// How many groups have a member.
    pub(super) fn occupied(&self) -> usize {
        self.occupied
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of::<Span>() * self.spans.capacity()
            + size_of::<GraphId>() * self.members.capacity()
            + self.sketches.capacity()
    }

    #[cfg(feature = "serde")]
    pub(super) fn occupied_points(&self) -> impl Iterator<Item = PointId> {
        (0..self.spans.len())
            .filter(|&point| self.spans[point].len > 0)
            .map(PointId::new)
    }

    #[inline]
    pub(super) fn members(&self, point: PointId) -> &[GraphId] {
        &self.members[self.spans[point.index()].slots()]
    }

    #[inline]
    pub(super) fn sketches(&self, point: PointId) -> &[Sketch] {
        &self.sketches.as_chunks().0[self.spans[point.index()].slots()]
    }

    /// Adds a member. A point that has no group yet must be the next.
    pub(super) fn push(&mut self, point: PointId, id: GraphId, sketch: Sketch) {
        if point.index() == self.spans.len() {
            self.spans.push(Span {
                start: 0,
                len: 0,
                capacity: 0,
            });
            self.occupied += 1;
        }
        let span = &mut self.spans[point.index()];
        if span.len == span.capacity {
            // A full group moves to the end. Doubling keeps the slots left behind below those in use.
            let Range { start, end } = span.slots();
            (span.start, span.capacity) = (self.members.len(), span.len.saturating_mul(2).max(1));
            self.members.extend_from_within(start..end);
            self.members.resize(span.start + span.capacity as usize, id);
            self.sketches
                .extend_from_within(start * SKETCH_BYTES..end * SKETCH_BYTES);
            self.sketches.resize(self.members.len() * SKETCH_BYTES, 0);
        }
        let slot = span.slots().end;
        span.len += 1;
        self.members[slot] = id;
        self.sketches.as_chunks_mut().0[slot] = sketch;
    }

    /// Removes `id` if it is a member, and tells whether that emptied the group.
    pub(super) fn remove(&mut self, point: PointId, id: GraphId) -> bool {
        let Some(position) = self.members(point).iter().position(|&member| member == id) else {
            return false;
        };
        let span = &mut self.spans[point.index()];
        span.len -= 1;
        let (gap, last) = (span.start + position, span.slots().end);
        self.members.swap(gap, last);
        self.sketches
            .as_chunks_mut::<SKETCH_BYTES>()
            .0
            .swap(gap, last);
        self.occupied -= usize::from(span.len == 0);
        span.len == 0
    }
}
