//! The short cycles of both graphs. A cycle can be laid whole only on one of its length.

use alloc::vec;
use alloc::vec::Vec;

use crate::model::skeleton::Skeleton;
use crate::tuning::program::{CYCLE_LENGTHS, CYCLE_WORK, MOST_CYCLES};

#[derive(Clone, Debug)]
pub(crate) struct Cycle {
    pub vertices: Vec<u16>,
    pub links: Vec<u32>,
    pub has_chord: bool,
}

/// Every cycle of each graph, up to one length: the greatest at which they are few.
pub(crate) fn short_cycles(graphs: [&Skeleton; 2]) -> [Vec<Cycle>; 2] {
    let both = |longest| Some([cycles(graphs[0], longest)?, cycles(graphs[1], longest)?]);
    CYCLE_LENGTHS.into_iter().find_map(both).unwrap_or_default()
}

/// Every cycle of at most `longest` links, or `None` if that takes too long.
fn cycles(graph: &Skeleton, longest: usize) -> Option<Vec<Cycle>> {
    let mut walk = Walk {
        graph,
        longest,
        vertices: Vec::new(),
        links: Vec::new(),
        is_visited: vec![false; graph.len()],
        work: CYCLE_WORK,
        found: Vec::new(),
    };
    (0..graph.len()).try_for_each(|first| walk.visit(first as u16))?;
    Some(walk.found)
}

/// A path from the least vertex of the cycles that it may close.
struct Walk<'a> {
    graph: &'a Skeleton,
    longest: usize,
    vertices: Vec<u16>,
    links: Vec<u32>,
    is_visited: Vec<bool>,
    work: usize,
    found: Vec<Cycle>,
}

impl Walk<'_> {
    fn visit(&mut self, vertex: u16) -> Option<()> {
        self.vertices.push(vertex);
        self.is_visited[usize::from(vertex)] = true;
        let first = self.vertices[0];
        for half in self.graph.halves(vertex.into()) {
            self.work = self.work.checked_sub(1)?;
            self.links.push(half.link() as u32);
            // Of the two ways round, only one is kept.
            if half.neighbour == first && self.vertices[1] < vertex {
                self.close()?;
            } else if half.neighbour > first
                && !self.is_visited[usize::from(half.neighbour)]
                && self.vertices.len() < self.longest
            {
                self.visit(half.neighbour)?;
            }
            self.links.pop();
        }
        self.is_visited[usize::from(vertex)] = false;
        self.vertices.pop();
        Some(())
    }

    fn close(&mut self) -> Option<()> {
        let halves = self
            .vertices
            .iter()
            .flat_map(|&vertex| self.graph.halves(vertex.into()));
        let inner = halves.filter(|half| self.is_visited[usize::from(half.neighbour)]);
        self.found.push(Cycle {
            vertices: self.vertices.clone(),
            links: self.links.clone(),
            has_chord: inner.count() > 2 * self.links.len(),
        });
        (self.found.len() <= MOST_CYCLES).then_some(())
    }
}
