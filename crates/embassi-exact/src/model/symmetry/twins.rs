//! Twins: vertices of one class with the same neighbours. Swapping two is an automorphism.

use alloc::vec::Vec;

use super::scatter;
use crate::model::skeleton::{Class, Skeleton};

#[derive(Clone, Debug, Default)]
pub(super) struct Twins {
    /// The first twin of each vertex.
    leaders: Vec<u16>,
    /// Hashes of each vertex's neighbours, without and with the vertex itself.
    hashes: Vec<[u64; 2]>,
    neighbourhoods: [Vec<(usize, Class)>; 2],
}

impl Twins {
    pub fn load(&mut self, graph: &Skeleton) {
        self.hashes.clear();
        self.leaders.clear();
        for vertex in 0..graph.len() {
            let neighbours = graph
                .halves(vertex)
                .iter()
                .map(|half| scatter(half.neighbour.into()));
            let open = neighbours.fold(0, u64::wrapping_add);
            let closed = open.wrapping_add(scatter(vertex as u64));
            self.hashes.push([open, closed]);
            let leader = (0..vertex).find(|&other| {
                (self.hashes[other][0] == open || self.hashes[other][1] == closed)
                    && self.leader(other) == other
                    && self.are_twins(graph, other, vertex)
            });
            self.leaders.push(leader.unwrap_or(vertex) as u16);
        }
    }

    /// The first twin of a vertex, which it shares with its twins alone.
    #[inline]
    pub fn leader(&self, vertex: usize) -> usize {
        self.leaders[vertex].into()
    }

    fn are_twins(&mut self, graph: &Skeleton, one: usize, other: usize) -> bool {
        if graph.class(one) != graph.class(other) {
            return false;
        }
        // Adjacent twins see each other as they are seen.
        let seen = |neighbour: usize| if neighbour == other { one } else { neighbour };
        for (neighbourhood, vertex) in self.neighbourhoods.iter_mut().zip([one, other]) {
            let halves = graph.halves(vertex).iter();
            neighbourhood.clear();
            neighbourhood
                .extend(halves.map(|&half| (seen(half.neighbour.into()), graph.half_class(half))));
            neighbourhood.sort_unstable();
        }
        self.neighbourhoods[0] == self.neighbourhoods[1]
    }
}
