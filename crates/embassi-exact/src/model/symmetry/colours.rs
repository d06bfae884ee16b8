//! Colour refinement. An automorphism keeps every vertex's colour, so colours rule most images out.

use alloc::vec::Vec;

use super::scatter;
use crate::model::skeleton::Skeleton;

#[derive(Clone, Debug, Default)]
pub(crate) struct Colours {
    colours: Vec<u64>,
    next: Vec<u64>,
}

impl Colours {
    pub fn start(&mut self, graph: &Skeleton) {
        self.colours.clear();
        self.colours
            .extend(graph.classes.iter().map(|class| scatter(class.code())));
    }

    /// Starts from `whole`, with a colour of its own for each vertex that is not free.
    pub fn single_out(&mut self, whole: &Self, free: &[bool]) {
        let colours = whole.colours.iter().zip(free).zip(1..);
        self.colours.clear();
        self.colours.extend(
            colours.map(|((&colour, &free), own)| if free { colour } else { scatter(own << 48) }),
        );
    }

    /// Mixes each colour with its neighbours' until none splits, the passes run out, or the colours
    /// no longer `need` it.
    pub fn refine(&mut self, graph: &Skeleton, passes: &mut usize, need: impl Fn(&Self) -> bool) {
        let mut distinct = 0;
        while *passes > 0 && distinct < graph.len() && need(self) {
            *passes -= 1;
            self.mix(graph);
            if core::mem::replace(&mut distinct, self.distinct()) >= distinct {
                break;
            }
        }
    }

    /// One pass of that.
    pub fn mix(&mut self, graph: &Skeleton) {
        self.next.clear();
        self.next
            .extend(self.colours.iter().map(|&colour| scatter(colour)));
        for link in &graph.links {
            for end in 0..2 {
                let [own, other] = [end, 1 - end].map(|end| usize::from(link.ends[end]));
                let seen = scatter(self.colours[other].rotate_left(7) ^ link.classes[end].code());
                self.next[own] = self.next[own].wrapping_add(seen);
            }
        }
        core::mem::swap(&mut self.colours, &mut self.next);
    }

    /// Mixes each colour with some other invariant of its vertex.
    pub fn tint(&mut self, invariant: impl Fn(usize) -> u64) {
        for (vertex, colour) in self.colours.iter_mut().enumerate() {
            *colour ^= invariant(vertex);
        }
    }

    /// The number of different colours.
    pub fn distinct(&mut self) -> usize {
        self.next.clone_from(&self.colours);
        self.next.sort_unstable();
        self.next.dedup();
        self.next.len()
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> u64 {
        self.colours[vertex]
    }

    #[inline]
    pub fn are_equal(&self, one: usize, other: usize) -> bool {
        self.colours[one] == self.colours[other]
    }
}
