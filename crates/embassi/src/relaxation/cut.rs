//! Cutting a graph into two rooted trees.
//!
//! Any spanning tree and any cut give a bound. These are chosen so that graphs with a part in common
//! tend to spell it alike.

use alloc::vec::Vec;
use core::mem;

use embassi_core::CodedGraph;
use smallvec::SmallVec;

use super::links::{Class, HalfEdge, Links};
use super::subtrees::{Halves, SubtreeId};

const NONE: u32 = u32::MAX;

/// What a search knows of a vertex.
#[derive(Clone, Copy)]
struct Visit {
    /// The vertex itself, if the search began there.
    parent: u32,
    /// The link from the parent.
    link: Class,
    /// The vertices of its subtree.
    size: u32,
    /// A hash of the links that leave its subtree and are not in the tree. Under a bridge it is 0.
    leaving: u32,
    subtree: SubtreeId,
}

const UNSEEN: Visit = Visit {
    parent: NONE,
    link: Class::NONE,
    size: 1,
    leaving: 0,
    subtree: SubtreeId::new(0),
};

#[derive(Default)]
pub(super) struct Cutter {
    links: Links,
    colours: [Vec<u32>; 2],
    visits: Vec<Visit>,
    /// The vertices as a breadth-first search met them.
    order: Vec<u32>,
}

impl Cutter {
    /// Hands each subtree to `intern`, children first, as its vertex, its link and its sorted children.
    pub(super) fn cut(
        &mut self,
        graph: &CodedGraph,
        mut intern: impl FnMut(Class, Class, &[SubtreeId]) -> SubtreeId,
    ) -> Halves {
        if graph.vertex_count() == 0 {
            return Halves::default();
        }
        self.links.fill(graph);
        self.sort_links();
        let cut = self.central_link();
        let first = cut.map_or(0, |(tail, _)| tail);
        self.restart();
        if let Some((tail, HalfEdge { head, class })) = cut {
            self.reach(tail, head, self.links.reversed(class));
            self.reach(head, tail, class);
        }
        self.span();

        // The other components hang from the first half, which is therefore interned last.
        let mut components = SmallVec::<[SubtreeId; 4]>::new();
        for &vertex in self.order.iter().rev() {
            let Visit { parent, link, .. } = self.visits[vertex as usize];
            let mut children = SmallVec::<[SubtreeId; 4]>::new();
            if vertex == first {
                children = mem::take(&mut components);
            }
            for half in self
                .links
                .at(vertex)
                .iter()
                .filter(|half| half.head != parent)
            {
                let head = self.visits[half.head as usize];
                children.push(if head.parent == vertex {
                    head.subtree
                } else {
                    intern(Class::NONE, half.class, &[])
                });
            }
            children.sort_unstable();
            let subtree = intern(self.links.class(vertex), link, &children);
            self.visits[vertex as usize].subtree = subtree;
            if parent == vertex {
                components.push(subtree);
            }
        }
        let second = cut.map(|(_, half)| self.visits[half.head as usize].subtree);
        [
            self.visits[first as usize].subtree,
            second.unwrap_or_default(),
        ]
    }

    /// Orders each vertex's links by what lies at their heads, so that numbering matters little.
    fn sort_links(&mut self) {
        let (links, [plain, refined]) = (&mut self.links, &mut self.colours);
        let vertices = 0..links.vertex_count();
        let colour = |vertex| {
            let links_here = links.at(vertex).iter().map(|half| mix(half.class.digest()));
            mix(links_here.fold(links.class(vertex).digest(), u32::wrapping_add))
        };
        plain.clear();
        plain.extend(vertices.clone().map(colour));
        refined.clear();
        refined.extend(vertices.map(|vertex| {
            let around = links
                .at(vertex)
                .iter()
                .map(|half| plain[half.head as usize]);
            around.fold(mix(plain[vertex as usize]), u32::wrapping_add)
        }));
        links.sort_by_key(|half| refined[half.head as usize] ^ half.class.digest());
    }

    /// The bridge that splits its component most evenly, or such a link if there is no bridge.
    fn central_link(&mut self) -> Option<(u32, HalfEdge)> {
        self.restart();
        self.span();
        for &vertex in self.order.iter().rev() {
            let mut visit = self.visits[vertex as usize];
            for &HalfEdge { head, .. } in self.links.at(vertex) {
                let below = self.visits[head as usize];
                if below.parent == vertex {
                    visit.size += below.size;
                    visit.leaving ^= below.leaving;
                } else if head != visit.parent {
                    visit.leaving ^= mix(mix(vertex.min(head)) ^ vertex.max(head));
                }
            }
            self.visits[vertex as usize] = visit;
        }
        let mut component = 0;
        let links = self.order.iter().filter_map(|&head| {
            let visit = self.visits[head as usize];
            if visit.parent == head {
                component = visit.size;
                return None;
            }
            let merit = (visit.leaving == 0, visit.size.min(component - visit.size));
            let class = visit.link;
            Some((merit, visit.parent, HalfEdge { head, class }))
        });
        let (_, tail, half) = links.max_by_key(|link| link.0)?;
        Some((tail, half))
    }

    fn restart(&mut self) {
        self.order.clear();
        self.visits.clear();
        self.visits
            .resize(self.links.vertex_count() as usize, UNSEEN);
    }

    #[inline]
    fn reach(&mut self, vertex: u32, parent: u32, link: Class) {
        self.visits[vertex as usize] = Visit {
            parent,
            link,
            ..UNSEEN
        };
        self.order.push(vertex);
    }

    /// Searches breadth-first from what has been reached, and then in each other component.
    fn span(&mut self) {
        let mut unseen = 0;
        for next in 0..self.visits.len() {
            if next == self.order.len() {
                while self.visits[unseen as usize].parent != NONE {
                    unseen += 1;
                }
                self.reach(unseen, unseen, Class::NONE);
            }
            let vertex = self.order[next];
            for position in 0..self.links.at(vertex).len() {
                let HalfEdge { head, class } = self.links.at(vertex)[position];
                if self.visits[head as usize].parent == NONE {
                    self.reach(head, vertex, class);
                }
            }
        }
    }
}

#[inline]
fn mix(value: u32) -> u32 {
    let value = value.wrapping_add(1).wrapping_mul(0x9e37_79b1);
    value ^ value >> 15
}
