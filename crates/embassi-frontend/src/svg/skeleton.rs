//! The shape of a graph without its labels, arrows and loops: all that a layout needs.

use std::collections::VecDeque;

use embassi::Graph;

/// Longer cycles look better as bent chains than as regular polygons.
const LARGEST_RING: usize = 8;

/// The neighbours of each vertex, by position.
pub struct Skeleton(Vec<Vec<usize>>);

/// How a breadth-first search came to a vertex.
#[derive(Clone, Copy)]
pub struct Reached {
    pub hops: usize,
    pub from: usize,
}

impl Skeleton {
    pub fn new<V, E>(graph: &Graph<V, E>) -> Self {
        let mut neighbors = vec![Vec::new(); graph.vertex_count()];
        for edge in graph.edges().iter().filter(|edge| edge.from != edge.to) {
            neighbors[edge.from.index()].push(edge.to.index());
            neighbors[edge.to.index()].push(edge.from.index());
        }
        for list in &mut neighbors {
            list.sort_unstable();
            list.dedup();
        }
        Self(neighbors)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn neighbors(&self, vertex: usize) -> &[usize] {
        &self.0[vertex]
    }

    /// The vertices of each connected component, in order, with the largest component first.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut unseen: Vec<usize> = (0..self.len()).collect();
        let mut components = Vec::new();
        while let Some(&start) = unseen.first() {
            let reached = self.search(start, None);
            let (inside, outside) = unseen.iter().partition(|&&other| reached[other].is_some());
            components.push(inside);
            unseen = outside;
        }
        components.sort_by_key(|component: &Vec<_>| usize::MAX - component.len());
        components
    }

    /// One component as a graph of its own.
    pub fn restricted_to(&self, component: &[usize]) -> Self {
        let renumber = |vertex: &usize| component.binary_search(vertex).ok();
        let list = |&vertex: &usize| self.0[vertex].iter().filter_map(renumber).collect();
        Self(component.iter().map(list).collect())
    }

    /// The vertices around the smallest ring through an edge, if it is on a small one.
    pub fn ring(&self, from: usize, to: usize) -> Option<Vec<usize>> {
        let reached = self.search(from, Some(to));
        let mut ring = vec![to];
        while let Some(step) = reached[*ring.last()?].filter(|step| step.hops > 0) {
            ring.push(step.from);
        }
        (3..=LARGEST_RING).contains(&ring.len()).then_some(ring)
    }

    /// Shortest paths from `start`. Given a `detour_to`, they avoid the edge to it and end there.
    pub fn search(&self, start: usize, detour_to: Option<usize>) -> Vec<Option<Reached>> {
        let mut reached = vec![None; self.len()];
        reached[start] = Some(Reached {
            hops: 0,
            from: start,
        });
        let mut queue = VecDeque::from([(start, 0)]);
        while let Some((from, hops)) = queue.pop_front() {
            for &next in &self.0[from] {
                let is_goal = Some(next) == detour_to;
                if reached[next].is_some() || is_goal && from == start {
                    continue;
                }
                reached[next] = Some(Reached {
                    hops: hops + 1,
                    from,
                });
                if is_goal {
                    return reached;
                }
                queue.push_back((next, hops + 1));
            }
        }
        reached
    }
}
