//! A graph as the solver sees it: undirected and loop-free, with the rest folded into classes.

use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use embassi_core::internal::EdgeFinder;
use embassi_core::{CodedGraph, LabelId};

/// The one or two labels that decide what a vertex or a link earns.
///
/// For a vertex they are its own and its self-loop's. For a link seen from one end they are those
/// of the arc that leaves and the arc that arrives; an undirected edge only leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Class(u64);

impl Class {
    /// The class of the dummy vertices that pad the smaller graph.
    pub const DUMMY: Self = Self(0);

    #[inline]
    fn new(first: Option<LabelId>, second: Option<LabelId>) -> Self {
        let code = |label: Option<LabelId>| label.map_or(0, |label| label.index() as u64 + 1);
        Self(code(first) | code(second) << 32)
    }

    #[inline]
    pub fn labels(self) -> [Option<LabelId>; 2] {
        let label = |code: u32| {
            code.checked_sub(1)
                .map(|index| LabelId::new(index as usize))
        };
        [label(self.0 as u32), label((self.0 >> 32) as u32)]
    }

    /// Whether it has no second label.
    #[inline]
    pub fn is_single(self) -> bool {
        self == self.first()
    }

    /// The class with its first label alone.
    #[inline]
    pub fn first(self) -> Self {
        Self(self.0 & u64::from(u32::MAX))
    }

    /// A number that is small for a single frequent label.
    #[inline]
    pub fn code(self) -> u64 {
        self.0
    }
}

/// The edge, or the one or two arcs, between two different vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub ends: [u16; 2],
    /// As seen from each end.
    pub classes: [Class; 2],
}

impl Link {
    /// Whether both ends are free.
    #[inline]
    pub fn is_free(&self, is_free: &[bool]) -> bool {
        is_free[usize::from(self.ends[0])] & is_free[usize::from(self.ends[1])]
    }
}

/// A link as seen from one end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HalfEdge {
    pub neighbour: u16,
    /// Twice the link's position, plus which end this is.
    pub id: u32,
}

impl HalfEdge {
    #[inline]
    pub fn link(self) -> usize {
        self.id as usize / 2
    }

    #[inline]
    pub fn end(self) -> usize {
        self.id as usize % 2
    }
}

/// The halves of a graph's links, sorted by their vertex.
#[derive(Clone, Debug, Default)]
struct Incidence {
    starts: Vec<u32>,
    halves: Vec<HalfEdge>,
}

impl Incidence {
    /// A counting sort.
    fn load(&mut self, vertices: usize, links: &[Link]) {
        self.starts.clear();
        self.starts.resize(vertices + 2, 0);
        for end in links.iter().flat_map(|link| link.ends) {
            self.starts[usize::from(end) + 2] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.halves.resize(2 * links.len(), HalfEdge::default());
        for (position, link) in links.iter().enumerate() {
            for end in 0..2 {
                let next = &mut self.starts[usize::from(link.ends[end]) + 1];
                self.halves[*next as usize] = HalfEdge {
                    neighbour: link.ends[1 - end],
                    id: (2 * position + end) as u32,
                };
                *next += 1;
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Skeleton {
    pub classes: Vec<Class>,
    pub links: Vec<Link>,
    /// Made on first use: most candidates are refuted without it.
    incidence: OnceCell<Incidence>,
    /// The memory of the last one.
    spare: RefCell<Incidence>,
}

impl Skeleton {
    #[inline]
    pub fn load(&mut self, graph: &CodedGraph) {
        self.forget_incidence();
        self.classes.clear();
        self.classes.extend(
            graph
                .vertex_labels()
                .iter()
                .map(|&label| Class::new(Some(label), None)),
        );
        self.links.clear();
        let finder = graph.is_directed().then(|| EdgeFinder::labels(graph));
        for edge in graph.edges() {
            let (label, ends) = (
                Some(edge.label),
                [edge.from, edge.to].map(|end| end.index() as u16),
            );
            if edge.from == edge.to {
                self.classes[usize::from(ends[0])].0 |= Class::new(None, label).0;
            } else if let Some(label_between) = &finder {
                let back = label_between(edge.to, edge.from);
                if back.is_none() || edge.from < edge.to {
                    self.links.push(Link {
                        ends,
                        classes: [Class::new(label, back), Class::new(back, label)],
                    });
                }
            } else {
                self.links.push(Link {
                    ends,
                    classes: [Class::new(label, None); 2],
                });
            }
        }
    }

    /// Gives each vertex the number that `numbers` has for it.
    pub fn renumber(&mut self, numbers: &[u16]) {
        self.forget_incidence();
        let size = self.len();
        self.classes.extend_from_within(..);
        for (vertex, &number) in numbers.iter().enumerate() {
            self.classes[usize::from(number)] = self.classes[size + vertex];
        }
        self.classes.truncate(size);
        for link in &mut self.links {
            link.ends = link.ends.map(|end| numbers[usize::from(end)]);
        }
    }

    #[inline]
    fn forget_incidence(&mut self) {
        if let Some(incidence) = self.incidence.take() {
            *self.spare.get_mut() = incidence;
        }
    }

    /// The number of real vertices. Any vertex after them is an isolated dummy.
    #[inline]
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    #[inline]
    pub fn class(&self, vertex: usize) -> Class {
        self.classes.get(vertex).copied().unwrap_or(Class::DUMMY)
    }

    #[inline]
    pub fn halves(&self, vertex: usize) -> &[HalfEdge] {
        let Incidence { starts, halves } = self.incidence.get_or_init(|| {
            let mut incidence = self.spare.take();
            incidence.load(self.len(), &self.links);
            incidence
        });
        match starts.get(vertex..vertex + 2) {
            Some(&[start, end]) => &halves[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    pub fn half_class(&self, half: HalfEdge) -> Class {
        self.links[half.link()].classes[half.end()]
    }
}
