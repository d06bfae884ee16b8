//! A graph with no loops and no directions, which is all that the relaxation has to know.
//!
//! A loop is part of its vertex's class. The arcs between two vertices are one *link*, whose class
//! tells which way they point.

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Edge, LabelId};
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, Unaligned};

/// Two labels, either of which may be absent.
///
/// A vertex has its own and its loop's. A link has that of the edge or arc that leaves the vertex
/// it is seen from, and that of the arc that arrives.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, Unaligned,
)]
#[repr(transparent)]
pub(super) struct Class([U32; 2]);

impl Class {
    pub(super) const NONE: Self = Self([U32::ZERO; 2]);

    #[inline]
    fn new(labels: [Option<LabelId>; 2]) -> Self {
        Self(labels.map(|label| U32::new(label.map_or(0, |label| label.index() as u32 + 1))))
    }

    #[inline]
    pub(super) fn labels(self) -> [Option<LabelId>; 2] {
        self.0
            .map(|code| Some(LabelId::new(code.get().checked_sub(1)? as usize)))
    }

    /// A number that tells most classes apart.
    #[inline]
    pub(super) fn digest(self) -> u32 {
        self.0[0].get() ^ self.0[1].get().rotate_left(16)
    }
}

/// A link as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct HalfEdge {
    pub(super) head: u32,
    pub(super) class: Class,
}

#[derive(Default)]
pub(super) struct Links {
    classes: Vec<Class>,
    starts: Vec<u32>,
    halves: Vec<HalfEdge>,
    directed: bool,
}

impl Links {
    pub(super) fn fill(&mut self, graph: &CodedGraph) {
        let labels = graph.vertex_labels();
        self.directed = graph.is_directed();
        self.classes.clear();
        self.classes
            .extend(labels.iter().map(|&label| Class::new([Some(label), None])));
        // Counted two places on, so that filling moves each start into its own place.
        self.starts.clear();
        self.starts.resize(labels.len() + 2, 0);
        for edge in graph.edges() {
            let (from, to) = (edge.from.index(), edge.to.index());
            if from == to {
                self.classes[from] = Class::new([Some(labels[from]), Some(edge.label)]);
            } else if link_class(graph, edge).is_some() {
                self.starts[from + 2] += 1;
                self.starts[to + 2] += 1;
            }
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.halves.resize(total as usize, HalfEdge::default());
        for edge in graph.edges() {
            let Some(class) = link_class(graph, edge) else {
                continue;
            };
            let (from, to) = (edge.from.index() as u32, edge.to.index() as u32);
            for (tail, head, class) in [(from, to, class), (to, from, self.reversed(class))] {
                let next = &mut self.starts[tail as usize + 1];
                self.halves[*next as usize] = HalfEdge { head, class };
                *next += 1;
            }
        }
    }

    #[inline]
    pub(super) fn vertex_count(&self) -> u32 {
        self.classes.len() as u32
    }

    #[inline]
    pub(super) fn class(&self, vertex: u32) -> Class {
        self.classes[vertex as usize]
    }

    #[inline]
    pub(super) fn at(&self, vertex: u32) -> &[HalfEdge] {
        let vertex = vertex as usize;
        &self.halves[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// The class of a link as its other end sees it.
    #[inline]
    pub(super) fn reversed(&self, class: Class) -> Class {
        if self.directed {
            Class([class.0[1], class.0[0]])
        } else {
            class
        }
    }

    /// Orders the links at each vertex.
    pub(super) fn sort_by_key(&mut self, key: impl Fn(&HalfEdge) -> u32) {
        for ends in self.starts.windows(2) {
            self.halves[ends[0] as usize..ends[1] as usize].sort_unstable_by_key(&key);
        }
    }
}

/// The link of an edge, seen from its tail. A loop has none, nor has the later of two opposite arcs.
#[inline]
fn link_class(graph: &CodedGraph, edge: &Edge<LabelId>) -> Option<Class> {
    let back = graph
        .is_directed()
        .then(|| graph.edge_label(edge.to, edge.from))
        .flatten();
    (edge.from < edge.to || edge.from > edge.to && back.is_none())
        .then(|| Class::new([Some(edge.label), back]))
}
