//! Vertices that are interchangeable, so that only one of them need be tried.

use alloc::vec::Vec;

use crate::skeleton::{Class, Skeleton};

/// The twin classes of one graph. Swapping two twins is an automorphism.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symmetry {
    /// The first twin of each vertex. Empty until an orbit is asked for.
    leaders: Vec<u16>,
    neighbourhoods: [Vec<(u16, Class)>; 2],
}

impl Symmetry {
    pub fn clear(&mut self) {
        self.leaders.clear();
    }

    /// Lists the images of `vertex` under automorphisms that move only vertices that are `free`.
    pub fn orbit(&mut self, graph: &Skeleton, vertex: usize, free: &[bool], orbit: &mut Vec<u16>) {
        if self.leaders.len() != free.len() {
            self.find_twins(graph, free.len());
        }
        let leader = self.leaders[vertex];
        orbit.clear();
        orbit.extend(
            (0..free.len())
                .filter(|&other| self.leaders[other] == leader && free[other])
                .map(|v| v as u16),
        );
    }

    fn find_twins(&mut self, graph: &Skeleton, size: usize) {
        self.leaders.clear();
        for vertex in 0..size {
            let leader = (0..vertex).find(|&other| {
                usize::from(self.leaders[other]) == other && self.are_twins(graph, other, vertex)
            });
            self.leaders.push(leader.unwrap_or(vertex) as u16);
        }
    }

    fn are_twins(&mut self, graph: &Skeleton, one: usize, other: usize) -> bool {
        let (ones, others) = (graph.halves(one), graph.halves(other));
        if ones.len() != others.len() || graph.class(one) != graph.class(other) {
            return false;
        }
        // Each sees the other where it would be seen itself, so equal sums are a quick first test.
        let seen = |neighbour: u16| {
            if usize::from(neighbour) == other {
                one as u16
            } else {
                neighbour
            }
        };
        let sum = |halves: &[crate::skeleton::Half]| {
            halves
                .iter()
                .map(|half| usize::from(seen(half.neighbour)))
                .sum::<usize>()
        };
        if sum(ones) != sum(others) {
            return false;
        }
        for (neighbourhood, halves) in self.neighbourhoods.iter_mut().zip([ones, others]) {
            neighbourhood.clear();
            neighbourhood.extend(
                halves
                    .iter()
                    .map(|&half| (seen(half.neighbour), graph.half_class(half))),
            );
            neighbourhood.sort_unstable();
        }
        self.neighbourhoods[0] == self.neighbourhoods[1]
    }
}
