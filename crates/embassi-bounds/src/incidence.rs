//! The edges at each vertex.

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Edge, LabelId, VertexId};

/// How an edge meets a vertex. An edge can only be laid on one that meets the image alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Direction {
    /// The tail of an arc, or either end of an undirected edge.
    #[default]
    Out,
    In,
    Loop,
}

impl Direction {
    pub const ALL: [Self; 3] = [Self::Out, Self::In, Self::Loop];

    /// How many halves of the edge's cost belong to this vertex.
    pub fn halves(self) -> u64 {
        if self == Self::Loop { 2 } else { 1 }
    }
}

/// An edge as one of its vertices sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct End {
    pub direction: Direction,
    pub label: LabelId,
    pub neighbour: VertexId,
}

/// Visits both ends of each edge, and the one end of each self-loop.
#[inline]
pub(crate) fn for_each_end(graph: &CodedGraph, mut visit: impl FnMut(VertexId, End)) {
    let at_head = if graph.is_directed() {
        Direction::In
    } else {
        Direction::Out
    };
    for &Edge { from, to, label } in graph.edges() {
        let end = |direction, neighbour| End {
            direction,
            label,
            neighbour,
        };
        if from == to {
            visit(from, end(Direction::Loop, to));
        } else {
            visit(from, end(Direction::Out, to));
            visit(to, end(at_head, from));
        }
    }
}

/// A graph's vertices.
pub(crate) fn vertices(graph: &CodedGraph) -> impl Iterator<Item = VertexId> + Clone + use<> {
    (0..graph.vertex_count()).map(VertexId::new)
}

/// The ends of a graph's edges, grouped by vertex.
#[derive(Debug, Default)]
pub(crate) struct Incidence {
    starts: Vec<usize>,
    ends: Vec<End>,
}

impl Incidence {
    pub fn fill(&mut self, graph: &CodedGraph) {
        // Counted two places on, so that filling moves each start into its own place.
        self.starts.clear();
        self.starts.resize(graph.vertex_count() + 2, 0);
        for_each_end(graph, |vertex, _| self.starts[vertex.index() + 2] += 1);
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.ends.resize(total, End::default());
        for_each_end(graph, |vertex, end| {
            let next = &mut self.starts[vertex.index() + 1];
            self.ends[*next] = end;
            *next += 1;
        });
    }

    /// Sorts each vertex's ends by a key.
    pub fn sort_by_key<K: Ord>(&mut self, key: impl Fn(&End) -> K) {
        for range in self.starts.windows(2) {
            self.ends[range[0]..range[1]].sort_unstable_by_key(&key);
        }
    }

    /// Relabels every end, and sorts each vertex's by direction and then label.
    pub fn sort_by(&mut self, label: impl Fn(&End) -> LabelId) {
        for end in &mut self.ends {
            end.label = label(end);
        }
        self.sort_by_key(End::key);
    }

    #[inline]
    pub fn at(&self, vertex: VertexId) -> &[End] {
        &self.ends[self.starts[vertex.index()]..self.starts[vertex.index() + 1]]
    }
}

impl End {
    /// What the end is, wherever it leads.
    #[inline]
    pub fn key(&self) -> (Direction, LabelId) {
        (self.direction, self.label)
    }
}

/// The size of the intersection of two sorted multisets.
#[inline]
pub(crate) fn common<T, K: Ord>(a: &[T], b: &[T], key: impl Fn(&T) -> K) -> usize {
    let (mut i, mut k, mut shared) = (0, 0, 0);
    while i < a.len() && k < b.len() {
        let order = key(&a[i]).cmp(&key(&b[k]));
        shared += usize::from(order.is_eq());
        i += usize::from(order.is_le());
        k += usize::from(order.is_ge());
    }
    shared
}
