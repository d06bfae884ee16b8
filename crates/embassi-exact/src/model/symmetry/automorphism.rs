//! A greedy search for an automorphism that takes one vertex to another.

use alloc::vec::Vec;

use super::colours::Colours;
use crate::model::skeleton::{Class, Skeleton};

#[derive(Clone, Debug, Default)]
pub(super) struct Automorphism {
    images: Vec<Option<u16>>,
    is_taken: Vec<bool>,
    /// The links of the image that is being checked, by neighbour.
    links: Vec<Option<Class>>,
    queue: Vec<u16>,
}

impl Automorphism {
    /// Whether the free vertices connected to `from` can be mapped one to one, `from` to `to`,
    /// keeping every link. Their image is then a component too: the same, or one to swap with.
    pub fn exists(
        &mut self,
        graph: &Skeleton,
        colours: &Colours,
        free: &[bool],
        from: usize,
        to: usize,
    ) -> bool {
        let free = &free[..graph.len()];
        self.images.clear();
        self.images.extend(
            free.iter()
                .zip(0..)
                .map(|(&free, vertex)| (!free).then_some(vertex)),
        );
        self.is_taken.clear();
        self.is_taken.extend(free.iter().map(|&free| !free));
        self.links.clear();
        self.links.resize(graph.len(), None);
        self.queue.clear();
        self.map(from as u16, to as u16);
        let mut next = 0;
        while let Some(&vertex) = self.queue.get(next) {
            if !self.extend(graph, colours, vertex.into()) {
                return false;
            }
            next += 1;
        }
        true
    }

    fn map(&mut self, vertex: u16, image: u16) {
        self.images[usize::from(vertex)] = Some(image);
        self.is_taken[usize::from(image)] = true;
        self.queue.push(vertex);
    }

    /// Checks a mapped vertex against its image, and maps its neighbours.
    fn extend(&mut self, graph: &Skeleton, colours: &Colours, vertex: usize) -> bool {
        let Some(image) = self.images[vertex].map(usize::from) else {
            return false;
        };
        let (halves, others) = (graph.halves(vertex), graph.halves(image));
        if graph.class(vertex) != graph.class(image) || halves.len() != others.len() {
            return false;
        }
        for &half in others {
            self.links[usize::from(half.neighbour)] = Some(graph.half_class(half));
        }
        for &half in halves {
            let (neighbour, class) = (usize::from(half.neighbour), Some(graph.half_class(half)));
            if self.images[neighbour].is_none() {
                let fits = |&other: &u16| {
                    let other = usize::from(other);
                    !self.is_taken[other]
                        && self.links[other] == class
                        && colours.are_equal(neighbour, other)
                };
                // Leaving a vertex where it is disturbs the least.
                let mut candidates = [half.neighbour]
                    .into_iter()
                    .chain(others.iter().map(|half| half.neighbour));
                if let Some(other) = candidates.find(fits) {
                    self.map(half.neighbour, other);
                }
            }
            if self.images[neighbour].is_none_or(|other| self.links[usize::from(other)] != class) {
                return false;
            }
        }
        for half in others {
            self.links[usize::from(half.neighbour)] = None;
        }
        true
    }
}
