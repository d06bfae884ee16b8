//! The graphs that share each indexed vector, with their sketches beside them.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_index::PointId;
use zerocopy::little_endian::U32;

use super::sketch::Sketch;
use crate::GraphId;
use crate::column::Column;

/// The places of one group.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

impl Span {
    fn places(self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// Each group is a run of places, so a query reads its sketches in sequence.
#[derive(Default)]
pub(super) struct Groups {
    /// By point.
    spans: Vec<Span>,
    members: Column<U32>,
    sketches: Column<Sketch>,
    occupied: usize,
}

impl Groups {
    /// Cuts the members, and their sketches, into groups of these sizes.
    pub(super) fn new(
        sizes: impl Iterator<Item = u32>,
        members: Column<U32>,
        sketches: Column<Sketch>,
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
            + self.members.memory_usage()
            + self.sketches.memory_usage()
    }

    #[cfg(feature = "serde")]
    pub(super) fn occupied_points(&self) -> impl Iterator<Item = PointId> {
        (0..self.spans.len())
            .filter(|&point| self.spans[point].len > 0)
            .map(PointId::new)
    }

    #[inline]
    pub(super) fn members(&self, point: PointId) -> impl ExactSizeIterator<Item = GraphId> {
        let members = &self.members[self.spans[point.index()].places()];
        members.iter().map(|id| GraphId::new(id.get() as usize))
    }

    #[inline]
    pub(super) fn sketches(&self, point: PointId) -> &[Sketch] {
        &self.sketches[self.spans[point.index()].places()]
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
        let (members, sketches) = (self.members.to_mut(), self.sketches.to_mut());
        let (span, id) = (&mut self.spans[point.index()], U32::new(id.index() as u32));
        if span.len == span.capacity {
            // A full group moves to the end. Doubling keeps the places left behind below those in use.
            let Range { start, end } = span.places();
            (span.start, span.capacity) = (members.len(), span.len.saturating_mul(2).max(1));
            members.extend_from_within(start..end);
            members.resize(span.start + span.capacity as usize, id);
            sketches.extend_from_within(start..end);
            sketches.resize(members.len(), sketch);
        }
        let place = span.places().end;
        span.len += 1;
        (members[place], sketches[place]) = (id, sketch);
    }

    /// Removes `id` if it is a member, and tells whether that emptied the group.
    pub(super) fn remove(&mut self, point: PointId, id: GraphId) -> bool {
        let Some(position) = self.members(point).position(|member| member == id) else {
            return false;
        };
        let span = &mut self.spans[point.index()];
        span.len -= 1;
        let (gap, last) = (span.start + position, span.places().end);
        self.members.to_mut().swap(gap, last);
        self.sketches.to_mut().swap(gap, last);
        self.occupied -= usize::from(span.len == 0);
        span.len == 0
    }
}
