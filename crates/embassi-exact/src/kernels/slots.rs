//! The source's half-edges, laid out across lanes.
//!
//! A vector holds a *chunk* of columns. The half-edges of a column are its *slots*: a row of slots
//! has, for each chunk, one vector for every column's first half-edge, one for every second, and so
//! on. Columns are sorted by degree, so that few slots are empty.

use alloc::vec::Vec;

use super::mirror::{Method, Mirror};
use super::packed::{Packed, set_lane};
use crate::model::skeleton::Skeleton;

/// Where the slots of a chunk lie in a row of slots.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Chunk {
    pub start: usize,
    /// The largest degree in the chunk.
    pub depth: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Slots<P> {
    pub(super) chunks: Vec<Chunk>,
    /// The chunk of each vector in a row of slots.
    pub(super) chunk_of: Vec<u32>,
    pub(super) degrees: Vec<P>,
    /// The [`reciprocal`] of each column's degree.
    pub(super) reciprocals: Vec<P>,
    pub(super) mirror: Mirror<P>,
    /// The slot of each half-edge, by its id.
    of_half: Vec<u32>,
}

impl<P: Packed> Slots<P> {
    /// Lays out a graph whose degrees fall, for a processor with registers of so many bytes.
    pub fn load(&mut self, graph: &Skeleton, register: usize) {
        self.chunks.clear();
        self.chunk_of.clear();
        for (chunk, first) in (0..graph.len()).step_by(P::LEN).enumerate() {
            let depth = graph.halves(first).len();
            self.chunks.push(Chunk {
                start: self.chunk_of.len(),
                depth,
            });
            self.chunk_of
                .extend(core::iter::repeat_n(chunk as u32, depth));
        }
        for row in [&mut self.degrees, &mut self.reciprocals] {
            row.clear();
            row.resize(self.chunks.len(), P::ZERO);
        }
        self.of_half.resize(2 * graph.links.len(), 0);
        for column in 0..graph.len() {
            let (halves, chunk) = (graph.halves(column), self.chunks[column / P::LEN]);
            debug_assert!(halves.len() <= chunk.depth, "the degrees do not fall");
            set_lane(&mut self.degrees, column, halves.len() as i64);
            set_lane(&mut self.reciprocals, column, reciprocal(halves.len()));
            for (vector, half) in (chunk.start..).zip(halves) {
                self.of_half[half.id as usize] = (vector * P::LEN + column % P::LEN) as u32;
            }
        }
        let method = Method::fastest(register, self.width());
        self.mirror
            .load(method, self.chunk_of.len(), self.of_half.as_chunks().0);
    }

    /// The number of vectors in a row of slots.
    #[inline]
    pub fn width(&self) -> usize {
        self.chunk_of.len()
    }

    /// The slot of each half-edge, by its id.
    #[inline]
    pub fn of_halves(&self) -> &[u32] {
        &self.of_half
    }
}

/// 16 divided by a degree, and at least 1.
#[inline]
pub(super) fn reciprocal(degree: usize) -> i64 {
    const RECIPROCALS: [u8; 10] = [16, 16, 8, 5, 4, 3, 2, 2, 2, 1];
    RECIPROCALS[degree.min(9)].into()
}
